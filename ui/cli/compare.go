package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/ui/internal/report"
)

type rowJSON struct {
	Name string `json:"name"`
	measuresJSON
	FaultCount int64    `json:"fault_count"`
	Seconds    float64  `json:"seconds"`
	Stress     *float64 `json:"stress"`
	Gap        *float64 `json:"gap"`
	Angle      *float64 `json:"angle"`
	Incomplete bool     `json:"incomplete,omitempty"` // the comparison was interrupted

	// These are set only in a comparison over a range.
	Family      string     `json:"family,omitempty"`
	Vertices    *int       `json:"vertices,omitempty"`
	PromisedBox model.Size `json:"promised_box,omitzero"`
}

func newRowJSON(row report.Row) rowJSON {
	r := rowJSON{
		Name: row.Name, measuresJSON: measuresJSON(row.Measures),
		FaultCount: row.FaultCount, Seconds: row.Elapsed.Seconds(),
	}
	if row.Family != "" {
		r.Family, r.Vertices, r.PromisedBox = row.Family, &row.VertexCount, row.PromisedBox
	}
	if l := row.Legibility; l != nil {
		r.Stress = &l.Stress
		if l.Gap != nil {
			r.Gap = &l.Gap.RelativeDistance
		}
		if l.Angle != nil {
			r.Angle = &l.Angle.Degrees
		}
	}
	return r
}

type compareCommand struct {
	runFlags
	outputs                        outputFlags // after validate, its paths are those of the figures
	plots                          plotFlags
	asJSON                         bool
	names, figurePaths, tablePaths []string

	constructions []algos.Construction // those of names
	rows          []report.Row
	drawings      map[string]*algos.Result // by row name; filled only if there is a figure
}

