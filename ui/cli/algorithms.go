package cli

import (
	"bufio"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"grid3d/algos"
)

type optionJSON struct {
	Key     string           `json:"key"`
	Kind    algos.OptionKind `json:"kind"`
	Default string           `json:"default"`
	Choices []string         `json:"choices,omitempty"`
	Help    string           `json:"help"`
}

type algorithmJSON struct {
	Name            string       `json:"name"`
	Title           string       `json:"title"`
	Group           string       `json:"group"`
	Summary         string       `json:"summary"`
	Citation        string       `json:"citation"`
	Precondition    string       `json:"precondition"`
	Bound           string       `json:"bound"`
	AllowsCrossings bool         `json:"allows_crossings"`
	Options         []optionJSON `json:"options"`
}

func newAlgorithmsCommand() *cobra.Command {
	var asJSON, long bool
	command := &cobra.Command{
		Use:       "algorithms [NAME]...",
		Short:     "List the constructions, or describe some",
		Long:      "List the constructions by group, or describe the named ones with their options.",
		Example:   "  grid3d algorithms\n  grid3d algorithms pathwidth",
		ValidArgs: listConstructionCompletions(),
		RunE: func(_ *cobra.Command, names []string) (err error) {
			entries := make([]algos.Construction, len(names))
			for i, name := range names {
				entries[i], err = algos.Find(name)
				if err != nil {
					return err
				}
			}
			switch {
			case asJSON && len(names) == 0:
				return printJSON(newAlgorithmsJSON(algos.Constructions()))
			case asJSON:
				return printJSON(newAlgorithmsJSON(entries))
			case long && len(names) == 0:
				return printAlgorithmDetails(algos.Constructions())
			case len(names) == 0:
				return printAlgorithmNames()
			default:
				return printAlgorithmDetails(entries)
			}
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "write the list as JSON")
	command.Flags().BoolVar(&long, "long", false, "describe every construction in full")
	return command
}

func newAlgorithmsJSON(entries []algos.Construction) (list []algorithmJSON) {
	for _, e := range entries {
		options := make([]optionJSON, len(e.Options))
		for i, o := range e.Options {
			options[i] = optionJSON{o.Key, o.Kind, o.Default, o.Choices, o.Help}
		}
		list = append(list, algorithmJSON{
			e.Name, e.Title, e.Group, e.Summary, e.Citation, e.Class, e.Bound, e.AllowsFaults, options,
		})
	}
	return list
}

// printAlgorithmNames prints the constructions' names by group, so that the list fits on one screen.
func printAlgorithmNames() error {
	const width, indent = 78, 25
	out := bufio.NewWriter(os.Stdout)
	group, column := "", 0
	for _, e := range algos.Constructions() {
		heading := ""
		if e.Group != group {
			group, heading = e.Group, e.Group+":"
		}
		if heading != "" || column+len(e.Name) > width {
			if column > 0 {
				fmt.Fprintln(out)
			}
			column, _ = fmt.Fprintf(out, "%-*s", indent-2, heading)
		}
		byteCount, _ := fmt.Fprint(out, "  ", e.Name)
		column += byteCount
	}
	fmt.Fprintln(out, "\n\n'grid3d algorithms NAME' describes one, with its options; --long describes all.")
	return out.Flush()
}

func formatOption(o algos.Option) string {
	if o.Default == "" {
		return fmt.Sprintf("--set %s=… (%s)", o.Key, o.Values)
	}
	return fmt.Sprintf("--set %s=%s (%s)", o.Key, o.Default, o.Values)
}

func printAlgorithmDetails(entries []algos.Construction) error {
	out := bufio.NewWriter(os.Stdout)
	for i, e := range entries {
		if i > 0 {
			fmt.Fprintln(out)
		}
		fmt.Fprintf(out, "%s: %s\n  %s\n  draws: %s\n  bound: %s\n  source: %s\n",
			e.Name, e.Title, e.Summary, e.Class, e.Bound, e.Citation)
		for _, o := range e.Options {
			fmt.Fprintf(out, "  %s\n      %s\n", formatOption(o), o.Help)
		}
		example := e.Examples[0]
		fmt.Fprintf(out, "  try: grid3d %s -a %s", example.Input, e.Name)
		for _, key := range slices.Sorted(maps.Keys(example.Settings)) {
			fmt.Fprintf(out, " --set %s=%s", key, example.Settings[key])
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}
