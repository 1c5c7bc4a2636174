package budget

import (
	"context"
	"sync"
	"syscall/js"
	"time"
)

// timeSlice is how long a computation runs before the page, and then other computations, get the browser's one thread.
// WebAssembly has no preemption.
const timeSlice = 20 * time.Millisecond

var (
	sliceStart time.Time
	runQueue   []chan struct{} // first in, first out; there is one thread, so no lock
)

// schedulerPort starts the next time slice when it receives a message. Unlike a timer, a message is not throttled in a
// hidden tab.
var schedulerPort = sync.OnceValue(func() js.Value {
	channel := js.Global().Get("MessageChannel").New()
	channel.Get("port1").Set("onmessage", js.FuncOf(func(js.Value, []js.Value) any {
		next := runQueue[0]
		runQueue, sliceStart = runQueue[1:], time.Now()
		close(next)
		return nil
	}))
	return channel.Get("port2")
})

// yield blocks until the next time slice if the current one has ended. A context that cannot be cancelled belongs to
// the main loop, whose work must not be interleaved with events, so it never yields.
func yield(ctx context.Context) {
	if time.Since(sliceStart) > timeSlice && ctx.Done() != nil {
		resumed := make(chan struct{})
		runQueue = append(runQueue, resumed)
		schedulerPort().Call("postMessage", 0)
		<-resumed
	}
}
