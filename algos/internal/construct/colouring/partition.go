package colouring

import (
	"context"
	"iter"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/theory/graphalg"
	"grid3d/internal/english"
	"grid3d/model"
)

// partition is a colouring whose classes are split into pieces of at most capacity vertices.
type partition struct {
	graphalg.Colouring
	capacity   int
	pieceSizes []int // in decreasing order
}

// enumeratePartitions yields each heuristic colouring, balanced and not, with every capacity that gives a different
// number of pieces, up to twice the number of colours. That includes the capacity that the theorems use, ⌈n/c⌉, or an
// equivalent one.
func enumeratePartitions(ctx context.Context, g *model.Graph) iter.Seq[partition] {
	return func(yield func(partition) bool) {
		for colouring := range graphalg.CandidateColourings(g) {
			for _, c := range []graphalg.Colouring{colouring, colouring.Balanced(g)} {
				classSizes := make([]int, c.Count)
				for _, colour := range c.VertexColour {
					classSizes[colour]++
				}
				for capacity := g.Order(); capacity > 0; capacity-- {
					sizes := computePieceSizes(classSizes, capacity)
					if len(sizes) > 2*c.Count {
						break
					}
					capacity = sizes[0]
					if !yield(partition{c, capacity, sizes}) || ctx.Err() != nil {
						return
					}
				}
			}
		}
	}
}

func computePieceSizes(classSizes []int, capacity int) []int {
	var sizes []int
	for _, size := range classSizes {
		pieceCount := construct.CeilDiv(size, capacity)
		for piece := range pieceCount {
			sizes = append(sizes, construct.CeilDiv(size-piece, pieceCount))
		}
	}
	slices.Sort(sizes)
	slices.Reverse(sizes)
	return sizes
}

// splitClasses returns the pieces, largest first. It distributes each class round-robin in breadth-first order, which
// keeps edges short.
func (p partition) splitClasses(g *model.Graph) [][]int {
	classes := make([][]int, p.Count)
	for _, v := range graphalg.PeripheralOrder(g) {
		classes[p.VertexColour[v]] = append(classes[p.VertexColour[v]], v)
	}
	var pieces [][]int
	for _, class := range classes {
		classPieces := make([][]int, construct.CeilDiv(len(class), p.capacity))
		for i, v := range class {
			classPieces[i%len(classPieces)] = append(classPieces[i%len(classPieces)], v)
		}
		pieces = append(pieces, classPieces...)
	}
	slices.SortStableFunc(pieces, func(a, b []int) int { return len(b) - len(a) })
	return pieces
}

func (p partition) listFacts(modulus int) []construct.Fact {
	return []construct.Fact{
		{Name: "colours", Value: strconv.Itoa(p.Count)}, {Name: "pieces", Value: strconv.Itoa(len(p.pieceSizes))},
		{Name: "largest piece", Value: strconv.Itoa(p.capacity)}, {Name: "modulus", Value: strconv.Itoa(modulus)},
	}
}

// buildOpeningSteps shows the colour classes side by side in a plane, and then their pieces if any class was split.
func (p partition) buildOpeningSteps(
	d *model.Drawing, pieces [][]int, positionOf func(line, rank int) model.Point,
) []model.Step {
	classes := make([][]int, p.Count)
	for _, piece := range pieces {
		classes[p.VertexColour[piece[0]]] = append(classes[p.VertexColour[piece[0]]], piece...)
	}
	newStep := func(lines model.TrackLayout, title, caption string) model.Step {
		line, rank := lines.Positions(len(d.Vertices))
		return model.Step{
			Title: title, Caption: caption,
			Drawing: lesson.MoveVertices(d, func(v int) model.Point { return positionOf(line[v], rank[v]) }),
			Chart:   lesson.NewChart(d, "Colour classes", func(v int) (int, int) { return rank[v], -line[v] }),
		}
	}
	steps := []model.Step{newStep(classes, "Colour the vertices",
		"The colouring has "+english.FormatCount(p.Count, "colour")+
			". Each class takes a line, and no edge runs along one; in the plane, edges still cross.")}
	if len(pieces) > p.Count {
		steps = append(steps, newStep(pieces, "Cut large classes",
			"Cutting the classes into "+english.FormatCount(len(pieces), "piece")+
				" of at most "+english.FormatCount(p.capacity, "vertex")+" keeps the colouring proper, "+
				"and here gives a smaller box."))
	}
	return steps
}
