package batch

import (
	"context"
	"iter"
	"runtime"
	"sync"

	"grid3d/formats"
	"grid3d/internal/budget"
)

// jobCount is the maximum number of graphs that are read but not yet yielded.
const jobCount = 256

// maxPendingElements is the number of generated vertices plus edges after which the reader waits for their rows, so
// that a range of large graphs is not in memory at once.
var maxPendingElements = 10_000_000

// job is a reusable row with its completion signal.
type job struct {
	row  Row
	done chan error // receives nil, or the error that ends the sequence at this row
}

// AllRows is like [Table.Rows], but also yields the rows that do not match, whose values are nil.
func (t *Table) AllRows(ctx context.Context, input string, options formats.Options) iter.Seq2[*Row, error] {
	return func(yield func(*Row, error) bool) {
		var goroutines sync.WaitGroup
		defer goroutines.Wait() // so that no solver process outlives the loop
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		if options.CheckFamilySize == nil {
			options.CheckFamilySize = t.checkFamilySize
		}
		p := pipeline{make(chan *job, jobCount), make(chan *job, jobCount), make(chan *job, jobCount)}
		for range jobCount {
			p.free <- &job{done: make(chan error, 1)}
		}
		goroutines.Go(func() { p.readJobs(ctx, formats.Records(ctx, input, options)) })
		for range runtime.GOMAXPROCS(0) {
			goroutines.Go(func() { p.runJobs(ctx, t) })
		}
		for j := range p.ordered {
			if err := <-j.done; err != nil {
				yield(nil, err)
				return
			}
			if !yield(&j.row, nil) {
				return
			}
			j.row.Record = formats.Record{}
			p.free <- j
		}
		if err := budget.Poll(ctx); err != nil {
			yield(nil, err)
		}
	}
}

// pipeline circulates jobCount jobs. Each channel can hold them all, so no send blocks.
type pipeline struct {
	free    chan *job // to the reader
	pending chan *job // to the workers
	ordered chan *job // to the consumer, in input order
}

func (p pipeline) readJobs(ctx context.Context, records iter.Seq2[formats.Record, error]) {
	defer close(p.ordered)
	defer close(p.pending)
	elementCount := 0
	for record, err := range records {
		select {
		case <-ctx.Done():
			return
		case j := <-p.free:
			j.row.Record = record
			p.ordered <- j
			if err != nil {
				j.done <- err
				return
			}
			if record.Family != "" && record.Err == nil {
				elementCount += record.Document().Graph.Order() + record.Document().Graph.Size()
			}
			p.pending <- j
		}
		if elementCount > maxPendingElements {
			p.waitUntilIdle(ctx)
			elementCount = 0
		}
	}
}

// waitUntilIdle blocks until every job is free, or ctx is done.
func (p pipeline) waitUntilIdle(ctx context.Context) {
	jobs := make([]*job, 0, jobCount)
	for len(jobs) < jobCount {
		select {
		case <-ctx.Done():
			return
		case j := <-p.free:
			jobs = append(jobs, j)
		}
	}
	for _, j := range jobs {
		p.free <- j
	}
}

func (p pipeline) runJobs(ctx context.Context, t *Table) {
	e := evaluator{table: t}
	for j := range p.pending {
		if budget.Poll(ctx) == nil {
			e.fillRow(ctx, &j.row)
		}
		j.done <- budget.Poll(ctx) // the result of an interrupted search is not comparable with the others
	}
}
