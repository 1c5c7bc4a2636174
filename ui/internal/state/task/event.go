package task

// Event is a list of handlers that take a T. The zero value has none.
type Event[T any] struct{ handlers []func(T) }

// Subscribe adds handler.
func (e *Event[T]) Subscribe(handler func(T)) { e.handlers = append(e.handlers, handler) }

// Emit calls the handlers with value, synchronously and in the order of subscription.
func (e *Event[T]) Emit(value T) {
	for _, handler := range e.handlers {
		handler(value)
	}
}

// Signal is an Event without a value.
type Signal struct{ event Event[struct{}] }

// Subscribe adds handler.
func (s *Signal) Subscribe(handler func()) { s.event.Subscribe(func(struct{}) { handler() }) }

// Emit calls the handlers, synchronously and in the order of subscription.
func (s *Signal) Emit() { s.event.Emit(struct{}{}) }
