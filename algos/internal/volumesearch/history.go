package volumesearch

import (
	"fmt"
	"math"
	"math/big"

	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/model"
)

// History records the box sizes that a search has reached, and its lower bound.
type History struct {
	InitialName string       // the construction that produced the initial drawing
	Sizes       []model.Size // of the initial drawing, then of each improvement
	Bound       model.Size   // a box of minimum volume among those not proved infeasible
}

func (h History) best() model.Size { return h.Sizes[len(h.Sizes)-1] }

// IsOptimal reports whether the last drawing meets the bound.
func (h History) IsOptimal() bool { return h.Objective().IsOptimal() }

// Objective returns the volume of the last drawing, with the bound.
func (h History) Objective() construct.Objective {
	return construct.Objective{
		Name: construct.VolumeObjective, Value: h.best().Volume(), LowerBound: int(h.Bound.Volume().Int64()),
	}
}

// Status returns the text of a progress report.
func (h History) Status() string {
	return fmt.Sprintf("best %v = %v, lower bound %v", h.best(), h.best().Volume(), h.Bound.Volume())
}

// Facts returns the initial volume, the lower bound and the volume of final. A bound that differs from the verifier's
// is named boundName, so that "lower bound" has one value everywhere.
func (h History) Facts(final *model.Drawing, boundName string) []construct.Fact {
	if h.Bound.Volume().Cmp(big.NewInt(int64(verify.Measure(final).LowerBound))) == 0 {
		boundName = "lower bound"
	}
	verdict := "optimal"
	if !h.IsOptimal() {
		verdict = h.formatBoundRatio() + " × the " + boundName
	}
	return []construct.Fact{
		{Name: "start", Value: fmt.Sprintf("%s, volume %v", h.InitialName, h.Sizes[0].Volume())},
		{Name: boundName, Value: h.Bound.Volume().String()},
		{Name: "volume", Value: fmt.Sprintf("%v, %s", h.best().Volume(), verdict)},
	}
}

// formatBoundRatio formats the best volume divided by the lower bound, rounded up so that it is never shown as 1.
func (h History) formatBoundRatio() string {
	hundredths := new(big.Int).Mul(h.best().Volume(), big.NewInt(100))
	hundredths.Add(hundredths, h.Bound.Volume()).Sub(hundredths, big.NewInt(1)).Quo(hundredths, h.Bound.Volume())
	return new(big.Rat).SetFrac(hundredths, big.NewInt(100)).FloatString(2)
}

// BuildBoundStep returns the last step of a lesson: reasons as the caption, and the box of the lower bound in final.
func (h History) BuildBoundStep(final *model.Drawing, reasons string) model.Step {
	step := model.Step{
		Title: "The lower bound", Caption: reasons, Drawing: final, Chart: h.BuildChart(len(h.Sizes) - 1),
	}
	if h.IsOptimal() {
		step.Caption += " This drawing meets the bound, so it is optimal."
		return step
	}
	step.Caption += fmt.Sprintf(" This drawing is %s times as large, and a smaller one may or may not exist.",
		h.formatBoundRatio())
	step.Drawing = final.Clone()
	step.Drawing.Guides = []model.Guide{{
		Kind: model.GuideBox, Name: "lower bound",
		Points: []model.Point{{}, model.Point(h.Bound).Sub(model.Point{1, 1, 1})},
	}}
	return step
}

// BuildChart plots the volume of each drawing and the lower bound, and highlights the drawing at markedIndex.
func (h History) BuildChart(markedIndex int) *model.Chart {
	logVolume := func(s model.Size) float64 {
		volume, _ := s.Volume().Float64()
		return math.Log(max(volume, 1))
	}
	newTick := func(s model.Size) model.ChartTick {
		return model.ChartTick{At: logVolume(s), Label: s.Volume().String()}
	}
	boundY, neutral := logVolume(h.Bound), model.ChartMark{Colour: model.None}
	c := &model.Chart{
		Title: "The box shrinks",
		X:     model.ChartAxis{Title: "drawings found"},
		Y: model.ChartAxis{
			Title: "volume (log scale)", Ticks: []model.ChartTick{newTick(h.Bound)}, GridLines: true,
		},
		Bars: []model.ChartBar{{
			ChartMark: model.ChartMark{Label: "lower bound", Colour: model.None},
			To:        float64(max(1, len(h.Sizes)-1)), Y: boundY,
		}},
	}
	if first := h.Sizes[0]; logVolume(first) > boundY {
		c.Y.Ticks = append(c.Y.Ticks, newTick(first))
	}
	for i, s := range h.Sizes {
		node := model.ChartNode{
			ChartMark: model.ChartMark{Emphasised: i == markedIndex},
			At:        model.ChartPoint{X: float64(i), Y: logVolume(s)},
		}
		if node.Emphasised {
			node.Label = s.Volume().String()
		}
		if i > 0 {
			c.Edges = append(c.Edges, model.ChartEdge{ChartMark: neutral, From: c.Nodes[i-1].At, To: node.At})
		}
		c.Nodes = append(c.Nodes, node)
	}
	return c
}
