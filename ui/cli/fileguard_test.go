package cli

import (
	"slices"
	"testing"

	"github.com/spf13/pflag"
)

func TestFileGuardChecksEveryFileFlag(t *testing.T) {
	root := NewRootCommand(nil)
	for _, command := range append(root.Commands(), root) {
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			isChecked := command.PersistentPreRunE != nil &&
				slices.Contains(slices.Concat(inputFlagNames, outputFlagNames), flag.Name)
			if argument, _ := pflag.UnquoteUsage(flag); (argument == "FILE") != isChecked {
				t.Errorf("%s --%s: argument %q, isChecked = %t", command.Name(), flag.Name, argument, isChecked)
			}
		})
	}
}
