//go:build cgo

package desktop

// void glfwPostEmptyEvent(void);
import "C"

import "sync"

// waker interrupts the wait for events, from any goroutine. It posts nothing unless a window is open: on macOS, an
// event posted before the first window makes GLFW run the application's loop on the caller's thread, which aborts.
// No wake-up is lost, since the loop updates the app before it first waits.
type waker struct {
	postEvent func()

	mutex      sync.Mutex
	windowOpen bool
}

// postEmptyEvent replaces glfw.PostEmptyEvent, which panics with any error in the binding's shared error channel, even
// one that the main thread caused and is about to handle.
func postEmptyEvent() { C.glfwPostEmptyEvent() }

func (w *waker) wake() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.windowOpen {
		w.postEvent()
	}
}

// runWithWindow calls openWindow and, if it succeeds, runLoop. Events are posted only while runLoop runs.
func (w *waker) runWithWindow(openWindow, runLoop func() error) error {
	if err := openWindow(); err != nil {
		return err
	}
	w.setWindowOpen(true)
	defer w.setWindowOpen(false)
	return runLoop()
}

func (w *waker) setWindowOpen(open bool) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.windowOpen = open
}
