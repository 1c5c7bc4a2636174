package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/formats"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene/figure"
	"grid3d/ui/internal/report"
)

type drawCommand struct {
	constructionFlags
	outputFlags
	tableFlags
	lessonPath      string
	step            int
	bare            bool
	constraintsPath string
}

func newDrawCommand() *cobra.Command {
	var c drawCommand
	command := &cobra.Command{
		Use:   "draw INPUT",
		Short: "Draw a graph and verify the drawing",
		Long: "Draw a graph and verify the drawing. Without -o the drawing goes to standard output as JSON.\n" +
			"With --compact and no construction, a drawing file is shrunk as it is.\n" +
			"With --links or --knot and no construction, it is searched as it is.\n" +
			"With either, --lesson is on the link or knot.\n" +
			"Ctrl-C during a search writes the best drawing so far.\n\n" + inputHelp,
		Example: "  grid3d draw gen:complete:6 -o k6.json -o k6.pdf\n" +
			"  grid3d draw graph.dot -a smallest --budget 10s -o small.svg\n" +
			"  grid3d draw gen:grid:5x5 -a wrap --lesson wrap.pdf\n" +
			"  grid3d draw gen:complete:6 --links -o link.pdf --lesson why.pdf\n" +
			"  geng -c 7 | grid3d draw - --all -a smallest -o table.csv",
		Args: requireOneInput,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command, args[0]) },
	}
	c.constructionFlags.register(command)
	addConstraintsFlag(command, &c.constraintsPath)
	c.outputFlags.register(command, &c.fileGuard)
	c.registerTableFlags(command, "draw")
	c.fileGuard.keepsDrawing, c.fileGuard.writesStdout = c.keepsInputDrawing, c.defaultsToStdout
	command.Flags().StringVar(&c.lessonPath, "lesson", "",
		"write the construction's lesson to this `FILE`: .pdf, .gif, .html, or numbered .png frames")
	command.Flags().IntVar(&c.step, "step", 0, "make the figures show step `N` of the lesson")
	command.Flags().BoolVar(&c.bare, "bare", false, "leave out the title, caption and chart of --step and --lesson")
	return command
}

// keepsInputDrawing reports whether an input drawing is compacted or searched for links, instead of being redrawn.
func (c *drawCommand) keepsInputDrawing() bool {
	return !c.isTableRequested() && c.keepsDrawing() &&
		(c.isLinkSearchRequested() || c.compact && c.lessonPath == "" && c.step == 0)
}

func (c *drawCommand) defaultsToStdout() bool {
	return len(c.paths) == 0 && c.lessonPath == "" || c.asJSON || c.asGraph6
}

func (c *drawCommand) run(command *cobra.Command, input string) error {
	ctx := command.Context()
	if c.isTableRequested() {
		return c.drawAll(ctx, input)
	} else if c.asJSON || len(c.fields) > 0 {
		return errors.New("--json and --fields describe the rows of --all; without -o a drawing is written as JSON")
	}
	entry, settings, err := c.resolveConstruction()
	err = errors.Join(err, c.validate(), c.validateLessonFlags())
	if err != nil {
		return err
	}
	if c.constraintsPath != "" && entry.LayoutKind == "" {
		return fmt.Errorf("%s cannot use --constraints; choose -a %s, %s or %s", entry.Name,
			algos.DefaultForLayout(model.TrackKind), algos.DefaultForLayout(model.StackKind),
			algos.DefaultForLayout(model.QueueKind))
	}
	c.CheckFamilySize = func(n, m int) error { return entry.CheckSize(n, m, settings) }
	doc, err := c.openDocument(ctx, input)
	if algos.AsRefusal(err) != nil {
		return wrapRefusal(err, entry, input, nil)
	} else if err != nil {
		return err
	}
	if err := c.validateAgainstInput(ctx, doc, input); err != nil {
		return err
	}
	runOptions, err := c.buildRunOptions(doc)
	if err != nil {
		return err
	}
	runOptions.Settings = settings
	runOptions.Constraints, err = c.readConstraints(c.constraintsPath, doc.Graph, entry.LayoutKind)
	if err != nil {
		return err
	}
	if doc.Drawing != nil && doc.Drawing.Algorithm == entry.Name {
		runOptions.Previous = doc.Drawing
	}
	if doc.Drawing != nil && c.keepsInputDrawing() && c.compact {
		return c.compactInputDrawing(ctx, doc, runOptions)
	}
	if doc.Drawing != nil && c.keepsInputDrawing() {
		return c.searchInputDrawing(ctx, doc.Drawing)
	}
	if doc.Drawing != nil && c.keepsDrawing() {
		logf("note: the graph of this drawing is drawn afresh; 'grid3d export' makes figures of the drawing as it is")
	}

	m := startProgressMeter("Drawing with " + entry.Name)
	runOptions.OnProgress = m.update
	result, err := algos.Run(ctx, entry.Name, doc.Graph, runOptions)
	m.close()
	if algos.AsRefusal(err) != nil {
		return wrapRefusal(err, entry, input, listApplicable(ctx, doc.Graph, runOptions))
	}
	if err != nil {
		return err
	}
	if err := logResult(result); err != nil {
		return err
	}
	suggestCommunities(ctx, entry.Name, settings, doc.Graph)
	return c.writeOutputs(detachIfCancelled(ctx), result, inheritPresentation(result.Drawing, doc.Drawing))
}

