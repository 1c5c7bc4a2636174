// Package colouring holds the straight-line constructions that start from a vertex colouring.
package colouring

import (
	"context"
	"fmt"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/linearlayout"
	"grid3d/internal/budget"
	"grid3d/internal/exact"
	"grid3d/model"
)

// Entries returns the constructions of this family.
func Entries() []construct.Entry { return []construct.Entry{newColouringEntry(), newNoThreeEntry()} }

// buildColouring implements the theorem of Pach, Thiele and Tóth that a graph with c colours has a straight-line
// drawing of volume O(c²n²).
//
// The colour classes are split into pieces of about equal size, and each piece is placed on one of the SkewLines. No
// edge lies along a line, so no two edges cross. It takes O((n + m) log n + nc) time.
func buildColouring(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g := in.Graph
	p := findSmallestSkewPlacement(ctx, g)
	if budget.Poll(ctx) != nil {
		return nil, budget.Poll(ctx)
	}
	pieces, positions := make([][]int, p.lines.Count), make([]model.Point, g.Order())
	for i, piece := range p.splitClasses(g) {
		pieces[p.lineIndex(i)] = piece
		for j, v := range piece {
			positions[v] = p.position(i, j)
		}
	}
	d := model.NewDrawing(g, positions)
	d.LevelNames.Noun = "colour class"
	for v, colour := range p.VertexColour {
		d.Vertices[v].Level = colour
	}
	r, length := p.lines.Count, TheoremModulus(p.lines.Count)*p.capacity
	return &construct.Result{
		Drawing: AddLineGuides(d),
		Promise: construct.Promise{Box: construct.NewSize(r, length, (r-1)*(length-1)+1)},
		Facts:   p.listFacts(p.lines.Modulus),
		Lesson:  func() []model.Step { return p.buildLesson(d, pieces) },
	}, nil
}

// skewPlacement places the pieces of a partition on skew lines, the largest on the middle lines, which have the
// smallest slopes.
type skewPlacement struct {
	partition
	lines SkewLines
}

// lineIndex returns the line of piece. Pieces are assigned outwards from the middle line, on alternate sides.
func (p skewPlacement) lineIndex(piece int) int {
	middle := (p.lines.Count - 1) / 2
	if piece%2 == 1 {
		return middle + (piece+1)/2
	}
	return middle - piece/2
}

// position returns the position of vertex j of piece. A piece shorter than the capacity is centred on its line.
func (p skewPlacement) position(piece, j int) model.Point {
	line, modulus := p.lineIndex(piece), p.lines.Modulus
	margin, middle := (p.capacity-p.pieceSizes[piece])/2, (modulus*p.capacity-1)/2
	return p.lines.Point(line, p.lines.Residue(line)+(margin+j)*modulus, middle)
}

func newColouringEntry() construct.Entry {
	return construct.Entry{
		Name:  "colouring",
		Title: "Colours on skew lines",
		Summary: "Each colour class lies on a line of its own, and the lines are twisted so that no two " +
			"edges can meet.",
		Group:    construct.GroupStraight,
		Citation: `Pach, Thiele and Tóth, "Three-Dimensional Grid Drawings of Graphs", 1999`,
		Class:    construct.AnyGraph,
		Bound:    "r × 4rs × 4r²s for r classes of at most s vertices: volume O(c²n²) with c colours",
		Examples: []construct.Example{
			{Title: "K_3,3,3 on three skew lines", Input: "gen:multipartite:3x3x3"},
			{Title: "K_5,5 on two skew lines", Input: "gen:bipartite:5x5"},
		},
		CheckCounts: construct.NewCostCheck(0),
		Build:       buildColouring,
	}
}

// findSmallestSkewPlacement returns the placement of minimum volume among enumeratePartitions. The result is invalid if
// ctx is cancelled.
func findSmallestSkewPlacement(ctx context.Context, g *model.Graph) skewPlacement {
	var selector construct.MinVolumeSelector[skewPlacement]
	for classes := range enumeratePartitions(ctx, g) {
		p := skewPlacement{classes, NewSkewLines(len(classes.pieceSizes))}
		selector.Consider(p, p.size())
	}
	return selector.Best
}

func (p skewPlacement) size() model.Size {
	box := model.BoxOf(p.position(0, 0))
	for piece, size := range p.pieceSizes {
		box = box.With(p.position(piece, 0)).With(p.position(piece, size-1))
	}
	return box.Size()
}

