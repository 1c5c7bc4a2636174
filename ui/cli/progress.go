package cli

import (
	"fmt"
	"os"
	"sync"
	"time"

	"grid3d/algos"
)

// progressMeter periodically prints progress to standard error: on one overwritten line of a terminal, and otherwise as
// separate lines. It prints nothing if it is closed before the first tick.
type progressMeter struct {
	isTerminal bool
	stop       chan struct{}
	stopped    sync.WaitGroup

	mutex  sync.Mutex
	latest algos.Progress
}

func startProgressMeter(text string) *progressMeter {
	m := &progressMeter{stop: make(chan struct{}), latest: algos.Progress{Text: text}}
	if info, err := os.Stderr.Stat(); err == nil {
		m.isTerminal = info.Mode()&os.ModeCharDevice != 0
	}
	m.stopped.Go(m.run)
	return m
}

func (m *progressMeter) run() {
	start, interval := time.Now(), 2*time.Second
	if m.isTerminal {
		interval = 500 * time.Millisecond
	}
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for shown := false; ; shown = true {
		select {
		case <-m.stop:
			if shown && m.isTerminal {
				fmt.Fprint(os.Stderr, "\r\x1b[K")
			}
			return
		case <-ticker.C:
		}
		m.mutex.Lock()
		line := fmt.Sprintf("%3.0f s  %s", time.Since(start).Seconds(), m.latest.Text)
		if m.latest.Fraction > 0 {
			line += fmt.Sprintf(" (%.0f%%)", 100*m.latest.Fraction)
		}
		m.mutex.Unlock()
		if m.isTerminal {
			fmt.Fprint(os.Stderr, "\r\x1b[K", line)
		} else {
			fmt.Fprintln(os.Stderr, line)
		}
	}
}

func (m *progressMeter) update(p algos.Progress) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.latest.Fraction = p.Fraction
	if p.Text != "" {
		m.latest.Text = p.Text
	}
}

func (m *progressMeter) updateFraction(fraction float64) {
	m.update(algos.Progress{Fraction: fraction})
}

func (m *progressMeter) close() {
	close(m.stop)
	m.stopped.Wait()
}
