// Package analysis computes, in the background, the comparison of all applicable constructions ([Comparison]), the
// stress, gaps and angles of a drawing ([MetricsModel]), and a link or knot in it ([LinkFinder]).
package analysis

import (
	"cmp"
	"slices"

	"grid3d/algos"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/task"
)

// ComparisonDependencies are the components that a Comparison uses.
type ComparisonDependencies struct {
	Tasks      *task.Runner
	Notifier   *task.Notifier
	Dialogs    *dialog.Stack
	Writer     *dialog.FileWriter
	Store      *session.Store
	Baseline   *session.Baseline
	SpecEditor *session.SpecEditor
}

// comparisonStatus is the progress of a comparison.
type comparisonStatus uint8

const (
	statusRunning  comparisonStatus = iota
	statusStopped                   // by the user, so rows are missing and a search's row may be premature
	statusFailed                    // every construction was run, and at least one ended in an error
	statusComplete                  // every construction that applies has a row
)

// Comparison is the table, and the plot, of every construction that applies to the open graph.
type Comparison struct {
	deps          ComparisonDependencies
	spec          *task.Value[*document.DrawingSpec] // the inputs common to all rows; nil when closed
	rows          *task.List[report.Row]
	status        *task.Value[comparisonStatus]
	searchResults map[string]*document.VerifiedDrawing // by name, so that ShowRow shows the drawing that was measured
	// the stored drawing that has a row, or is being measured for one; or nil
	ownDrawing      *model.Drawing
	isOwnRowPending *task.Value[bool]

	plotted  *task.Value[bool]
	xMeasure *task.Value[string] // the name of a measure
	plot     *model.Chart        // built lazily
}

// NewComparison returns a closed table.
func NewComparison(changes *task.ChangeCounter, deps ComparisonDependencies) *Comparison {
	return &Comparison{
		deps: deps, spec: task.NewValue[*document.DrawingSpec](changes, nil),
		rows:            task.NewList[report.Row](changes),
		status:          task.NewValue(changes, statusRunning),
		isOwnRowPending: task.NewValue(changes, false),
		plotted:         task.NewValue(changes, false), xMeasure: task.NewValue(changes, report.MeasureNames()[0]),
	}
}

// IsOpen reports whether the table is visible.
func (c *Comparison) IsOpen() bool { return c.spec.Get() != nil }

// Rows lists the results so far: the crossing-free ones first, then by increasing volume.
func (c *Comparison) Rows() []report.Row { return c.rows.Get() }

// Title returns the heading of the open table, which states its progress.
func (c *Comparison) Title() string {
	scope := "All that apply"
	switch count := english.FormatCount(c.rows.Len(), "construction"); c.status.Get() {
	case statusRunning:
		scope = count + " so far"
	case statusStopped:
		scope = "Stopped after " + count
	case statusFailed:
		scope = "All that ran without error"
	}
	if c.spec.Get().Compact {
		scope += ", compacted"
	}
	if c.IsStopped() { // the bar needs the space for its "Run again" button
		return scope
	}
	return scope + ", least volume first"
}

// IsStopped reports whether the user stopped the comparison before its end. Rerun restarts it.
func (c *Comparison) IsStopped() bool { return c.status.Get() == statusStopped }

// CanSave reports whether every construction has been run. Until then, neither the table nor the plot is written.
func (c *Comparison) CanSave() bool {
	return c.status.Get() != statusRunning && !c.IsStopped() && !c.isOwnRowPending.Get() && c.rows.Len() > 0
}

// Toggle opens or closes the table.
func (c *Comparison) Toggle() {
	if c.IsOpen() {
		c.reset(nil)
	} else {
		c.start()
	}
}

// Rerun restarts the comparison, if it is open.
func (c *Comparison) Rerun() {
	if c.IsOpen() {
		c.start()
	}
}

func (c *Comparison) reset(spec *document.DrawingSpec) {
	c.deps.Tasks.Cancel(task.CompareSlot)
	c.deps.Tasks.Cancel(task.OwnRowSlot)
	c.ownDrawing = nil
	c.isOwnRowPending.Set(false)
	c.spec.Set(spec)
	c.rows.Set(nil)
	c.status.Set(statusRunning)
	c.plot = nil
	c.searchResults = map[string]*document.VerifiedDrawing{}
}

func (c *Comparison) start() {
	spec := c.deps.Store.Current()
	spec.Settings, spec.Budget = nil, 0
	c.reset(&spec)
	c.UpdateOwnRow()
	c.deps.Tasks.Start(task.CompareSlot, "Comparing", func(t *task.Task) error {
		options := spec.Options()
		options.OnProgress = func(p algos.Progress) { t.ReportProgress(p.Text, p.Fraction) }
		err := algos.Compare(t.Context(), spec.Document.Graph(), options, func(result *algos.Result) {
			row := report.NewRow(result)
			var searchResult *document.VerifiedDrawing
			if result.Construction.IsSearch {
				searchResult = new(document.NewVerifiedDrawing(result))
			}
			t.Post(func() { c.addRow(row, searchResult) })
		})
		finalStatus := statusComplete
		if t.Context().Err() != nil {
			finalStatus = statusStopped
		} else if err != nil {
			finalStatus = statusFailed
		}
		t.Post(func() { c.status.Set(finalStatus) })
		return err
	})
}

