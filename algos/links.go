package algos

import (
	"context"
	"math/big"
	"time"

	"grid3d/algos/internal/links"
	"grid3d/algos/verify"
	"grid3d/model"
)

// Cycle lists indices into a drawing, in cyclic order: Edges[i] leads from Vertices[i] to the next vertex. Through a
// box vertex, it runs straight from the end of one edge to the start of the next.
type Cycle struct{ Vertices, Edges []int }

// Link is a pair of vertex-disjoint cycles with a non-zero linking number, which no deformation can separate.
type Link struct {
	Cycles        [2]Cycle
	LinkingNumber int // never 0; its sign follows from the cycles' directions by the right-hand rule
}

// Knot is a cycle that cannot be deformed into the unknot.
type Knot struct {
	Cycle       Cycle
	Determinant *big.Int // odd, and greater than 1
}

// LinkOptions configure FindLink and FindKnot. The zero value runs a fixed number of steps, and so is deterministic.
type LinkOptions struct {
	Budget     time.Duration // the timeout; it never interrupts the search of a K_6 or K_7
	Seed       uint64
	Report     *verify.Report         // the verifier's report on the drawing, to avoid verifying it again; or nil
	OnProgress func(fraction float64) // may be nil
}

// FindLink searches for two linked cycles, exactly, among the vertices and edges that are not part of a fault. It
// returns nil if it finds none, which does not prove that there is none. A valid drawing of K_6 always has a link. It
// returns an error if ctx is done, or if an index or a coordinate is out of range.
func FindLink(ctx context.Context, d *model.Drawing, options LinkOptions) (*Link, error) {
	found, err := links.FindLink(ctx, d, links.Options(options))
	if found == nil {
		return nil, err
	}
	return &Link{[2]Cycle{Cycle(found.Cycles[0]), Cycle(found.Cycles[1])}, found.Number}, nil
}

// FindKnot is like [FindLink], but searches for one knotted cycle. A valid drawing of K_7 always has one.
func FindKnot(ctx context.Context, d *model.Drawing, options LinkOptions) (*Knot, error) {
	found, err := links.FindKnot(ctx, d, links.Options(options))
	if found == nil {
		return nil, err
	}
	return &Knot{Cycle(found.Cycle), found.Determinant}, nil
}

// Lesson shows why the cycles are linked in d, the drawing that they were found in. The last step has the vertices and
// edges of d. It returns an error if the cycles are too long for a readable lesson.
func (l *Link) Lesson(ctx context.Context, d *model.Drawing) ([]VerifiedStep, error) {
	cycles := [2]links.Cycle{links.Cycle(l.Cycles[0]), links.Cycle(l.Cycles[1])}
	steps, err := links.Link{Cycles: cycles, Number: l.LinkingNumber}.Lesson(ctx, d)
	if err != nil {
		return nil, err
	}
	return verifySteps(ctx, steps)
}

// Lesson is like [Link.Lesson], for a knot.
func (k *Knot) Lesson(ctx context.Context, d *model.Drawing) ([]VerifiedStep, error) {
	steps, err := links.Knot{Cycle: links.Cycle(k.Cycle), Determinant: k.Determinant}.Lesson(ctx, d)
	if err != nil {
		return nil, err
	}
	return verifySteps(ctx, steps)
}
