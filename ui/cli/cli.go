// Package cli implements the command line: the root command, which opens the viewer, and the subcommands.
package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/internal/version"
	"grid3d/ui"
)

// The exit statuses.
const (
	statusSuccess       = 0
	statusFaults        = 1
	statusBadInput      = 2
	statusNotApplicable = 3
	statusInterrupted   = 130
)

// signalDebounce is the interval within which a second signal counts as a duplicate of the first: timeout(1) signals a
// process and then its process group.
const signalDebounce = 500 * time.Millisecond

// errFaults is returned by a command that has already reported the faults; Main maps it to statusFaults.
var errFaults = errors.New("the drawing has faults")

// ViewerFunc opens the window with options, and returns when the window is closed or ctx is cancelled.
type ViewerFunc func(ctx context.Context, options ui.Options) error

// Main runs the command in os.Args and returns the exit status.
func Main(viewer ViewerFunc) int {
	ctx, stopSignals := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stopSignals()
	// The first Ctrl-C cancels ctx; a second one terminates the process.
	context.AfterFunc(ctx, func() { time.AfterFunc(signalDebounce, stopSignals) })
	ctx, interrupt := context.WithCancel(ctx)
	defer interrupt()
	attachConsole(interrupt)

	root, stdout := NewRootCommand(viewer), &errorRecorder{Writer: os.Stdout}
	root.SetOut(stdout)
	switch err := root.ExecuteContext(ctx); {
	case err == nil && stdout.err != nil:
		printError(stdout.err)
		return statusBadInput
	case err == nil:
		return statusSuccess
	case errors.Is(err, errFaults):
		return statusFaults
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "grid3d: interrupted")
		return statusInterrupted
	default:
		printError(err)
		if algos.AsRefusal(err) != nil {
			return statusNotApplicable
		}
		return statusBadInput
	}
}

// errorRecorder keeps the first error of its Writer, because cobra ignores those of printing help.
type errorRecorder struct {
	io.Writer
	err error
}

func (w *errorRecorder) Write(data []byte) (int, error) {
	n, err := w.Writer.Write(data)
	w.err = cmp.Or(w.err, err)
	return n, err
}

// NewRootCommand returns the command that calls viewer, with all subcommands added.
func NewRootCommand(viewer ViewerFunc) *cobra.Command {
	root := newViewCommand(viewer)
	root.Version, root.SilenceErrors, root.SilenceUsage = formatVersion(), true, true
	root.SetVersionTemplate("grid3d {{.Version}}\n")
	root.SetFlagErrorFunc(newUsageError)
	root.AddCommand(newDrawCommand(), newVerifyCommand(), newExportCommand(),
		newInfoCommand(), newCompareCommand(), newCNFCommand(), newAlgorithmsCommand())
	configureHelp(root)
	return root
}

// formatVersion returns version.Number, followed in a development build by its commit, if the build recorded one.
func formatVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasSuffix(version.Number, "-dev") {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return fmt.Sprintf("%s+%.8s", version.Number, setting.Value)
			}
		}
	}
	return version.Number
}

func newUsageError(command *cobra.Command, err error) error {
	return fmt.Errorf("%w\nusage: %s\nsee '%s --help'", err, command.UseLine(), command.CommandPath())
}

// requireOneInput is the cobra.PositionalArgs validator of a command that takes exactly one input.
func requireOneInput(command *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return newUsageError(command, errors.New("missing input argument"))
	case len(args) == 1:
		return nil
	case command.Flags().Changed("output"):
		return newUsageError(command,
			fmt.Errorf("expected 1 input, got %d; each output needs its own -o", len(args)))
	default:
		return newUsageError(command, fmt.Errorf("expected 1 input, got %d", len(args)))
	}
}

// printJSON writes a command's result to standard output.
func printJSON[T verifyJSON | verifyLinksJSON | json.RawMessage | []rowJSON | []algorithmJSON](result T) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(result)
}

func logf(format string, args ...any) { fmt.Fprintf(os.Stderr, format+"\n", args...) }

func newViewCommand(viewer ViewerFunc) *cobra.Command {
	var flags constructionFlags
	command := &cobra.Command{
		Use:   "grid3d [INPUT]",
		Short: "Crossing-free drawings of graphs on the 3D integer grid",
		Long: "grid3d draws graphs on the 3D integer grid without crossings.\n" +
			"Without a subcommand it opens the viewer, on INPUT or on an example.\n\n" + inputHelp,
		Example: "  grid3d gen:grid:5x5 -a wrap\n  grid3d draw graph.gml --compact -o figure.pdf",
		Args: func(command *cobra.Command, args []string) error {
			if len(args) > 1 {
				return newUsageError(command, fmt.Errorf("%q is not a subcommand, and the viewer takes one input%s",
					args[0], suggestSubcommand(command, args[0])))
			}
			return nil
		},
		RunE: func(command *cobra.Command, args []string) error {
			options, err := flags.buildViewerOptions(args)
			if err != nil {
				return err
			}
			if input := options.Input; input != "-" && !strings.HasPrefix(input, formats.FamilyPrefix) {
				if _, err := os.Stat(input); err != nil {
					return fmt.Errorf("%s: no such file or subcommand%s", input, suggestSubcommand(command, input))
				}
			}
			return viewer(command.Context(), options)
		},
		SuggestionsMinimumDistance: 2,
	}
	flags.register(command)
	return command
}

