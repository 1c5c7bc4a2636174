package cli

import (
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"grid3d/batch"
	"grid3d/model"
)

var layoutKinds = []model.LayoutKind{model.TrackKind, model.StackKind, model.QueueKind}

// exactFlags holds the flags of info's exact searches.
type exactFlags struct {
	exact           []string
	budget          time.Duration
	constraintsPath string
	constraints     model.LayoutConstraints // read from constraintsPath
}

func (f *exactFlags) registerExactFlags(command *cobra.Command) {
	command.Flags().StringSliceVar(&f.exact, "exact", nil,
		"search for the exact value: `"+strings.Join(batch.ExactFields(), "|")+"`")
	registerCompletions(command, "exact", batch.ExactFields())
	addBudgetFlag(command, &f.budget, "until it has a proof, or at most a minute")
	addConstraintsFlag(command, &f.constraintsPath)
}

// listLayoutKinds returns the kinds of layout that --exact names.
func (f *exactFlags) listLayoutKinds() []model.LayoutKind {
	return slices.DeleteFunc(slices.Clone(layoutKinds), func(kind model.LayoutKind) bool {
		return !slices.Contains(f.exact, string(kind))
	})
}
