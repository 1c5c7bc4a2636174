package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/ui/internal/report"
)

// readFlags holds the flags that control how the input is read.
type readFlags struct {
	formats.Options
	rejectDataLoss bool // Document.Lost is an error instead of a note
	fileGuard      fileGuard
}

func (f *readFlags) register(command *cobra.Command) {
	addFlagGroup(command, readingHeading, func(flags *pflag.FlagSet) {
		flags.StringVar(&f.Format, "format", "",
			"the `NAME` of the format, if it is not detected: "+strings.Join(formats.Names(), ", "))
		flags.IntVar(&f.GraphIndex, "graph", 0, "read graph `N`, from 1, of a file that holds several")
		flags.StringVar(&f.Encoding, "encoding", "", "the `NAME` of the text encoding, such as windows-1251")
		flags.StringVar(&f.Header, "header", "", "whether a table's first row is a header: `yes|no`")
		flags.StringVar(&f.Delimiter, "delimiter", "", "a table's delimiter: one character `C`, tab or space")
		flags.StringVar(&f.Columns, "columns", "", "a table's two columns of vertices, `A,B`, by name or from 1")
		flags.StringVar(&f.VerticesPath, "vertices", "",
			"a `FILE` with a table of the vertices' labels and attributes, joined by id")
	})
	command.Flags().Uint64Var(&f.Seed, "seed", report.DefaultSeed, "seed `N` for random families and searches")
	registerCompletions(command, "format", formats.Names())
	registerCompletions(command, "header", []string{"yes", "no"})
	command.ValidArgsFunction = completeInput
	f.fileGuard.install(command, &f.Options)
}

func (f *readFlags) openDocument(ctx context.Context, input string) (*formats.Document, error) {
	m := startProgressMeter("Reading " + input)
	f.OnProgress = m.updateFraction
	doc, err := formats.OpenContext(ctx, input, f.Options)
	m.close()
	if err != nil {
		return nil, err
	}
	for _, text := range doc.Notes {
		logf("note: %s", text)
	}
	return doc, nil
}

// openDrawing reads a drawing file, or a graph whose vertices all have coordinates.
func (f *readFlags) openDrawing(ctx context.Context, input string) (*model.Drawing, error) {
	errNoCoordinates := fmt.Errorf("%s: this is a graph without coordinates, not a drawing; "+
		"make one with 'grid3d draw %s -o FILE.json'", input, input)
	if f.VerticesPath == "" {
		f.CheckFamilySize = func(int, int) error { return errNoCoordinates }
	}
	doc, err := f.openDocument(ctx, input)
	switch {
	case err != nil:
		return nil, err
	case doc.Lost != "" && f.rejectDataLoss:
		return nil, doc.CheckLossless(input)
	case doc.Drawing != nil || doc.Points != nil:
		return doc.AsDrawing(), nil
	default:
		return nil, errNoCoordinates
	}
}

// addConstraintsFlag defines --constraints.
func addConstraintsFlag(command *cobra.Command, path *string) {
	command.Flags().StringVar(path, "constraints", "",
		"a `FILE` of constraints on the layout: lines of 'U before V', 'U V on page N' or 'V on track N'")
}

// readConstraints returns the constraints in the file at path, or none if path is "".
func (f *readFlags) readConstraints(
	path string, g *model.Graph, kinds ...model.LayoutKind,
) (model.LayoutConstraints, error) {
	if path == "" {
		return model.LayoutConstraints{}, nil
	}
	return f.ReadConstraints(path, g, kinds...)
}

// runFlags holds the flags common to all commands that run constructions.
type runFlags struct {
	readFlags
	pointsPath, decompositionPath string
	tracksPath                    string
	compact                       bool
	budget                        time.Duration
}

