package statetest

import "time"

// pollTimeout is the time after which Poll fails.
const pollTimeout = time.Minute

// Poller is a test's main loop: it sleeps until a task posts a result.
type Poller struct{ posted chan struct{} }

// NewPoller returns a Poller with no posted result.
func NewPoller() *Poller { return &Poller{posted: make(chan struct{}, 1)} }

// Wake is the onPost function of a task.Runner. Any goroutine may call it.
func (p *Poller) Wake() {
	select {
	case p.posted <- struct{}{}:
	default:
	}
}

// Poll calls step until it returns done, and reports whether it did so before sleeping past pollTimeout. After a step
// that returns idle, it sleeps until Wake is called.
func (p *Poller) Poll(step func() (done, idle bool)) bool {
	timeout := time.After(pollTimeout)
	for {
		done, idle := step()
		if done {
			return true
		}
		if idle {
			select {
			case <-p.posted:
			case <-timeout:
				return false
			}
		}
	}
}