// SkewLines are the lines (i, t, i·t) of Pach, Thiele and Tóth, for 0 ≤ i < Count. If every vertex on line i satisfies
// t ≡ Residue(i) modulo Modulus, and no edge lies along a line, then no two edges cross.
type SkewLines struct{ Count, Modulus int }

// NewSkewLines returns count lines with the minimum modulus that the proof allows. The paper's prime excludes four
// coplanar points on four lines, and equal t on two lines when a third has two points. So three lines need only three
// distinct residues, and two lines need no restriction.
func NewSkewLines(count int) SkewLines {
	switch {
	case count <= 2:
		return SkewLines{count, 1}
	case count == 3:
		return SkewLines{count, 3}
	}
	return SkewLines{count, TheoremModulus(count)}
}

// TheoremModulus returns the paper's modulus for count lines: the smallest prime that is at least 2·count − 1.
func TheoremModulus(count int) int { return exact.PrimeAtLeast(2*count - 1) }

// Residue returns the minimum t of a vertex on line.
func (s SkewLines) Residue(line int) int {
	if s.Count <= 3 {
		return line % s.Modulus
	}
	return line * line % s.Modulus
}

// Point returns the point t of line, sheared so that the middle line, and the points with t = middle, have z = 0. The
// shear about halves the height, and introduces no crossing.
func (s SkewLines) Point(line, t, middle int) model.Point {
	return construct.NewPoint(line, t, (line-(s.Count-1)/2)*(t-middle))
}

// AddLineGuides adds to d a guide along each line x = constant, from its first vertex to its last, and returns d.
func AddLineGuides(d *model.Drawing) *model.Drawing {
	var lines [][]model.Point
	for _, v := range d.Vertices {
		line := int(v.At[model.X])
		if line >= linearlayout.MaxGuideCount {
			return d
		}
		for len(lines) <= line {
			lines = append(lines, nil)
		}
		if lines[line] == nil {
			lines[line] = []model.Point{v.At, v.At}
		}
		if endpoints := lines[line]; v.At.Compare(endpoints[0]) < 0 {
			endpoints[0] = v.At
		} else if v.At.Compare(endpoints[1]) > 0 {
			endpoints[1] = v.At
		}
	}
	for i, endpoints := range lines {
		if endpoints != nil && endpoints[0] != endpoints[1] {
			d.Guides = append(d.Guides, model.Guide{
				Kind: model.GuideLine, Name: fmt.Sprintf("L_%d", i), Points: endpoints,
			})
		}
	}
	return d
}

func (p skewPlacement) buildLesson(d *model.Drawing, pieces [][]int) []model.Step {
	steps := p.buildOpeningSteps(d, pieces, func(line, rank int) model.Point {
		return construct.NewPoint(line, rank, 0)
	})
	classChart := steps[len(steps)-1].Chart
	drawTwisted := func(twist int64) *model.Drawing {
		return AddLineGuides(lesson.MoveVertices(d, func(v int) model.Point {
			i, t := d.Vertices[v].At[model.X], d.Vertices[v].At[model.Y]
			return model.Point{i, t, twist * i * t}
		}))
	}
	unsheared := drawTwisted(1)
	return append(steps,
		model.Step{Title: "Space the vertices", Drawing: drawTwisted(0), Chart: classChart,
			Caption: "A vertex of line i goes to (i, t, 0). " + p.lines.DescribeSpacing()},
		model.Step{Title: "Twist the lines", Drawing: unsheared, Chart: classChart,
			Caption: "Each vertex rises to z = i·t. " + p.lines.DescribeProof()},
		lesson.NewFinalStep(d, classChart, "Shear",
			"Tilting everything until the middle line is level makes no crossing. "+
				lesson.DescribeSizeChange(unsheared, d)))
}

// DescribeSpacing returns the caption text that explains the residues.
func (s SkewLines) DescribeSpacing() string {
	switch {
	case s.Count <= 2:
		return "With no third line, every whole t may be used."
	case s.Count == 3:
		return "Line i uses only t ≡ i (mod 3), so no two lines share a value of t."
	}
	return fmt.Sprintf("With %d lines the prime is p = %d, and line i uses only t ≡ i² (mod %d), so no two lines "+
		"share a value of t.", s.Count, s.Modulus, s.Modulus)
}

// DescribeProof returns the caption text that explains why no edges cross.
func (s SkewLines) DescribeProof() string {
	if s.Count <= 3 {
		return "The lines are skew, and a plane through one of them meets the others at equal t; so no two edges cross."
	}
	return fmt.Sprintf("The lines are skew, and modulo %d they shrink to points (i, i², i³), no four of them "+
		"coplanar; so no two edges cross.", s.Modulus)
}
