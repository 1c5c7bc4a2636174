package cli

import (
	"context"
	"fmt"
	"math/big"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/ui/internal/report"
)

const linkSearchTitle = "Looking for links and knots"

type linkJSON struct {
	Cycles        [2][]string `json:"cycles"`
	LinkingNumber int         `json:"linking_number"`
}

type knotJSON struct {
	Cycle       []string `json:"cycle"`
	Determinant *big.Int `json:"determinant"`
}

// verifyLinksJSON is the JSON output of verify --links.
type verifyLinksJSON struct {
	verifyJSON
	Link *linkJSON `json:"link"`
	Knot *knotJSON `json:"knot"`
}

func listVertexIDs(d *model.Drawing, vertices []int) []string {
	ids := make([]string, len(vertices))
	for i, v := range vertices {
		ids[i] = d.Vertices[v].ID
	}
	return ids
}

// findLinkAndKnot searches d for a link and then for a knot, each with half of the budget. If ctx is cancelled, it
// returns the partial result and no error.
func findLinkAndKnot(
	ctx context.Context, d *model.Drawing, options algos.LinkOptions,
) (found report.LinkResult, err error) {
	m := startProgressMeter(linkSearchTitle)
	options.OnProgress = m.updateFraction
	found.Link, err = algos.FindLink(ctx, d, report.SplitLinkOptions(options, 0))
	if err == nil {
		found.Knot, err = algos.FindKnot(ctx, d, report.SplitLinkOptions(options, 1))
	}
	m.close()
	if ctx.Err() != nil {
		logf("note: stopped; this is what was found so far")
		err = nil
	}
	warnFaultyCyclesSkipped(!options.Report.OK())
	return found, err
}

func warnFaultyCyclesSkipped(faulty bool) {
	if faulty {
		logf("note: links are not defined where a drawing meets itself, so cycles through such faults are left out")
	}
}

func newVerifyLinksJSON(base verifyJSON, d *model.Drawing, found report.LinkResult) verifyLinksJSON {
	result := verifyLinksJSON{verifyJSON: base}
	if link := found.Link; link != nil {
		cycles := [2][]string{listVertexIDs(d, link.Cycles[0].Vertices), listVertexIDs(d, link.Cycles[1].Vertices)}
		result.Link = &linkJSON{cycles, link.LinkingNumber}
	}
	if knot := found.Knot; knot != nil {
		result.Knot = &knotJSON{listVertexIDs(d, knot.Cycle.Vertices), knot.Determinant}
	}
	return result
}

func printReportWithLinks(
	ctx context.Context, d *model.Drawing, options algos.LinkOptions, grade *verify.Grade, asJSON bool,
) error {
	found, err := findLinkAndKnot(ctx, d, options)
	if err != nil {
		return err
	}
	if asJSON {
		return printJSON(newVerifyLinksJSON(newVerifyJSON(d, options.Report, grade), d, found))
	}
	if err := printReport(d, options.Report, grade); err != nil {
		return err
	}
	_, err = fmt.Printf("link: %s\nknot: %s\n",
		report.LinkResult{Link: found.Link}.Describe(d), report.LinkResult{Knot: found.Knot}.Describe(d))
	return err
}

// highlightLinks runs the search of --links or --knot, at most once per job, and highlights the result. The annotation
// flags are applied afterwards and take precedence.
func (j *outputJob) highlightLinks(ctx context.Context) error {
	if !j.flags.isLinkSearchRequested() || j.linkResult != nil {
		return nil
	}
	m, options := startProgressMeter(linkSearchTitle), j.linkOptions
	options.OnProgress = m.updateFraction
	found, err := report.FindLinkOrKnot(ctx, j.drawing, j.flags.knot, options)
	m.close()
	if err != nil {
		return err
	}
	warnFaultyCyclesSkipped(len(j.faults) > 0)
	kind := "link or knot"
	if found.Link != nil {
		kind = "link"
	} else if found.Knot != nil || j.flags.knot {
		kind = "knot"
	}
	logf("%s: %s", kind, found.Describe(j.drawing))
	highlighted := *j.drawing
	highlighted.Annotations = report.ReplaceHighlights(j.savedAnnotations,
		found.BuildHighlights(&highlighted, j.view.Style))
	j.linkResult = &found
	j.drawing.Annotations, err = j.flags.applyAnnotationFlags(nameResolver{Drawing: &highlighted})
	return err
}
