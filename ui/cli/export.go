package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"grid3d/ui/internal/report"
)

func newExportCommand() *cobra.Command {
	var inputFlags readFlags
	var outputs outputFlags
	command := &cobra.Command{
		Use:   "export DRAWING -o FILE [-o FILE]...",
		Short: "Make figures of a drawing",
		Long: "Make figures of a drawing, with its saved camera, style and switches unless flags say otherwise.\n" +
			"Switch something off with =false, as in --rods=false. Faults are marked.",
		Example: "  grid3d export fig.json -o fig.pdf -o fig.png --labels --style greyscale\n" +
			"  grid3d export fig.json -o fig.tex --style ink --width 8.5cm --font-size 9pt --highlight a--b--c",
		Args: requireOneInput,
		RunE: func(command *cobra.Command, args []string) error {
			ctx := command.Context()
			if len(outputs.paths) == 0 {
				return newUsageError(command, errors.New("missing output file: -o FILE is required"))
			}
			if err := outputs.validate(); err != nil {
				return err
			}
			d, verification, err := openAndVerify(ctx, &inputFlags, args[0], 0)
			if err != nil {
				return err
			}
			if err := outputs.resolveBesidePaths(d, args[0]); err != nil {
				return err
			}
			if !verification.OK() {
				logf("note: %s has %s", args[0], report.FormatVerdict(verification))
			}
			return outputs.newOutputJob(ctx, d, verification.Faults).writeFiles(ctx, outputs.paths)
		},
	}
	inputFlags.register(command)
	outputs.register(command, &inputFlags.fileGuard)
	inputFlags.fileGuard.keepsDrawing = func() bool { return true }
	inputFlags.fileGuard.writesStdout = func() bool { return false }
	return command
}
