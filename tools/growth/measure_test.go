//go:build linux

package growth

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"strings"
	"sync"
	"syscall"
	"time"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/internal/budget"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

// measurement is the result of one run. All durations are processor time.
type measurement struct {
	Time       time.Duration
	VerifyTime time.Duration // the part of Time in the final verification
	MaxGap     time.Duration // between two cancellation checks, or a check and the start or end of the run
	GapEnds    string        // the functions that made those two checks
	PeakMB     float64       // the increase in resident memory
	IsCapped   bool          // the run was killed at the limit of the -cap flag, so the figures are lower bounds
	Err        string        // a refusal or another error
}

// recorder measures the run of its process.
type recorder struct {
	mutex             sync.Mutex
	result            measurement
	start, lastPoll   time.Duration
	verifyStart       time.Duration // 0 until the final verification
	lastPollWall      time.Time
	lastPollCaller    string
	initialResidentMB float64
}

func readProcessorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for invalid arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// readStatusMB returns a field of /proc/self/status that is given in kB, or 0 if it cannot be read.
func readStatusMB(field string) (size float64) {
	status, _ := os.ReadFile("/proc/self/status")
	_, text, _ := strings.Cut(string(status), field+":")
	_, _ = fmt.Sscan(text, &size)
	return size * 1024 / 1e6
}

// findPollCaller returns the name of the nearest calling function outside this package and package budget.
func findPollCaller() string {
	var counters [10]uintptr
	frames := runtime.CallersFrames(counters[:runtime.Callers(1, counters[:])])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		if name := path.Base(frame.Function); !strings.HasPrefix(name, "budget.") &&
			!strings.HasPrefix(name, "growth.") {
			return name
		}
	}
	return "end"
}

// recordPoll reads the processor time at most once a millisecond, since that is a system call.
func (r *recorder) recordPoll() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if time.Since(r.lastPollWall) >= time.Millisecond {
		r.endGap(findPollCaller())
	}
}

func (r *recorder) endGap(caller string) {
	now := readProcessorTime()
	if gap := now - r.lastPoll; gap > r.result.MaxGap {
		r.result.MaxGap, r.result.GapEnds = gap, r.lastPollCaller+" to "+caller
	}
	r.lastPoll, r.lastPollWall, r.lastPollCaller = now, time.Now(), caller
}

func (r *recorder) recordProgress(progress algos.Progress) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if progress.Text == "Verifying" && r.verifyStart == 0 {
		r.verifyStart = readProcessorTime()
	}
}

// printAndExit writes the measurement to standard output as JSON, and ends the process.
func (r *recorder) printAndExit(isCapped bool, runErr error) {
	r.mutex.Lock()
	r.endGap("end")
	r.result.Time, r.result.IsCapped = r.lastPoll-r.start, isCapped
	r.result.PeakMB = readStatusMB("VmHWM") - r.initialResidentMB
	if r.verifyStart != 0 {
		r.result.VerifyTime = r.lastPoll - r.verifyStart
	}
	if runErr != nil {
		r.result.Err = runErr.Error()
	}
	pprof.StopCPUProfile()
	if json.NewEncoder(os.Stdout).Encode(r.result) != nil {
		os.Exit(1)
	}
	os.Exit(0)
}

// measureAndExit runs o on a graph of edgeCount edges. It returns only if the preparation of the run fails.
func measureAndExit(o operation, shape corpus.Shape, edgeCount int, outputDir string) (err error) {
	r := &recorder{lastPollCaller: "start"}
	budget.OnPoll = r.recordPoll
	in := input{graph: shape.Generate(edgeCount, o.isDirected), outputDir: outputDir, options: algos.Options{Seed: 1}}
	if o.usesDrawing {
		cachePath := path.Join(outputDir, fmt.Sprint(shape.Name, edgeCount, ".json"))
		if in.drawing, err = loadDrawing(cachePath, in); err != nil {
			return err
		}
	}
	if in.options.OnProgress = r.recordProgress; o.hasBudget {
		in.options.Budget = *searchBudget
	}
	debug.FreeOSMemory()
	if err := os.WriteFile("/proc/self/clear_refs", []byte("5"), 0); err != nil {
		return fmt.Errorf("cannot reset the peak resident memory: %w", err)
	}
	if err := startProfile(o.name + "_" + shape.Name); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	r.initialResidentMB, r.start = readStatusMB("VmRSS"), readProcessorTime()
	r.result, r.lastPoll, r.lastPollCaller = measurement{}, r.start, "start"
	go func() {
		for readProcessorTime()-r.start < *timeCap {
			time.Sleep(50 * time.Millisecond)
		}
		r.printAndExit(true, nil)
	}()
	r.printAndExit(false, o.run(ctx, in))
	return nil
}

// loadDrawing returns the default construction's drawing of in.graph, which it caches in the file cachePath.
func loadDrawing(cachePath string, in input) (*model.Drawing, error) {
	if _, err := os.Stat(cachePath); err != nil {
		d, err := algos.Draw(context.Background(), algos.Default, in.graph, in.options)
		if err != nil {
			return nil, err
		}
		return d, formats.SaveDrawing(cachePath, d)
	}
	document, err := formats.Open(cachePath, formats.Options{})
	if err != nil {
		return nil, err
	}
	return document.Drawing, nil
}

func startProfile(name string) error {
	if *profileDir == "" {
		return nil
	}
	file, err := os.Create(path.Join(*profileDir, name+".pprof"))
	if err != nil {
		return err
	}
	return pprof.StartCPUProfile(file)
}
