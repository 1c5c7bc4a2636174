package minvolume

import (
	"context"
	"fmt"

	"grid3d/algos/internal/theory/volumebound"
	"grid3d/internal/budget"
	"grid3d/model"
)

// boxConstraints adapts volumebound.Constraints to the type box.
type boxConstraints struct{ volumebound.Constraints }

func newBoxConstraints(g *model.Graph) boxConstraints {
	return boxConstraints{volumebound.New(g, maxItems)}
}

func fromBound(b volumebound.Box) box { return box{b.X, b.Y, b.Z} }

func (b box) toBound() volumebound.Box { return volumebound.Box{X: b.x, Y: b.y, Z: b.z} }

// findMinBox returns a box of minimum volume that satisfies c, among the near-cubic boxes if nearCubic is set.
func (c boxConstraints) findMinBox(nearCubic bool) box {
	return fromBound(c.FindMinBox(func(b volumebound.Box) bool { return !nearCubic || fromBound(b).isNearCubic() }))
}

// explainBound returns one sentence for the vertex count, and one for each constraint that tightens the lower bound.
func (c boxConstraints) explainBound() []string {
	reasons := []string{fmt.Sprintf("Each vertex needs a grid point of its own, which makes %d.", c.VertexCount)}
	volume := max(c.VertexCount, 1)
	addIfTighter := func(subset volumebound.Constraints, format string, args ...any) {
		if v := subset.FindMinBox(nil).Volume(); v > volume {
			volume, reasons = v, append(reasons, fmt.Sprintf(format, args...)+fmt.Sprintf(", which makes %d.", v))
		}
	}
	subset := volumebound.Constraints{VertexCount: c.VertexCount, EdgeCount: c.EdgeCount}
	addIfTighter(subset,
		"An X × Y × Z box holds at most (2X − 1)(2Y − 1)(2Z − 1) − XYZ edges (Bose et al.) and there are %d",
		c.EdgeCount)
	subset.MinClass = c.MinClass
	addIfTighter(subset,
		"The graph %s", [...]string{
			volumebound.StripBox: "does not fit on one line",
			volumebound.PlaneBox: "is not outerplanar, so does not fit on two lines",
			volumebound.SolidBox: "is not planar, so every side is at least 2",
		}[c.MinClass])
	subset.CliqueSize = c.CliqueSize
	addIfTighter(subset,
		"A layer holds at most four vertices of a clique (Cohen et al.), or three if it is two lines wide, "+
			"and there is a clique of %d", c.CliqueSize)
	addIfTighter(c.Constraints, "Trying every placement rules out %s", c.formatInfeasibleBoxes())
	return reasons
}

// formatInfeasibleBoxes lists the sizes of up to two infeasible boxes, or gives the count and the largest.
func (c boxConstraints) formatInfeasibleBoxes() string {
	switch boxes := c.Infeasible; len(boxes) {
	case 0:
		return "no box"
	case 1:
		return fromBound(boxes[0]).size().String()
	case 2:
		return fmt.Sprintf("%v and %v", fromBound(boxes[0]).size(), fromBound(boxes[1]).size())
	default:
		return fmt.Sprintf("%d boxes, up to %v", len(boxes), fromBound(boxes[len(boxes)-1]).size())
	}
}

const (
	maxExhaustiveOrder = 32 // exhaustive search is intractable with more vertices
	// The boundProver gets a full quantum per round until it has spent fullQuantumStepLimit steps. It is then unlikely
	// to finish, and gets a quarter of a quantum.
	fullQuantumStepLimit = 2_000_000_000
)

// boundProver raises the lower bound of a portfolioSearch by refuting the minimum box that satisfies the constraints.
type boundProver struct {
	current *exhaustiveSearch // nil between boxes, and when no box is small enough
	budget  budget.Budget     // renewed for each round
}

// raiseLowerBound runs the boundProver for one quantum. It runs concurrently with the local searches, and writes
// nothing that they read.
func (s *portfolioSearch) raiseLowerBound(ctx context.Context) {
	if len(s.incident) > maxExhaustiveOrder {
		return
	}
	quantum, meter := s.quantum, &s.prover.budget
	if meter.Spent() > fullQuantumStepLimit {
		quantum /= 4
	}
	meter.Renew(ctx, quantum)
	for !meter.Exhausted() && s.lowerBound < s.upperBound && s.lowerBound <= maxSetVolume {
		if s.prover.current == nil {
			s.prover.current = newExhaustiveSearch(s.problem, s.constraints.findMinBox(s.nearCubic), meter)
		}
		e := s.prover.current
		e.run()
		if !e.isRefuted {
			return
		}
		s.constraints.Infeasible = append(s.constraints.Infeasible, e.box.toBound())
		s.lowerBound, s.prover.current = s.constraints.findMinBox(s.nearCubic).volume(), nil
	}
}

// acceptExhaustiveSolution accepts the drawing that the exhaustive search has found, if any. All smaller boxes are then
// refuted.
func (s *portfolioSearch) acceptExhaustiveSolution() bool {
	e := s.prover.current
	return e != nil && e.isSolved() && s.acceptSolution(e.box, e.cellOf)
}