// logResult prints the summary and the notes of result. It returns errFaults if the drawing must not be written.
func logResult(result *algos.Result) error {
	name := result.Construction.Name
	logSummary(name, result.Verified, append(report.ListBoxFacts(result), result.Facts...))
	for _, text := range result.Notes {
		logf("note: %s", text)
	}
	if result.HasUnexpectedFaults() {
		logf("grid3d: %s produced faults that it does not allow, so nothing was written; this is a bug", name)
		return errFaults
	}
	return nil
}

// inheritPresentation returns a copy of the new drawing d with the annotations and the view of input, which may be
// nil. The camera's pose and frame apply only to the coordinates of input, and are reset.
func inheritPresentation(d, input *model.Drawing) *model.Drawing {
	if input == nil {
		return d
	}
	d = new(*d)
	d.Annotations = input.Annotations
	if input.View != nil {
		d.View = new(*input.View)
		d.View.Camera = model.Camera{Orthographic: input.View.Camera.Orthographic}
		d.View.Figure.AsOnScreen, d.View.Figure.Aspect = false, 0
		d.View.Figure.TrackLayout = d.View.Figure.TrackLayout && d.TrackChart() != nil
	}
	return d
}

// validateAgainstInput rejects unknown element names, and outputs that conflict with the saved view of doc, before the
// construction runs.
func (c *drawCommand) validateAgainstInput(ctx context.Context, doc *formats.Document, input string) error {
	placeholder := c.newPlaceholderIfNeeded(doc.Graph)
	if doc.Drawing != nil {
		if err := c.resolveBesidePaths(doc.Drawing, input); err != nil {
			return err
		}
		placeholder.Tracks, placeholder.View = doc.Drawing.Tracks, doc.Drawing.View
	}
	view, _ := c.resolveView(placeholder)
	return cmp.Or(c.validateNames(nameResolver{c.attachCommunities(ctx, placeholder), true}), c.validateView(view))
}

// detachIfCancelled returns ctx, or a context without cancellation if ctx is cancelled, so that the result of an
// interrupted search can still be written.
func detachIfCancelled(ctx context.Context) context.Context {
	if ctx.Err() == nil {
		return ctx
	}
	logf("note: stopped; this is the best so far")
	return context.WithoutCancel(ctx)
}

func (c *drawCommand) compactInputDrawing(ctx context.Context, doc *formats.Document, runOptions algos.Options) error {
	m := startProgressMeter("Compacting")
	runOptions.OnProgress = m.update
	verified, err := algos.Compact(ctx, doc.Drawing, runOptions)
	m.close()
	if err != nil {
		return err
	}
	logSummary("compacted", verified, report.ListBoxFacts(&algos.Result{Verified: verified, Original: doc.Drawing}))
	err = c.writeOutputs(detachIfCancelled(ctx), &algos.Result{Verified: verified}, verified.Drawing)
	if err != nil || verified.Report.OK() {
		return err
	}
	return errFaults
}

// searchInputDrawing verifies drawing and writes the outputs with its links highlighted, without changing its geometry.
func (c *drawCommand) searchInputDrawing(ctx context.Context, drawing *model.Drawing) error {
	m := startProgressMeter("Verifying")
	verification, err := verify.Check(ctx, drawing, verify.Options{OnProgress: m.updateFraction})
	m.close()
	if err != nil {
		return err
	}
	verified := algos.Verified{Drawing: drawing, Report: verification, Measures: verify.Measure(drawing)}
	logSummary("as given", verified, nil)
	return c.writeOutputs(ctx, &algos.Result{Verified: verified}, drawing)
}

// wrapRefusal wraps the refusal err with a hint that lists up to maxListedNames of the applicable constructions in
// names.
func wrapRefusal(err error, entry algos.Construction, input string, names []string) error {
	refusal, hint := algos.AsRefusal(err), ""
	if refusal.Alternative != "" {
		hint = "\ntry -a " + refusal.Alternative
	}
	const maxListedNames = 5
	// entry may have passed its precondition and refused while running.
	names = slices.DeleteFunc(names, func(name string) bool { return name == entry.Name })
	if omittedCount := len(names) - maxListedNames; omittedCount > 0 {
		names = append(names[:maxListedNames], fmt.Sprintf("%d more, which 'grid3d info' lists", omittedCount))
	}
	if len(names) > 0 {
		hint += "\nthese apply: " + english.JoinWords(names, "and")
	}
	return fmt.Errorf("%s does not apply to %s: %w%s", entry.Name, input, err, hint)
}

// listApplicable returns the names of the constructions that accept g with their default settings, or none if ctx is
// cancelled.
func listApplicable(ctx context.Context, g *model.Graph, options algos.Options) []string {
	refusals, err := algos.Refusals(ctx, g, options)
	return slices.DeleteFunc(algos.Names(), func(name string) bool { return err != nil || refusals[name] != nil })
}

