package cli

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"

	"github.com/spf13/cobra"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/ui/internal/report"
)

// exerciseFlags holds the flags with which verify checks an answer to an exercise.
type exerciseFlags struct {
	graphInput string
	limits     map[verify.Target]*uint64
}

func (f *exerciseFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.graphInput, "of", "",
		"require a drawing of the graph in this `FILE` or family, to which the flags for reading then apply")
	cobra.CheckErr(command.RegisterFlagCompletionFunc("of", completeInput))
	f.limits = map[verify.Target]*uint64{}
	for _, target := range verify.Targets() {
		f.limits[target] = flags.Uint64(report.TargetKey(target), 0,
			"limit the "+report.TargetTitle(target)+" to `N`")
	}
}

// openAnswer reads the drawing at input. exercise is nil if none of the flags is given.
func (f *exerciseFlags) openAnswer(
	command *cobra.Command, inputFlags *readFlags, input string,
) (d *model.Drawing, exercise *verify.Exercise, err error) {
	ctx, limits := command.Context(), map[verify.Target]uint64{}
	for target, limit := range f.limits {
		if command.Flags().Changed(report.TargetKey(target)) {
			limits[target] = *limit
		}
	}
	switch {
	case !command.Flags().Changed("of"):
		if len(limits) > 0 {
			exercise = &verify.Exercise{Limits: limits}
		}
		d, err = inputFlags.openDrawing(ctx, input)
		return d, exercise, err
	case f.graphInput == "":
		return nil, nil, newUsageError(command, errors.New("--of needs a graph"))
	case f.graphInput == "-" && input == "-":
		return nil, nil, newUsageError(command, errors.New("the answer and --of cannot both be standard input"))
	}
	doc, err := inputFlags.openDocument(ctx, f.graphInput)
	if err != nil {
		return nil, nil, err
	}
	answer, err := formats.Options{Encoding: inputFlags.Encoding}.ReadAnswer(ctx, input, doc.Graph)
	if err != nil {
		return nil, nil, err
	}
	for _, text := range answer.Notes {
		logf("note: %s", text)
	}
	if answer.IsTrackLayout {
		answer.Drawing = algos.PlaceTracks(answer.Drawing)
	}
	return answer.Drawing, &verify.Exercise{Graph: doc.Graph, Limits: limits}, nil
}

type gradeJSON struct {
	MissingVertices []string     `json:"missing_vertices"`
	ExtraVertices   []string     `json:"extra_vertices"`
	MissingEdges    [][2]string  `json:"missing_edges"`
	ExtraEdges      [][2]string  `json:"extra_edges"`
	Targets         []targetJSON `json:"targets"`
}

type targetJSON struct {
	Name  verify.Target `json:"name"`
	Limit uint64        `json:"limit"`
	Value *big.Int      `json:"value"`
	Met   bool          `json:"met"`
}

// newGradeJSON returns nil if grade is nil. Its lists are never null.
func newGradeJSON(grade *verify.Grade) *gradeJSON {
	if grade == nil {
		return nil
	}
	result := &gradeJSON{
		append([]string{}, grade.MissingVertices...), append([]string{}, grade.ExtraVertices...),
		append([][2]string{}, grade.MissingEdges...), append([][2]string{}, grade.ExtraEdges...), []targetJSON{},
	}
	for _, r := range grade.Targets {
		result.Targets = append(result.Targets, targetJSON{r.Target, r.Limit, r.Value, r.IsMet()})
	}
	return result
}

func writeGrade(out io.Writer, grade *verify.Grade) {
	outcomes := map[bool]string{true: "pass", false: "fail"}
	_, _ = fmt.Fprintf(out, "exercise: %s\n", outcomes[grade.OK()]) // the caller's Flush reports any error
	for _, requirement := range report.ListRequirements(grade, math.MaxInt) {
		_, _ = fmt.Fprintf(out, "  %s: %s\n", outcomes[requirement.IsMet], requirement.Text)
	}
}
