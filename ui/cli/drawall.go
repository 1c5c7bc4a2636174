package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/pflag"

	"grid3d/algos"
	"grid3d/batch"
)

// singleGraphFlagNames are the flags of draw that refer to one graph or drawing, besides the figure flags.
var singleGraphFlagNames = []string{
	"graph", "points", "tracks", "decomposition", "constraints", "lesson", "step", "bare",
}

// drawAll implements draw --all.
func (c *drawCommand) drawAll(ctx context.Context, input string) error {
	entry, settings, err := c.resolveConstruction()
	c.flagSet.Visit(func(flag *pflag.Flag) {
		if slices.Contains(singleGraphFlagNames, flag.Name) ||
			slices.Contains(flag.Annotations[headingAnnotation], figureHeading) {
			err = fmt.Errorf("--%s applies to one drawing, so it cannot be combined with --all", flag.Name)
		}
	})
	if err != nil {
		return err
	}
	table, err := batch.Draw(entry.Name, algos.Options{
		Settings: settings, Seed: c.Seed, Budget: c.budget, Compact: c.compact,
	})
	if err != nil {
		return err
	}
	job := tableJob{tableFlags: c.buildTableFlags(), table: table, options: c.Options}
	if c.asGraph6 { // the output needs a graph even if it is refused
		job.options.CheckFamilySize = func(int, int) error { return nil }
	}
	job.appendText = (*batch.Row).AppendText
	if err := job.configureTable(table, input); err != nil {
		return err
	}
	return job.run(ctx, input)
}

// buildTableFlags returns the table's flags with the paths of -o.
func (c *drawCommand) buildTableFlags() tableFlags {
	flags := c.tableFlags
	flags.csvPaths = c.paths
	return flags
}