func logSummary(name string, v algos.Verified, facts []algos.Fact) {
	logf("%s: %s in %s, %s", name, english.FormatGraphSize(len(v.Drawing.Vertices), len(v.Drawing.Edges)),
		english.FormatSizeWithVolume(v.Measures.Box), report.FormatVerdict(v.Report))
	for _, fact := range facts {
		logf("  %s: %s", fact.Name, fact.Value)
	}
}

// writeOutputs writes the lesson and the output files. drawing is result.Drawing with its annotations and view.
func (c *drawCommand) writeOutputs(ctx context.Context, result *algos.Result, drawing *model.Drawing) error {
	job := c.newOutputJob(ctx, drawing, result.Report.Faults)
	job.linkOptions = algos.LinkOptions{Budget: c.budget, Seed: c.Seed, Report: result.Report}
	if c.lessonPath != "" || c.step != 0 {
		if err := c.writeLesson(ctx, result, job); err != nil {
			return err
		}
	}
	if c.defaultsToStdout() {
		c.paths = []string{"-"}
	}
	return job.writeFiles(ctx, c.paths)
}

// validateLessonFlags rejects an invalid --lesson or --step. It is called before the input is read.
func (c *drawCommand) validateLessonFlags() error {
	hasFigure := slices.ContainsFunc(c.paths, isFigurePath)
	view, _ := c.resolveView(&model.Drawing{})
	switch hasStep := c.flagSet.Changed("step"); {
	case hasStep && c.step < 1:
		return fmt.Errorf("--step %d: the steps are numbered from 1", c.step)
	case hasStep && !hasFigure:
		return fmt.Errorf("--step %d: requires a figure output, such as -o step.svg", c.step)
	case c.around != "" && (hasStep || c.lessonPath != ""):
		return fmt.Errorf("--around %s: cannot be combined with --lesson or --step, which show the whole graph",
			c.around)
	case hasStep && (view.Figure.Panels.Beside[0] != "" || view.Figure.AsOnScreen || view.Figure.TrackLayout):
		return fmt.Errorf("--step %d: cannot be combined with a zoomed view, --track-layout or --beside", c.step)
	case c.bare && !hasStep && c.lessonPath == "":
		return errors.New("--bare: requires --step or --lesson")
	case c.lessonPath == "":
		return nil
	case !slices.Contains(figure.LessonExtensions(), strings.ToLower(filepath.Ext(c.lessonPath))):
		return fmt.Errorf("--lesson %s: the file extension must be %s", c.lessonPath,
			english.JoinWords(figure.LessonExtensions(), "or"))
	default:
		return figure.CheckLesson(c.lessonPath, 1, c.options)
	}
}

// writeLesson writes the --lesson file, and sets the figure of job to the step that --step selects.
func (c *drawCommand) writeLesson(ctx context.Context, result *algos.Result, job *outputJob) error {
	if err := job.validate(); err != nil {
		return err
	}
	if err := job.highlightLinks(ctx); err != nil {
		return err
	}
	buildLesson := result.Lesson
	if job.linkResult != nil {
		buildLesson = func(ctx context.Context) ([]algos.VerifiedStep, error) {
			return job.linkResult.BuildLesson(ctx, result.Drawing)
		}
	}
	m := startProgressMeter("Making the lesson")
	defer m.close()
	steps, err := buildLesson(ctx)
	if err != nil {
		return err
	}
	if c.step > len(steps) {
		return fmt.Errorf("--step %d: this lesson has steps 1 to %d", c.step, len(steps))
	}
	job.buildFigure(ctx)
	view, options := job.view, c.options
	// A step has no frame, panels or track layout.
	view.Figure.Panels, view.Figure.AsOnScreen, view.Figure.TrackLayout = model.PanelSettings{}, false, false
	if !c.flagSet.Changed("labels") {
		view.Show.Labels = view.Show.Labels || len(result.Drawing.Vertices) <= report.MaxLabelledLessonVertices
	}
	for i := range steps {
		if job.linkResult == nil { // a link or knot lesson has its own highlights
			steps[i].Drawing = new(*steps[i].Drawing)
			steps[i].Drawing.Annotations = job.drawing.Annotations
		}
	}
	figures := figure.OfLesson(steps, view)
	panels := make([]figure.Panel, len(figures))
	for i, step := range figures {
		job.applyLegendFlag(step.Scene)
		panels[i].Scene = step.Scene
		if c.bare {
			figures[i] = step.Bare()
		}
	}
	if c.step != 0 {
		job.figure, job.showsStep = &figures[c.step-1], true
	}
	if c.lessonPath == "" {
		return nil
	}
	if err := c.fileGuard.checkOutputs(ctx, c.flagSet, len(steps)); err != nil {
		return err
	}
	options.OnProgress = m.updateFraction
	options.OnOmittedLabels = newOmittedLabelsLogger(c.lessonPath)
	if err := figure.SaveLesson(ctx, c.lessonPath, figures, options); err != nil {
		return err
	}
	warnMissingGlyphs(c.lessonPath, panels...)
	return nil
}
