// Package batch runs experiments on whole classes of graphs. A [Table] has a row for each graph of a file, a pipe or a
// family with a range, and computes only the selected fields of the rows that match its conditions. The rows are
// computed on all cores and streamed in input order, in memory independent of their number. docs/cli.md lists the
// fields.
package batch

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/internal/english"
)

// Table is the definition of an experiment: its columns, and the conditions on its rows.
type Table struct {
	available []field
	columns   []field
	filters   []filter // a row must match all

	boundsOptions BoundsOptions
	construction  string
	runOptions    algos.Options
}

// Describe returns the table of grid3d info, whose fields are the parameters of each graph.
func Describe(options BoundsOptions) (*Table, error) {
	for _, name := range options.Exact {
		if !slices.Contains(ExactFields(), name) {
			return nil, fmt.Errorf("--exact %s: choose from %s", name, strings.Join(ExactFields(), ", "))
		}
	}
	t := &Table{available: graphFields, boundsOptions: options, runOptions: algos.Options{Seed: options.Seed}}
	for _, f := range graphFields {
		if !f.isOptional || slices.Contains(options.Exact, f.name) {
			t.columns = append(t.columns, f)
		}
	}
	return t, nil
}

// Draw returns the table of grid3d draw --all, which runs the named construction on each graph. It also offers the
// fields of [Describe], except that tracks is that of the drawing. Points in the input replace options.Points.
func Draw(construction string, options algos.Options) (*Table, error) {
	entry, err := algos.Find(construction)
	if err != nil {
		return nil, err
	}
	if _, err := entry.Resolve(options.Settings); err != nil {
		return nil, err
	}
	options.OnProgress, options.OnPreview = nil, nil
	t := &Table{available: slices.Concat(drawingFields, graphFields), construction: entry.Name, runOptions: options}
	if err := t.Select("graph6", "vertices", "edges"); err != nil {
		return nil, err
	}
	t.columns = append(t.columns, drawingFields...)
	return t, nil
}

// checkFamilySize refuses a graph from its counts, if the columns run a construction and no condition needs the graph.
func (t *Table) checkFamilySize(vertexCount, edgeCount int) error {
	entry, err := algos.Find(t.construction)
	if err != nil || len(t.filters) > 0 || !slices.Contains(t.Columns(), "status") {
		return nil //nolint:nilerr // the table of Describe has no construction
	}
	return entry.CheckSize(vertexCount, edgeCount, t.runOptions.Settings)
}

func listNames(fields []field) (names []string) {
	for _, f := range fields {
		if !slices.Contains(names, f.name) {
			names = append(names, f.name)
		}
	}
	return names
}

// Fields returns the names that Select and Where accept.
func (t *Table) Fields() []string { return listNames(t.available) }

// Columns returns the names of the selected fields.
func (t *Table) Columns() []string { return listNames(t.columns) }

func (t *Table) findField(name string) (field, error) {
	if i := slices.IndexFunc(t.available, func(f field) bool { return f.name == name }); i >= 0 {
		return t.available[i], nil
	}
	return field{}, fmt.Errorf("there is no field %q; %s", name,
		english.SuggestNames(name, t.Fields(), "the fields are "+strings.Join(t.Fields(), ", ")))
}

// Select replaces the columns by the named fields. It ignores repeated names.
func (t *Table) Select(names ...string) error {
	var columns []field
	for _, name := range names {
		f, err := t.findField(strings.TrimSpace(name))
		if err != nil {
			return err
		}
		if !slices.Contains(listNames(columns), f.name) {
			columns = append(columns, f)
		}
	}
	t.columns = columns
	return nil
}

// Row is the result for one graph.
type Row struct {
	Record formats.Record
	// Values has an element for each column: a bool, int, *big.Int, float64, string, []string, model.Size or Bounds, or
	// nil if the field has no value.
	Values []any
	Notes  []string
	Err    error // why the graph could not be read, or a field could not be computed; a refusal is no error
	Match  Match

	table *Table
}

// Value returns the value of the named column, or nil if there is none.
func (r *Row) Value(name string) any {
	if i := slices.IndexFunc(r.table.columns, func(f field) bool { return f.name == name }); i >= 0 {
		return r.Values[i]
	}
	return nil
}

// Rows yields the matching rows for the graphs of input, which is read as by [formats.Records]. A row is valid until
// the next iteration. An error, including that of ctx, follows the rows that were complete and ends the sequence.
func (t *Table) Rows(ctx context.Context, input string, options formats.Options) iter.Seq2[*Row, error] {
	return func(yield func(*Row, error) bool) {
		for row, err := range t.AllRows(ctx, input, options) {
			if (err != nil || row.Match == Matched) && !yield(row, err) {
				return
			}
		}
	}
}

// Evaluate returns the row of one graph. If ctx is done during an exact search, the row has the bounds so far.
// onProgress may be nil.
func (t *Table) Evaluate(ctx context.Context, doc *formats.Document, onProgress func(algos.Progress)) *Row {
	row := &Row{Record: formats.NewRecord(doc)}
	e := evaluator{table: t, onProgress: onProgress, isAlone: true}
	e.fillRow(ctx, row)
	return row
}
