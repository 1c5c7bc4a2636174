package construct

import "errors"

// ErrDoesNotApply is wrapped by every Refusal.
var ErrDoesNotApply = errors.New("the construction does not apply")

// Unwrap returns ErrDoesNotApply.
func (r *Refusal) Unwrap() error { return ErrDoesNotApply }