// UpdateOwnRow measures the drawing that the user opened or edited, and replaces its row, if the table is open and that
// drawing has changed.
func (c *Comparison) UpdateOwnRow() {
	doc := c.deps.Store.Document()
	drawing := doc.StoredDrawing()
	if !c.IsOpen() || drawing == c.ownDrawing {
		return
	}
	c.ownDrawing = drawing
	c.isOwnRowPending.Set(drawing != nil)
	if drawing == nil {
		c.deps.Tasks.Cancel(task.OwnRowSlot)
		c.removeOwnRow()
		return
	}
	options, name := c.spec.Get().Options(), formatOwnRowName(doc)
	c.deps.Tasks.Start(task.OwnRowSlot, "Comparing", func(t *task.Task) error {
		result, err := algos.MeasureDrawing(t.Context(), drawing, options)
		isStopped := t.Context().Err() != nil
		t.Post(func() {
			c.isOwnRowPending.Set(false)
			c.removeOwnRow()
			if isStopped {
				c.status.Set(statusStopped)
			} else if err == nil {
				row := report.NewOwnRow(name, result)
				row.Title = doc.StoredTitle()
				c.addRow(row, nil)
			}
		})
		return err
	})
}

func formatOwnRowName(doc *document.Document) string {
	if doc.IsStoredEdited() {
		return report.EditedRowName
	}
	return report.GivenRowName
}

func isOwnRowName(name string) bool {
	return name == report.GivenRowName || name == report.EditedRowName
}

func (c *Comparison) removeOwnRow() {
	c.rows.Set(slices.DeleteFunc(slices.Clone(c.Rows()), func(row report.Row) bool { return isOwnRowName(row.Name) }))
	c.plot = nil
}

// SelectedRowName returns the name of the row of the requested drawing.
func (c *Comparison) SelectedRowName() string {
	requested := c.deps.Store.Requested()
	if requested.Construction != "" {
		return requested.Construction
	}
	if i := slices.IndexFunc(c.Rows(), func(row report.Row) bool { return isOwnRowName(row.Name) }); i >= 0 {
		return c.Rows()[i].Name
	}
	return ""
}

func (c *Comparison) addRow(row report.Row, searchResult *document.VerifiedDrawing) {
	rows := append(c.Rows(), row)
	slices.SortStableFunc(rows, func(p, q report.Row) int {
		return cmp.Or(cmp.Compare(min(p.FaultCount, 1), min(q.FaultCount, 1)), p.Volume.Cmp(q.Volume))
	})
	c.rows.Set(rows)
	c.searchResults[row.Name], c.plot = searchResult, nil
}

// ShowRow displays the drawing of the named row.
func (c *Comparison) ShowRow(name string) {
	if isOwnRowName(name) {
		name = ""
	}
	spec, currentDoc := *c.spec.Get(), c.deps.Baseline.Document()
	if currentDoc.Graph() != spec.Document.Graph() { // an edit is being drawn, and the table is of the graph before it
		c.deps.SpecEditor.SelectConstruction(name)
		return
	}
	// The graph is the same, but the user may have made edits since the table was made.
	spec.Document = currentDoc.WithAttachmentsOf(spec.Document)
	spec.Construction = name
	c.deps.SpecEditor.RequestDrawing(spec, c.searchResults[name])
}

// Save prompts for a path, suggesting extension (".csv" or ".tex"), and writes the table there if CanSave.
func (c *Comparison) Save(extension string) {
	if !c.CanSave() {
		return
	}
	rows := c.Rows()
	c.deps.Dialogs.ChooseFile(dialog.FileRequest{
		Title: "Save the table", ButtonLabel: "Save",
		SuggestedPath: c.deps.Writer.SuggestPath(c.deps.Store.Document(), "comparison", extension),
	}, func(path string) {
		if err := report.CheckTablePath(path); err != nil {
			c.deps.Notifier.ShowError(err)
			return
		}
		c.deps.Writer.Write([]string{path}, func(*task.Task) error { return report.SaveTable(path, rows) }, nil)
	})
}

// IsPlotted reports whether the rows are shown as a plot.
func (c *Comparison) IsPlotted() bool { return c.plotted.Get() }

// SetPlotted chooses between the plot and the table.
func (c *Comparison) SetPlotted(plotted bool) { c.plotted.Set(plotted) }

// XMeasure returns the measure that volume is plotted against.
func (c *Comparison) XMeasure() report.Measure {
	measure, _ := report.FindMeasure(c.xMeasure.Get())
	return measure
}

// SetXMeasure sets the measure that volume is plotted against.
func (c *Comparison) SetXMeasure(measure report.Measure) {
	if measure.Name != c.xMeasure.Get() {
		c.xMeasure.Set(measure.Name)
		c.plot = nil
	}
}

// Plot returns the chart of the rows so far, cached until they or XMeasure change. A node's id is a name for ShowRow,
// and its label is that row's title.
func (c *Comparison) Plot() *model.Chart {
	if c.plot == nil {
		c.plot = report.BuildPlot(c.Rows(), c.XMeasure())
		for i, node := range c.plot.Nodes {
			index := slices.IndexFunc(c.Rows(), func(row report.Row) bool { return row.Name == node.Vertex })
			c.plot.Nodes[i].Label = c.Rows()[index].Title
		}
	}
	return c.plot
}
