package cli

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"grid3d/formats"
	"grid3d/internal/atomicfile"
	"grid3d/scene/figure"
)

// The flags that name files. A test fails if a flag with a FILE argument is in neither list.
var (
	inputFlagNames = []string{
		"vertices", "points", "tracks", "decomposition", "beside", "of", "constraints", "solution",
	}
	outputFlagNames = []string{"output", "lesson", "plot", "figure"}
)

// fileRef is a file that a command reads or writes.
type fileRef struct {
	path        string
	description string // for messages, such as "--points p.txt"
	identity    atomicfile.Identity
}

func newInputRef(description, path string) fileRef {
	ref := fileRef{path: path, description: description + " " + path}
	if path == "-" {
		ref.description, ref.identity = "standard input", atomicfile.IdentifyFile(os.Stdin)
	} else if identity := atomicfile.IdentifyPath(path); identity.Exists() {
		ref.identity = identity
	}
	return ref
}

func (r fileRef) isSameFile(other fileRef) bool { return r.identity.Equal(other.identity) }

// fileGuard prevents the outputs of a command from overwriting its inputs or each other.
type fileGuard struct {
	// keepsDrawing reports whether the command writes the drawing of its input, not a new one. nil means false.
	keepsDrawing func() bool
	// writesStdout reports whether the command writes to standard output without "-o -". nil means true.
	writesStdout func() bool

	readOptions *formats.Options
	input       fileRef
	outputs     []fileRef
	rewritePath string // the output that rewrites the input in place, or ""
}

// install makes command run checkFiles before its RunE. readOptions holds the options for reading its input.
func (g *fileGuard) install(command *cobra.Command, readOptions *formats.Options) {
	g.readOptions = readOptions
	command.PersistentPreRunE = func(running *cobra.Command, args []string) error {
		if running != command { // a subcommand without an input inherits the hook of the root
			return nil
		}
		return g.checkFiles(command.Context(), command.Flags(), args)
	}
}

func (g *fileGuard) checkFiles(ctx context.Context, flags *pflag.FlagSet, args []string) error {
	if len(args) > 0 && !strings.HasPrefix(args[0], formats.FamilyPrefix) {
		g.input = newInputRef("the input", args[0])
	}
	return g.checkOutputs(ctx, flags, 1)
}

// checkOutputs checks the outputs that flags name, for a lesson of stepCount steps. A lesson's frames are known only
// once it is built, so a command that writes one calls checkOutputs again then.
func (g *fileGuard) checkOutputs(ctx context.Context, flags *pflag.FlagSet, stepCount int) error {
	g.outputs = listOutputs(flags, g.writesStdout == nil || g.writesStdout(), stepCount)
	for i, output := range g.outputs {
		if j := slices.IndexFunc(g.outputs[:i], output.isSameFile); j >= 0 {
			return fmt.Errorf("%s and %s are the same file", g.outputs[j].description, output.description)
		}
		if output.isSameFile(g.input) {
			if err := g.checkRewrite(ctx, output); err != nil {
				return err
			}
			g.rewritePath = output.path
		}
		if err := atomicfile.ValidateOutputPath(output.path); output.path != "-" && err != nil {
			return err
		}
	}
	for _, name := range inputFlagNames {
		for _, path := range getFlagValues(flags, name) {
			if err := g.checkSidecar(name, path); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkRewrite rejects output, which is the input file, unless it is a drawing that is rewritten without loss.
func (g *fileGuard) checkRewrite(ctx context.Context, output fileRef) error {
	if g.keepsDrawing == nil || !g.keepsDrawing() || output.path == "-" {
		return newOverwriteError(output, g.input)
	}
	if err := formats.CheckRewrite(ctx, output.path, *g.readOptions); err != nil {
		return fmt.Errorf("%w\nit cannot be rewritten without loss: %w", newOverwriteError(output, g.input), err)
	}
	return nil
}

// checkSidecar rejects an output that is the additional input at path, the value of the flag flagName.
func (g *fileGuard) checkSidecar(flagName, path string) error {
	sidecar := newInputRef("--"+flagName, path)
	i := slices.IndexFunc(g.outputs, sidecar.isSameFile)
	if i < 0 || g.outputs[i].path == g.rewritePath {
		return nil
	}
	return newOverwriteError(g.outputs[i], sidecar)
}

func newOverwriteError(output, input fileRef) error {
	return fmt.Errorf("%s would overwrite %s; choose another output file", output.description, input.description)
}

// listOutputs returns every file that flags make a command write, including companion files such as the .mtl of an
// .obj, and the frames of a lesson of stepCount steps.
func listOutputs(flags *pflag.FlagSet, writesStdout bool, stepCount int) (outputs []fileRef) {
	stdout := fileRef{"-", "standard output", atomicfile.IdentifyFile(os.Stdout)}
	if writesStdout {
		outputs = append(outputs, stdout)
	}
	for _, name := range outputFlagNames {
		for _, path := range getFlagValues(flags, name) {
			if path == "-" {
				outputs = append(outputs, stdout)
				continue
			}
			files := figure.Files(path)
			if name == "lesson" {
				files = figure.LessonFiles(path, stepCount)
			}
			for _, file := range files {
				description := "--" + name + " " + path
				if file != path {
					description = file + " (of " + description + ")"
				}
				outputs = append(outputs, fileRef{file, description, atomicfile.IdentifyPath(file)})
			}
		}
	}
	return outputs
}

// getFlagValues returns the values given for a flag, which may be repeatable or undefined.
func getFlagValues(flags *pflag.FlagSet, name string) []string {
	flag := flags.Lookup(name)
	if flag == nil || flag.Value.String() == "" {
		return nil
	}
	if list, ok := flag.Value.(pflag.SliceValue); ok && name == "beside" {
		return parseBesideArgs(list.GetSlice())
	} else if ok {
		return list.GetSlice()
	}
	return []string{flag.Value.String()}
}
