package batch

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"grid3d/algos"
	"grid3d/model"
)

// field is a named property of a graph or of its drawing.
type field struct {
	name       string
	kind       valueKind
	compute    func(*evaluator) any
	isOptional bool // not a column by default
	// toleratesError is set if compute does not need the graph, so that the row of a malformed one has the field too.
	toleratesError bool
}

// valueKind determines how a value is compared and written.
type valueKind int

const (
	numberKind valueKind = iota
	booleanKind
	textKind
	listKind
	boundsKind
	sizeKind
)

// evaluator computes the fields of one row at a time. Its buffers are reused between rows.
type evaluator struct {
	table      *Table
	onProgress func(algos.Progress)
	isAlone    bool // no other evaluator runs concurrently
	edges      []model.Edge
	planarity  algos.PlanarityTester

	rowState
}

// rowState holds the intermediate results that several fields of a row share.
type rowState struct {
	ctx context.Context
	row *Row

	hasEdges     bool
	order        int
	bounds       map[string]Bounds // by field name
	linkless     chan any          // non-nil if the field is being computed concurrently
	hasRun       bool
	result       *algos.Result
	refusalError error
}

// fillRow evaluates the conditions on row.Record, and the columns if they match.
func (e *evaluator) fillRow(ctx context.Context, row *Row) {
	e.rowState = rowState{ctx: ctx, row: row}
	columns := e.table.columns
	row.Values = slices.Grow(row.Values[:0], len(columns))[:len(columns)]
	clear(row.Values)
	row.table, row.Notes, row.Err, row.Match = e.table, row.Record.Notes(), row.Record.Err, Matched
	if algos.AsRefusal(row.Err) != nil {
		e.fillRefusedRow()
		return
	}
	for _, f := range e.table.filters {
		if row.Match = min(row.Match, f.evaluate(e)); row.Match == Rejected {
			break
		}
	}
	if row.Match != Matched {
		return
	}
	if e.isAlone && slices.Contains(e.table.Columns(), "linkless") {
		e.startLinkless()
	}
	for i, f := range columns {
		row.Values[i] = e.computeValue(f)
	}
}

// fillRefusedRow fills the row of a graph that was refused before it was generated. Its graph fields have no value.
func (e *evaluator) fillRefusedRow() {
	e.hasRun, e.refusalError, e.row.Err = true, e.row.Err, nil
	for i, f := range e.table.columns {
		if f.toleratesError || f.name == "reason" {
			e.row.Values[i] = f.compute(e)
		}
	}
}

// computeValue returns the value of f, or nil if the row has an error. It converts a panic into the row's error, so
// that a bug on one graph does not abort an experiment.
func (e *evaluator) computeValue(f field) (value any) {
	defer func() {
		if cause := recover(); cause != nil {
			e.recordError(fmt.Errorf("internal error: %v", cause))
		}
		if e.row.Err != nil && !f.toleratesError {
			value = nil
		} else if e.row.Err != nil {
			value = f.compute(e)
		}
	}()
	if e.row.Err != nil {
		return nil
	}
	return f.compute(e)
}

func (e *evaluator) recordError(err error) { e.row.Err = cmp.Or(e.row.Err, err) }

func (e *evaluator) addNote(text string) {
	if text != "" {
		e.row.Notes = append(slices.Clip(e.row.Notes), text)
	}
}

func (e *evaluator) graph() *model.Graph { return e.row.Record.Document().Graph }

// decodeEdges returns the graph as an edge list, which is far cheaper than a model.Graph.
func (e *evaluator) decodeEdges() (order int, edges []model.Edge) {
	if !e.hasEdges {
		e.order, e.edges = e.row.Record.AppendEdges(e.edges[:0])
		e.hasEdges = true
	}
	return e.order, e.edges
}

func (e *evaluator) buildRunOptions() algos.Options {
	options := e.table.runOptions
	if points := e.row.Record.Document().Points; points != nil {
		options.Points = points
	}
	return options
}
