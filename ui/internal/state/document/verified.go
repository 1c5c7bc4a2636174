package document

import (
	"cmp"
	"slices"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/report"
)

// VerifiedDrawing is a drawing with its measures and verification report. Report is nil until verification ends.
type VerifiedDrawing struct {
	algos.Verified
	Result *algos.Result // nil unless a finished construction made the drawing
	Plot   *model.Chart
	// IsReproducible reports that drawing its spec again gives the same drawing: no timeout or cancellation ended it.
	IsReproducible bool
	// IsPreview marks an intermediate layout of a construction. It may have faults, and is never saved or edited.
	IsPreview bool
	// IsSketch marks a lesson step that is not to scale, whose coordinates have no meaning.
	IsSketch bool
}

// NewVerifiedDrawing wraps the result of a construction.
func NewVerifiedDrawing(result *algos.Result) VerifiedDrawing {
	return VerifiedDrawing{Verified: result.Verified, Result: result, Plot: result.Plot()}
}

// NewUnverified returns d with its measures and no report.
func NewUnverified(d *model.Drawing) VerifiedDrawing {
	return VerifiedDrawing{Verified: algos.Verified{Drawing: d, Measures: verify.Measure(d)}}
}

// Faults lists the faults that are known.
func (vd VerifiedDrawing) Faults() []verify.Fault {
	if vd.Report == nil {
		return nil
	}
	return vd.Report.Faults
}

// FaultKind returns the display name of fault. Two straight edges that cross between the same two tracks are an
// X-crossing.
func (vd VerifiedDrawing) FaultKind(fault verify.Fault) string {
	getTrackPair := func(edge int) (tracks [2]int, ok bool) {
		e := vd.Drawing.Edges[edge]
		a, b := vd.Drawing.Vertices[e.Source].Track, vd.Drawing.Vertices[e.Target].Track
		return [2]int{min(a, b), max(a, b)}, len(e.Bends) == 0 && a != b && min(a, b) != model.None
	}
	if fault.Kind == verify.EdgeEdge && len(fault.Edges) == 2 {
		first, firstOK := getTrackPair(fault.Edges[0])
		if second, ok := getTrackPair(fault.Edges[1]); ok && firstOK && first == second {
			return "X-crossing"
		}
	}
	return cmp.Or(report.DescribeClaimViolation(fault), string(fault.Kind))
}

// PointOf returns the position of a vertex or bend, and false for any other item.
func (vd VerifiedDrawing) PointOf(item scene.Item) (model.Point, bool) {
	switch item.Kind {
	case scene.VertexItem:
		return vd.Drawing.Vertices[item.Index].At, true
	case scene.BendItem:
		return vd.Drawing.Edges[item.Index].Bends[item.Part], true
	default:
		return model.Point{}, false
	}
}

// Facts lists the measures of the drawing, with the promised box next to the actual one. It omits those that
// are 0 or none.
func (vd VerifiedDrawing) Facts() []algos.Fact {
	facts := slices.DeleteFunc(vd.unformattedFacts(), func(fact algos.Fact) bool {
		return (fact.Value == "0" || fact.Value == report.NoValue) && !slices.Contains(nonNumericFacts, fact.Name)
	})
	for i, fact := range facts {
		if !slices.Contains(nonNumericFacts, fact.Name) {
			facts[i].Value = english.GroupDigits(fact.Value)
		}
	}
	return facts
}

// nonNumericFacts are the facts whose values are vertex or file names, so their digits are not grouped.
var nonNumericFacts = []string{"root", "poles", "points", "apex", "pins"}

func (vd VerifiedDrawing) unformattedFacts() []algos.Fact {
	facts := report.ListMeasureFacts(vd.Measures)
	if vd.Result == nil {
		return facts
	}
	facts = slices.Insert(facts, 1, report.ListBoxFacts(vd.Result)...)
	for _, constructionFact := range vd.Result.Facts {
		// A search's volume and tracks override the verifier's, unless the drawing was compacted.
		switch index := slices.IndexFunc(facts, func(f algos.Fact) bool { return f.Name == constructionFact.Name }); {
		case index < 0:
			facts = append(facts, constructionFact)
		case vd.Result.Drawing == vd.Result.Original:
			facts[index] = constructionFact
		}
	}
	return facts
}