func suggestSubcommand(command *cobra.Command, name string) string {
	if suggestions := command.SuggestionsFor(name); len(suggestions) > 0 {
		return "; did you mean " + suggestions[0] + "?"
	}
	return ""
}

// buildViewerOptions returns the viewer's start-up options. If args is empty, the input is the construction's first
// example.
func (f *constructionFlags) buildViewerOptions(args []string) (ui.Options, error) {
	entry, settings, err := f.resolveConstruction()
	if err != nil {
		return ui.Options{}, err
	}
	options := ui.Options{
		ReadOptions: f.Options, PointsPath: f.pointsPath, DecompositionPath: f.decompositionPath,
		TracksPath:   f.tracksPath,
		Construction: entry.Name, Settings: settings, Seed: f.Seed, Budget: f.budget, Compact: f.compact,
	}
	if len(args) == 0 {
		options.Input = entry.Examples[0].Input
		if len(settings) == 0 {
			options.Settings = entry.Examples[0].Settings
		}
		return options, nil
	}
	options.Input = args[0]
	if f.keepsDrawing() {
		options.Construction = ""
	}
	return options, nil
}

const (
	helpWidth = 110
	inputHelp = "INPUT is a file, - for standard input, or a family such as gen:grid:5x5; see 'grid3d help families'."

	headingAnnotation = "heading" // key of the flag annotation that holds the heading of its help group
	readingHeading    = "Reading the input"
	figureHeading     = "Figures"
	tableHeading      = "Tables of graphs"
)

// configureHelp adds the help topic "families", and makes usage list each command's own flags before the shared groups.
func configureHelp(root *cobra.Command) {
	var families strings.Builder
	families.WriteString("These graphs can stand wherever a file can. --seed chooses among the random ones.\n")
	for _, family := range formats.Families() {
		fmt.Fprintf(&families, "\n  %-30s %s", family.Syntax, family.Description)
	}
	root.AddCommand(&cobra.Command{
		Use: "families", Short: "The built-in graphs, such as gen:complete:6", Long: families.String(),
	})

	cobra.AddTemplateFunc("groupedFlags", formatFlagGroups)
	root.SetUsageTemplate(
		strings.Replace(root.UsageTemplate(), ".LocalFlags.FlagUsages", "groupedFlags .LocalFlags", 1))
}

// addFlagGroup adds the flags that add defines to command, to be listed under heading in its help.
func addFlagGroup(command *cobra.Command, heading string, add func(*pflag.FlagSet)) {
	flags := pflag.NewFlagSet(heading, pflag.ContinueOnError)
	add(flags)
	flags.VisitAll(func(flag *pflag.Flag) { flag.Annotations = map[string][]string{headingAnnotation: {heading}} })
	command.Flags().AddFlagSet(flags)
}

func formatFlagGroups(allFlags *pflag.FlagSet) string {
	var text string
	for _, heading := range [][]string{nil, {tableHeading}, {figureHeading}, {readingHeading}} {
		group := pflag.NewFlagSet("", pflag.ContinueOnError)
		allFlags.VisitAll(func(flag *pflag.Flag) {
			if slices.Equal(flag.Annotations[headingAnnotation], heading) {
				group.AddFlag(flag)
			}
		})
		if heading != nil && group.HasFlags() {
			text += "\n" + heading[0] + ":\n"
		}
		text += group.FlagUsagesWrapped(helpWidth)
	}
	return text
}

func registerCompletions(command *cobra.Command, flag string, values []string) {
	completionFunc := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, completionFunc))
}

func listConstructionCompletions() (names []string) {
	for _, entry := range algos.Constructions() {
		names = append(names, cobra.CompletionWithDesc(entry.Name, entry.Title))
	}
	return names
}

// completeInput completes graph family names if prefix starts with "gen:", and file names otherwise.
func completeInput(_ *cobra.Command, _ []string, prefix string) (families []string, _ cobra.ShellCompDirective) {
	if !strings.HasPrefix(prefix, formats.FamilyPrefix) {
		return nil, cobra.ShellCompDirectiveDefault
	}
	for _, family := range formats.Families() {
		completion := formats.FamilyPrefix + family.Name
		if completion != family.Syntax {
			completion += ":"
		}
		families = append(families, cobra.CompletionWithDesc(completion, family.Syntax+", "+family.Description))
	}
	return families, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

// completeSetting completes the KEY=VALUE options of the construction that the preceding flags select.
func (f *constructionFlags) completeSetting(
	*cobra.Command, []string, string,
) (settings []string, _ cobra.ShellCompDirective) {
	entry, _, _ := f.resolveConstruction() // an unknown construction has no options
	for _, option := range entry.Options {
		values := option.Choices
		if option.Kind == algos.SwitchOption {
			values = []string{"true", "false"}
		} else if values == nil {
			values = []string{""}
		}
		for _, value := range values {
			settings = append(settings, cobra.CompletionWithDesc(option.Key+"="+value, option.Title))
		}
	}
	return settings, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
