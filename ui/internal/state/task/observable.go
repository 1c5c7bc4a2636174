package task

import "slices"

// ChangeCounter counts the changes to a group of values. Only those values can increment it.
type ChangeCounter struct{ count int }

// Count returns the number of changes so far.
func (c *ChangeCounter) Count() int { return c.count }

// Value is a variable whose changes are counted.
type Value[T any] struct {
	changes *ChangeCounter
	equal   func(a, b T) bool
	value   T
}

// NewValue returns a value that is compared with ==. What a pointer in it points to must not change.
func NewValue[T comparable](changes *ChangeCounter, initial T) *Value[T] {
	return NewValueFunc(changes, initial, func(a, b T) bool { return a == b })
}

// NewValueFunc returns a value that is compared with equal.
func NewValueFunc[T any](changes *ChangeCounter, initial T, equal func(a, b T) bool) *Value[T] {
	return &Value[T]{changes: changes, equal: equal, value: initial}
}

// Get returns the value.
func (v *Value[T]) Get() T { return v.value }

// Set replaces the value, and counts a change if it differs.
func (v *Value[T]) Set(value T) {
	if !v.equal(v.value, value) {
		v.value = value
		v.changes.count++
	}
}

// Modify applies modify to a copy of the value, and sets the result.
func (v *Value[T]) Modify(modify func(*T)) {
	value := v.value
	modify(&value)
	v.Set(value)
}

// List is a slice whose changes are counted. It copies its input and output, so no change bypasses the counter.
type List[E comparable] struct{ items *Value[[]E] }

// NewList returns a list of the given items.
func NewList[E comparable](changes *ChangeCounter, items ...E) *List[E] {
	return &List[E]{NewValueFunc(changes, slices.Clone(items), slices.Equal[[]E])}
}

// Get returns the items.
func (l *List[E]) Get() []E { return slices.Clone(l.items.Get()) }

// Len returns the number of items.
func (l *List[E]) Len() int { return len(l.items.Get()) }

// Set replaces the items, and counts a change if they differ.
func (l *List[E]) Set(items []E) { l.items.Set(slices.Clone(items)) }

// Push adds an item at the end.
func (l *List[E]) Push(item E) { l.items.Set(append(l.Get(), item)) }

// Pop removes the last item of a list that is not empty.
func (l *List[E]) Pop() E {
	items := l.items.Get()
	last := len(items) - 1
	l.Set(items[:last])
	return items[last]
}

// Request is a one-shot flag whose changes are counted.
type Request struct{ pending *Value[bool] }

// NewRequest returns a request that is not pending.
func NewRequest(changes *ChangeCounter) *Request { return &Request{NewValue(changes, false)} }

// Set makes the request pending.
func (r *Request) Set() { r.pending.Set(true) }

// Consume reports whether the request is pending, and clears it.
func (r *Request) Consume() bool {
	defer r.pending.Set(false)
	return r.pending.Get()
}