func newCompareCommand() *cobra.Command {
	var c compareCommand
	command := &cobra.Command{
		Use:   "compare INPUT",
		Short: "Run every construction that applies, and tabulate the results",
		Long: "Run every construction that applies, or those of -a, and tabulate the results. Each search gets " +
			"--budget, or " + algos.CompareBudget.String() + ".\n" +
			"If INPUT is a drawing, it has the row " + report.GivenRowName + ".\n" +
			"Ctrl-C prints the rows so far, marked as incomplete, writes no file, and gives status 130.\n\n" +
			inputHelp,
		Example: "  grid3d compare gen:petersen -o table.csv --plot volume.pdf\n" +
			"  grid3d compare gen:grid:4x4 -a pathwidth,wrap,smallest --width 17cm -o figure.pdf\n" +
			"  grid3d compare gen:k-tree:10..3000:3 -a pathwidth,modp --plot growth.pdf",
		Args: requireOneInput,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	flags := command.Flags()
	flags.BoolVar(&c.asJSON, "json", false, "write the result as JSON")
	flags.StringSliceVarP(&c.names, "algorithm", "a", nil,
		"run only these constructions, `NAME,NAME,...`; "+report.GivenRowName+" is the drawing in INPUT")
	flags.StringArrayVar(&c.figurePaths, "figure", nil, "as -o for a figure, but a .tex `FILE` is a TikZ picture")
	c.register(command, algos.CompareBudget.String())
	c.plots.register(command)
	c.outputs.register(command, &c.fileGuard)
	flags.Lookup("output").Usage = "also write this `FILE`: the table as .csv or .tex, or the drawings of -a as a " +
		"figure: .pdf, .svg, .png or .ipe"
	registerCompletions(command, "algorithm", listConstructionCompletions())
	return command
}

// validate parses the flags and returns an error for an invalid one. It is called before the input is read.
func (c *compareCommand) validate() error {
	for _, path := range c.outputs.paths {
		if report.CheckTablePath(path) == nil {
			c.tablePaths = append(c.tablePaths, path)
		} else {
			c.figurePaths = append(c.figurePaths, path)
		}
	}
	c.outputs.paths = c.figurePaths
	for _, path := range c.figurePaths {
		if figure.CheckFlat(path) != nil {
			return fmt.Errorf("%s: unsupported file extension; expected .csv or .tex for the table, or one of %s for "+
				"a figure", path, strings.Join(figure.FlatExtensions(), ", "))
		}
		if len(c.names) == 0 {
			return fmt.Errorf("%s: a figure requires -a NAME,NAME,... to choose its panels", path)
		}
	}
	for i, name := range c.names {
		c.names[i] = strings.TrimSpace(name)
		if c.names[i] != report.GivenRowName {
			entry, err := algos.Find(c.names[i])
			if err != nil {
				return err
			}
			c.names[i], c.constructions = entry.Name, append(c.constructions, entry)
		}
		if slices.Contains(c.names[:i], c.names[i]) {
			return fmt.Errorf("-a lists %s twice", name)
		}
	}
	if err := cmp.Or(c.validateFigureFlagUse(), c.outputs.validate(), c.plots.validate(&c.outputs)); err != nil ||
		len(c.figurePaths) == 0 {
		return err
	}
	panelCount := len(c.names) + len(parseBesideArgs(c.outputs.besideArgs))
	return cmp.Or(checkPanelCount(panelCount), c.outputs.validateCaptionCount(panelCount))
}

// sharedPlotFlagNames are the figure flags that also apply to a plot.
var sharedPlotFlagNames = []string{"style", "size", "width", "font-size", "font", "dpi", "transparent"}

// validateFigureFlagUse rejects a figure flag that applies to none of the outputs.
func (c *compareCommand) validateFigureFlagUse() (err error) {
	hasPlot, hasFigure := len(c.plots.paths) > 0, len(c.figurePaths) > 0
	c.outputs.flagSet.Visit(func(flag *pflag.Flag) {
		isShared := slices.Contains(sharedPlotFlagNames, flag.Name)
		switch {
		case !slices.Contains(flag.Annotations[headingAnnotation], figureHeading), flag.Name == "plot":
		case flag.Name == "against" || isShared && !hasFigure:
			if !hasPlot {
				err = fmt.Errorf("--%s requires --plot FILE, such as --plot plot.pdf", flag.Name)
			}
		case !hasFigure:
			err = fmt.Errorf("--%s requires a figure output, such as -a pathwidth,clear -o figure.pdf", flag.Name)
		}
	})
	return err
}

func (c *compareCommand) run(ctx context.Context, input string) error {
	if err := c.validate(); err != nil {
		return err
	}
	c.CheckFamilySize = c.checkFamilySize
	if formats.HasRange(input) && c.GraphIndex == 0 {
		return c.compareRange(ctx, input)
	}
	doc, err := c.openDocument(ctx, input)
	if err != nil {
		return err
	}
	if doc.Drawing == nil && slices.Contains(c.names, report.GivenRowName) {
		return fmt.Errorf("-a %s: %s is a graph, not a drawing", report.GivenRowName, input)
	}
	placeholder := c.outputs.attachCommunities(ctx, c.outputs.newPlaceholderIfNeeded(doc.Graph))
	if err := c.outputs.validateNames(nameResolver{placeholder, true}); err != nil {
		return err
	}
	return c.writeResults(ctx, doc.Drawing, c.runComparison(ctx, doc, report.Member{}))
}

// checkFamilySize returns the refusal of the first construction to compare, if all of them refuse the counts.
func (c *compareCommand) checkFamilySize(vertexCount, edgeCount int) error {
	constructions := c.constructions
	if len(c.names) == 0 {
		constructions = algos.Constructions()
	}
	var first error
	for _, entry := range constructions {
		err := entry.CheckSize(vertexCount, edgeCount, nil)
		if err == nil {
			return nil
		}
		first = cmp.Or(first, fmt.Errorf("no construction applies to %s; %s: %w",
			english.FormatGraphSize(vertexCount, edgeCount), entry.Name, err))
	}
	return first
}

// compareRange compares the graphs of a family with a range, one at a time so that their running times are comparable.
func (c *compareCommand) compareRange(ctx context.Context, input string) error {
	if len(c.figurePaths) > 0 || c.outputs.flagSet.Changed("against") || slices.Contains(c.names, report.GivenRowName) {
		return fmt.Errorf("%s: a figure, --against and -a %s need one graph; choose it with --graph N", input,
			report.GivenRowName)
	}
	var errs []error
	for record, err := range formats.Records(ctx, input, c.Options) {
		if err = cmp.Or(err, record.Err); err == nil {
			doc := record.Document()
			for _, text := range doc.Notes {
				logf("note: %s", text)
			}
			member := report.Member{Family: record.Family, VertexCount: doc.Graph.Order(), EdgeCount: doc.Graph.Size()}
			if err = c.runComparison(ctx, doc, member); err != nil {
				err = fmt.Errorf("%s: %w", record.Family, err)
			}
		}
		errs = append(errs, err)
	}
	return c.writeResults(ctx, nil, errors.Join(errs...))
}

// writeResults writes c.rows to all outputs, and returns compareErr with their errors. input may be nil.
func (c *compareCommand) writeResults(ctx context.Context, input *model.Drawing, compareErr error) error {
	if compareErr != nil && len(c.rows) == 0 {
		return compareErr
	}
	if errors.Is(compareErr, context.Canceled) {
		if len(c.tablePaths)+len(c.figurePaths)+len(c.plots.paths) > 0 {
			logf("note: the comparison is incomplete, so no file was written")
		}
		return errors.Join(printRows(c.rows, c.asJSON, true), compareErr)
	}
	for _, path := range c.tablePaths {
		if err := report.SaveTable(path, c.rows); err != nil {
			return err
		}
	}
	// The rows are expensive to compute, so they are printed despite any other error, and Ctrl-C does not cancel a
	// plot.
	return errors.Join(printRows(c.rows, c.asJSON, false), c.plots.savePlots(context.WithoutCancel(ctx), c.rows),
		c.saveFigures(ctx, input), compareErr)
}

// runComparison fills c.rows and c.drawings. The row of the drawing in doc, if there is one, is the first.
func (c *compareCommand) runComparison(ctx context.Context, doc *formats.Document, member report.Member) error {
	options, err := c.buildRunOptions(doc)
	if err != nil {
		return err
	}
	m := startProgressMeter("Comparing")
	defer m.close()
	options.OnProgress, c.drawings = m.update, map[string]*algos.Result{}
	if member.Family != "" {
		options.OnProgress = func(p algos.Progress) {
			p.Text += " on " + member.Family
			m.update(p)
		}
	}
	addRow := func(row report.Row, result *algos.Result) {
		row.Member = member
		c.rows = append(c.rows, row)
		if len(c.figurePaths) > 0 {
			c.drawings[row.Name] = result
		}
	}
	var givenErr error
	if doc.Drawing != nil {
		if result, err := algos.MeasureDrawing(ctx, doc.Drawing, options); err != nil {
			givenErr = fmt.Errorf("%s: %w", report.GivenRowName, err)
		} else {
			addRow(report.NewOwnRow(report.GivenRowName, result), result)
		}
	}
	onResult := func(result *algos.Result) { addRow(report.NewRow(result), result) }
	if len(c.names) == 0 {
		return errors.Join(givenErr, algos.Compare(ctx, doc.Graph, options, onResult))
	}
	return errors.Join(givenErr, algos.CompareSelected(ctx, doc.Graph, c.constructions, options, onResult))
}

// saveFigures writes the figures, with a panel for each of c.names. The panels inherit the annotations and the view of
// input, which may be nil, but not its own panels.
func (c *compareCommand) saveFigures(ctx context.Context, input *model.Drawing) error {
	if len(c.figurePaths) == 0 {
		return nil
	}
	var job *outputJob
	for _, name := range c.names {
		result := c.drawings[name]
		if result == nil {
			logf("note: %s has no drawing, so no figure was written", name)
			return nil
		}
		d := inheritPresentation(result.Drawing, input)
		if d.View != nil {
			d.View.Figure.Panels, d.View.Figure.TrackLayout = model.PanelSettings{}, false
		}
		if name == report.GivenRowName {
			name = "as given"
		}
		if job == nil {
			job = c.outputs.newOutputJob(ctx, d, result.Report.Faults)
			job.captionName = name
		} else {
			job.addPanel(ctx, d, result.Report.Faults, name)
		}
	}
	return job.writeFiles(ctx, c.figurePaths)
}

func printRows(rows []report.Row, asJSON, incomplete bool) error {
	if !asJSON {
		err := report.WriteTable(os.Stdout, rows)
		if err == nil && incomplete {
			_, err = fmt.Println("incomplete: interrupted before every construction had finished")
		}
		return err
	}
	list := make([]rowJSON, len(rows))
	for i, row := range rows {
		list[i] = newRowJSON(row)
		list[i].Incomplete = incomplete
	}
	return printJSON(list)
}

// plotFlags holds the output paths and the appearance of a comparison's plots.
type plotFlags struct {
	paths   []string
	against string

	style    model.Style
	options  figure.Options
	measure  report.Measure
	settings model.FigureSettings
}

func (f *plotFlags) register(command *cobra.Command) {
	addFlagGroup(command, figureHeading, func(flags *pflag.FlagSet) {
		flags.StringArrayVar(&f.paths, "plot", nil,
			"also plot volume against a measure, in this `FILE`: "+strings.Join(figure.FlatExtensions(), ", "))
		flags.StringVar(&f.against, "against", report.MeasureNames()[0],
			"the `MEASURE` of the plot: "+strings.Join(report.MeasureNames(), ", "))
	})
	registerCompletions(command, "against", report.MeasureNames())
}

// validate parses the flags and returns an error for an invalid one. The plot takes its appearance from outputs, which
// must be valid.
func (f *plotFlags) validate(outputs *outputFlags) (err error) {
	f.measure, err = report.FindMeasure(f.against)
	if err != nil {
		return fmt.Errorf("--against: %w", err)
	}
	view, _ := outputs.resolveView(&model.Drawing{})
	f.style, f.options = view.Style, outputs.options
	f.settings = model.FigureSettings{
		Width: view.Figure.Width, FontSize: view.Figure.FontSize, Serif: view.Figure.Serif,
	}
	for _, path := range f.paths {
		err = cmp.Or(err, figure.CheckFlat(path), figure.Check(path, f.options),
			figure.CheckSettings(path, f.settings))
	}
	return err
}

func (f *plotFlags) savePlots(ctx context.Context, rows []report.Row) error {
	for _, path := range f.paths {
		if len(rows) == 0 {
			return errors.New("no construction finished, so there is nothing to plot")
		}
		var chart *model.Chart
		if rows[0].Family == "" {
			chart = report.BuildPlot(rows, f.measure)
		} else {
			chart = report.BuildGrowthPlot(rows)
		}
		plot := figure.OfChart(chart, f.style, f.settings)
		if err := figure.Save(ctx, path, plot, f.options); err != nil {
			return err
		}
	}
	return nil
}
