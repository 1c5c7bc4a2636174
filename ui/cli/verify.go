package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"time"

	"github.com/spf13/cobra"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/ui/internal/report"
)

type measuresJSON struct {
	Box         model.Size `json:"box"`
	Volume      *big.Int   `json:"volume"`
	AspectRatio float64    `json:"aspect_ratio"`
	Bends       int        `json:"bends"`
	MaxBends    int        `json:"max_bends"`
	Tracks      int        `json:"tracks"`
	LowerBound  int        `json:"lower_bound"`
}

type faultJSON struct {
	Kind     verify.Kind `json:"kind"`
	Vertices []string    `json:"vertices"`
	Edges    []int       `json:"edges"`
	At       [3]string   `json:"at"`
}

type verifyJSON struct {
	OK         bool  `json:"ok"`
	FaultCount int64 `json:"fault_count"`
	measuresJSON
	Seconds float64     `json:"seconds"`
	Faults  []faultJSON `json:"faults"`

	Exercise *gradeJSON `json:"exercise,omitempty"`
}

func newVerifyCommand() *cobra.Command {
	inputFlags := readFlags{rejectDataLoss: true}
	var exerciseFlags exerciseFlags
	var asJSON, all, links bool
	var budget time.Duration
	command := &cobra.Command{
		Use:   "verify DRAWING",
		Short: "Find a drawing's faults, exactly",
		Long: "Find a drawing's faults, exactly, and measure it. The exit status is 1 if there are faults.\n" +
			"It is also 1 if the drawing is not one of the graph --of, or exceeds a --max limit. With --of, DRAWING\n" +
			"may be a .tracks file, or lines of 'id x y z'.\n" +
			"--links also looks for two linked cycles, and for a knotted one. Finding none proves nothing.",
		Example: "  grid3d verify answer.txt --of gen:complete:5 --max-volume 8 --max-bends 0",
		Args:    requireOneInput,
		RunE: func(command *cobra.Command, args []string) error {
			if budget != 0 && !links {
				return newUsageError(command, errors.New("--budget requires --links, whose search it limits"))
			}
			maxFaults := 0
			if all {
				maxFaults = -1
			}
			d, exercise, err := exerciseFlags.openAnswer(command, &inputFlags, args[0])
			if err != nil {
				return err
			}
			verification, err := verifyWithProgress(command.Context(), d, args[0], maxFaults)
			if err != nil {
				return err
			}
			var grade *verify.Grade
			if exercise != nil {
				grade = exercise.Grade(d, verification)
			}
			switch linkOptions := (algos.LinkOptions{Budget: budget, Seed: inputFlags.Seed, Report: verification}); {
			case links:
				err = printReportWithLinks(command.Context(), d, linkOptions, grade, asJSON)
			case asJSON:
				err = printJSON(newVerifyJSON(d, verification, grade))
			default:
				err = printReport(d, verification, grade)
			}
			if err == nil && !isAccepted(verification, grade) {
				return errFaults
			}
			return err
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "write the result as JSON")
	command.Flags().BoolVar(&all, "all", false, "list every fault, not only the first 1,000")
	command.Flags().BoolVar(&links, "links", false, "also look for two linked cycles, and for a knotted one")
	addBudgetFlag(command, &budget, "a fixed amount of work")
	exerciseFlags.register(command)
	inputFlags.register(command)
	return command
}

// isAccepted reports whether the drawing has no fault and, if grade is not nil, solves the exercise.
func isAccepted(verification *verify.Report, grade *verify.Grade) bool {
	return verification.OK() && (grade == nil || grade.OK())
}

func openAndVerify(
	ctx context.Context, inputFlags *readFlags, input string, maxFaults int,
) (*model.Drawing, *verify.Report, error) {
	d, err := inputFlags.openDrawing(ctx, input)
	if err != nil {
		return nil, nil, err
	}
	verification, err := verifyWithProgress(ctx, d, input, maxFaults)
	return d, verification, err
}

func verifyWithProgress(ctx context.Context, d *model.Drawing, input string, maxFaults int) (*verify.Report, error) {
	m := startProgressMeter("Verifying")
	defer m.close()
	verification, err := budget.Await(ctx, len(d.Vertices)+len(d.Edges), func() (*verify.Report, error) {
		return verify.Check(ctx, d, verify.Options{MaxFaults: maxFaults, OnProgress: m.updateFraction})
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", input, err)
	}
	return verification, nil
}

func newVerifyJSON(d *model.Drawing, verification *verify.Report, grade *verify.Grade) verifyJSON {
	result := verifyJSON{
		OK: isAccepted(verification, grade), FaultCount: verification.FaultCount,
		measuresJSON: measuresJSON(verify.Measure(d)), Exercise: newGradeJSON(grade),
		Seconds: verification.Elapsed.Seconds(), Faults: make([]faultJSON, len(verification.Faults)),
	}
	for i, fault := range verification.Faults {
		ids := listVertexIDs(d, fault.Vertices)
		result.Faults[i] = faultJSON{
			fault.Kind, ids, append([]int{}, fault.Edges...), report.FormatFaultCoordinates(fault),
		}
	}
	return result
}

func printReport(d *model.Drawing, verification *verify.Report, grade *verify.Grade) error {
	out := bufio.NewWriter(os.Stdout)
	fmt.Fprintf(out, "%s: %s\n", report.FormatVerdict(verification),
		english.FormatGraphSize(len(d.Vertices), len(d.Edges)))
	for _, fact := range report.ListMeasureFacts(verify.Measure(d)) {
		if grade != nil && fact == (algos.Fact{Name: "tracks", Value: "0"}) {
			continue // the grade counts the occupied columns of such an answer
		}
		fmt.Fprintf(out, "  %s: %s\n", fact.Name, fact.Value)
	}
	for _, fault := range verification.Faults {
		description := report.FormatFaultElements(d, fault)
		if violation := report.DescribeClaimViolation(fault); violation != "" {
			description += ": " + violation
		}
		fmt.Fprintf(out, "%s at %s: %s\n", fault.Kind, report.FormatFaultPosition(fault), description)
	}
	if omittedCount := verification.FaultCount - int64(len(verification.Faults)); omittedCount > 0 {
		fmt.Fprintf(out, "and %d more; --all lists them\n", omittedCount)
	}
	if grade != nil {
		writeGrade(out, grade)
	}
	return out.Flush()
}