func (f *runFlags) register(command *cobra.Command, defaultDescription string) {
	f.readFlags.register(command)
	flags := command.Flags()
	flags.StringVar(&f.pointsPath, "points", "", "a `FILE` of points for the vertices: lines of 'id x y z' or 'x y z'")
	flags.StringVar(&f.decompositionPath, "decomposition", "",
		"a PACE .td `FILE` for the constructions that start from a path decomposition")
	flags.StringVar(&f.tracksPath, "tracks", "",
		"a `FILE` with a track layout: one track a line, ids from the bottom up")
	flags.BoolVar(&f.compact, "compact", false, "shrink the drawing, keeping its kind")
	addBudgetFlag(command, &f.budget, defaultDescription)
}

// addBudgetFlag defines --budget. defaultDescription is the help text for how long a search runs without it.
func addBudgetFlag(command *cobra.Command, budget *time.Duration, defaultDescription string) {
	command.Flags().DurationVar(budget, "budget", 0,
		"how long a search may run, such as 5s (default: "+defaultDescription+")")
	command.PreRunE = func(*cobra.Command, []string) error {
		if *budget < 0 {
			return errors.New("--budget must not be negative")
		}
		return nil
	}
}

func (f *runFlags) buildRunOptions(doc *formats.Document) (runOptions algos.Options, err error) {
	runOptions = algos.Options{Seed: f.Seed, Budget: f.budget, Points: doc.Points, Compact: f.compact}
	if f.pointsPath != "" {
		runOptions.Points, err = f.ReadPoints(f.pointsPath, doc.Graph)
		if err != nil {
			return runOptions, err
		}
	}
	if f.tracksPath != "" {
		runOptions.Tracks, err = f.ReadTracks(f.tracksPath, doc.Graph)
		if err != nil {
			return runOptions, err
		}
	}
	if f.decompositionPath != "" {
		runOptions.Decomposition, err = f.ReadDecomposition(f.decompositionPath, doc.Graph)
	}
	return runOptions, err
}

// constructionFlags holds the flags that select and configure one construction.
type constructionFlags struct {
	runFlags
	algorithm   string
	settingArgs []string
}

func (f *constructionFlags) register(command *cobra.Command) {
	f.runFlags.register(command, "a fixed amount of work")
	command.Flags().StringVarP(&f.algorithm, "algorithm", "a", "",
		"the `NAME` of a construction, from 'grid3d algorithms' (default "+algos.Default+")")
	command.Flags().StringArrayVar(&f.settingArgs, "set", nil, "set an option of the construction, as `KEY=VALUE`")
	registerCompletions(command, "algorithm", listConstructionCompletions())
	cobra.CheckErr(command.RegisterFlagCompletionFunc("set", f.completeSetting))
}

// resolveConstruction returns the selected construction and its settings. Without --algorithm, --points or --tracks
// selects the default construction for that input.
func (f *constructionFlags) resolveConstruction() (entry algos.Construction, settings map[string]string, err error) {
	switch {
	case f.algorithm != "":
		entry, err = algos.Find(f.algorithm)
	case f.pointsPath != "":
		entry, err = algos.Find(algos.DefaultForPoints())
	case f.tracksPath != "":
		entry, err = algos.Find(algos.DefaultForTracks())
	default:
		entry, err = algos.Find(algos.Default)
	}
	if err != nil {
		return entry, nil, err
	}
	if f.pointsPath != "" && !entry.UsesPoints {
		return entry, nil, fmt.Errorf("%s computes its own vertex positions, so it cannot use --points", entry.Name)
	}
	if f.tracksPath != "" && !entry.UsesTracks {
		return entry, nil, fmt.Errorf("%s takes no track layout, so it cannot use --tracks", entry.Name)
	}
	settings = map[string]string{}
	for _, setting := range f.settingArgs {
		key, value, ok := strings.Cut(setting, "=")
		if !ok {
			return entry, nil, fmt.Errorf("--set %s: expected KEY=VALUE", setting)
		}
		settings[key] = value
	}
	_, err = entry.Resolve(settings)
	return entry, settings, err
}

// keepsDrawing reports whether no flag selects or configures a construction, so that an input drawing is used as it is.
func (f *constructionFlags) keepsDrawing() bool {
	return f.algorithm == "" && f.pointsPath == "" && f.tracksPath == "" && f.decompositionPath == "" &&
		len(f.settingArgs) == 0
}
