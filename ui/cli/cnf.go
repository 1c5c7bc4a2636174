package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/internal/atomicfile"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene/figure"
)

type cnfCommand struct {
	readFlags
	outputFlags
	settingArgs                   []string
	constraintsPath, solutionPath string

	kind      model.LayoutKind // parsed from settingArgs, as is partCount
	partCount int
}

func newCNFCommand() *cobra.Command {
	var c cnfCommand
	command := &cobra.Command{
		Use:   "cnf INPUT",
		Short: "Write a layout problem for a SAT solver, or draw the solver's solution",
		Long: "Write a DIMACS formula that is satisfiable exactly when the graph has a layout on that many tracks,\n" +
			"stacks or queues. With --solution and the same input and flags, check a solver's output and draw it.\n" +
			"Without -o the formula or the drawing goes to standard output.\n\n" + inputHelp,
		Example: "  grid3d cnf gen:petersen --set stacks=3 -o f.cnf\n  cadical f.cnf > f.out\n" +
			"  grid3d cnf gen:petersen --set stacks=3 --solution f.out -o book.json",
		Args: requireOneInput,
		RunE: func(command *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) },
	}
	c.readFlags.register(command)
	c.outputFlags.register(command, &c.fileGuard)
	c.fileGuard.writesStdout = func() bool { return len(c.paths) == 0 }
	flags := command.Flags()
	flags.Lookup("output").Usage = "write the formula to this `FILE`; with --solution, the drawing or a figure"
	flags.StringArrayVar(&c.settingArgs, "set", nil, "the layout, as `KEY=N`: tracks=N, stacks=N or queues=N")
	flags.StringVar(&c.solutionPath, "solution", "", "a `FILE` with a solver's output for the formula")
	addConstraintsFlag(command, &c.constraintsPath)
	registerCompletions(command, "set", []string{"tracks=", "stacks=", "queues="})
	return command
}

func (c *cnfCommand) run(ctx context.Context, input string) error {
	if len(c.paths) == 0 {
		c.paths = []string{"-"}
	}
	if err := cmp.Or(c.parseSetting(), c.validateOutputs()); err != nil {
		return err
	}
	c.CheckFamilySize = func(n, _ int) error { return algos.CheckFormulaSize(n) }
	doc, err := c.openDocument(ctx, input)
	if err != nil {
		return err
	}
	constraints, err := c.readConstraints(c.constraintsPath, doc.Graph, c.kind)
	if err != nil {
		return err
	}
	m := startProgressMeter("Encoding")
	formula, err := algos.NewFormula(ctx, doc.Graph, c.kind, c.partCount, constraints)
	m.close()
	if err != nil {
		return err
	}
	if c.solutionPath != "" {
		return c.drawSolution(ctx, formula, doc)
	}
	return c.writeFormula(formula)
}

func (c *cnfCommand) parseSetting() (err error) {
	const expected = "tracks=N, stacks=N or queues=N"
	if len(c.settingArgs) != 1 {
		return errors.New("cnf requires exactly one --set: " + expected)
	}
	key, value, _ := strings.Cut(c.settingArgs[0], "=")
	c.kind = model.LayoutKind(key)
	if c.partCount, err = strconv.Atoi(value); err != nil || c.partCount < 0 || !slices.Contains(layoutKinds, c.kind) {
		return fmt.Errorf("--set %s: expected %s, for a whole number N", c.settingArgs[0], expected)
	}
	return nil
}

// validateOutputs rejects a path whose extension promises other content than the command writes.
func (c *cnfCommand) validateOutputs() error {
	if c.solutionPath != "" {
		return c.validate()
	}
	for _, path := range c.paths {
		if formats.CheckDrawingPath(path) == nil ||
			slices.Contains(figure.Extensions(), strings.ToLower(filepath.Ext(path))) {
			return fmt.Errorf("-o %s: a drawing or a figure requires --solution; name the formula FILE.cnf", path)
		}
	}
	return nil
}

func (c *cnfCommand) writeFormula(formula *algos.Formula) (err error) {
	variableCount, clauseCount := formula.Size()
	logf("%s=%d: %s, %s", c.kind, c.partCount, english.FormatCount(variableCount, "variable"),
		english.FormatCount(clauseCount, "clause"))
	for _, path := range c.paths {
		if path == "-" {
			err = formula.WriteDIMACS(os.Stdout)
		} else {
			err = atomicfile.Write(path, formula.WriteDIMACS)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (c *cnfCommand) drawSolution(ctx context.Context, formula *algos.Formula, doc *formats.Document) error {
	literals, satisfiable, err := c.ReadSolution(c.solutionPath)
	if err != nil {
		return err
	}
	if !satisfiable {
		return &algos.Refusal{Reason: fmt.Sprintf("%s: the solver reports that its formula is unsatisfiable\n"+
			"this is not checked: only a DRAT proof for the formula of this input certifies that %s=%d has no layout",
			c.solutionPath, c.kind, c.partCount)}
	}
	result, err := formula.Draw(ctx, literals, algos.Options{Seed: c.Seed})
	if err != nil {
		return fmt.Errorf("%s: %w\nthe input, --set and --constraints must be those of the formula", c.solutionPath,
			err)
	}
	if err := logResult(result); err != nil {
		return err
	}
	drawing := inheritPresentation(result.Drawing, doc.Drawing)
	return c.newOutputJob(ctx, drawing, result.Report.Faults).writeFiles(ctx, c.paths)
}
