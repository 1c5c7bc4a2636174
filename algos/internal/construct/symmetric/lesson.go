package symmetric

import (
	"context"
	"fmt"
	"slices"

	"grid3d/algos/internal/clearance"
	"grid3d/algos/internal/construct/symmetric/group"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/stress"
	"grid3d/internal/english"
	"grid3d/model"
)

func (s *symmetrySearch) buildLesson(d *model.Drawing) []model.Step {
	if s.bestOrder() <= 1 {
		return []model.Step{lesson.NewFinalStep(d, nil, "No symmetry shown",
			english.Capitalise(s.buildSymmetryNote())+".")}
	}
	const sketchScale = 200
	g, a := s.in.Graph, s.best.action
	layout, _ := stress.ComputeCoarseLayout(context.Background(), g, s.in.Seed) // fails only on cancellation
	sketch := func(level func(v int) int) *model.Drawing {
		drawing := model.NewDrawing(g, clearance.RoundToPoints(layout.Positions, sketchScale))
		drawing.ToScale, drawing.LevelNames.Noun = true, "orbit"
		for v := range drawing.Vertices {
			drawing.Vertices[v].Level = level(v)
		}
		return drawing
	}
	steps := []model.Step{{
		Title: "The automorphisms", Sketch: true,
		Drawing: sketch(func(v int) int { return s.automorphisms.OrbitOf[v] }),
		Caption: fmt.Sprintf("The graph has %s automorphisms, under which the vertices form %s. The grid has only 48 "+
			"motions about a centre, and no turn of period 5 or more.", s.formatAutomorphismCount(),
			english.FormatCount(s.automorphisms.OrbitCount, "orbit")),
	}, {
		Title: "A group that fits", Drawing: sketch(func(v int) int { return a.Memberships[v].Orbit }), Sketch: true,
		Caption: fmt.Sprintf("The %d motions of %s can act as automorphisms, with %s. %s", a.Group.Size(),
			describeGroup(a.Group), english.FormatCount(len(a.Orbits), "orbit"), s.explainMaximality()),
	}}
	for count := range len(a.Group.Generators) {
		steps = append(steps, s.buildGeneratorStep(d, count))
	}
	return append(steps, lesson.NewFinalStep(d, nil, "The whole drawing", fmt.Sprintf("Last comes %v, which makes %d "+
		"motions. Each takes the drawing to itself, so one vertex of an orbit and its edges suffice to rule out "+
		"crossings.", a.Group.Generators[len(a.Group.Generators)-1], a.Group.Size())))
}

func (s *symmetrySearch) explainMaximality() string {
	if !s.isProvedOptimal() {
		return "No drawing was found for a larger group."
	}
	for _, subgroup := range slices.Backward(group.Subgroups()) {
		if obstacle := s.groupResults[subgroup].Obstacle; subgroup.Size() > s.bestOrder() && obstacle != "" {
			return fmt.Sprintf("No larger group can: with %s, for one, %s.", subgroup.Name(), obstacle)
		}
	}
	return "No larger group can."
}

// buildGeneratorStep returns the lesson step that shows the images of the orbit representatives under the first
// generatorCount generators.
func (s *symmetrySearch) buildGeneratorStep(d *model.Drawing, generatorCount int) model.Step {
	a := s.best.action
	partial := &model.Drawing{
		LevelNames: d.LevelNames, Classes: d.Classes, ToScale: true, Symmetries: d.Symmetries[:generatorCount],
	}
	partial.Constraints.Symmetric = generatorCount > 0
	order := slices.IndexFunc(a.Group.Elements[1:], func(m group.Element) bool {
		return m.Generator == generatorCount
	}) + 1
	index := slices.Repeat([]int{model.None}, len(d.Vertices))
	for _, element := range a.Group.Elements[:order] {
		for _, v := range s.clusteredRepresentatives() {
			if w := a.Image(element.Isometry, v); index[w] == model.None {
				index[w], partial.Vertices = len(partial.Vertices), append(partial.Vertices, d.Vertices[w])
			}
		}
	}
	for _, e := range d.Edges {
		e.Source, e.Target = index[e.Source], index[e.Target]
		if e.Source != model.None && e.Target != model.None {
			partial.Edges = append(partial.Edges, e)
		}
	}
	partial.Guides = []model.Guide{{Kind: model.GuideBox, Points: []model.Point{{}, d.Box().Max}}}
	if generatorCount == 0 {
		return model.Step{
			Title: "One vertex of each orbit", Drawing: partial,
			Caption: "Only one vertex of each orbit is placed. It needs a point that is fixed by just the motions " +
				"that fix the vertex: on an axis, in a mirror, or off them all.",
		}
	}
	m := a.Group.Generators[generatorCount-1]
	return model.Step{
		Title: fmt.Sprint("Add ", m), Drawing: partial,
		Caption: fmt.Sprintf("With %v there are %d motions, whose images make %d of the %d vertices.",
			m, order, len(partial.Vertices), len(d.Vertices)),
	}
}

// clusteredRepresentatives returns the vertex of each orbit with the lexicographically largest position, so that they
// lie close together.
func (s *symmetrySearch) clusteredRepresentatives() (representatives []int) {
	for _, orbit := range s.best.action.Orbits {
		representatives = append(representatives, slices.MaxFunc(orbit.Vertices, func(u, v int) int {
			return s.best.positions[u].Compare(s.best.positions[v])
		}))
	}
	return representatives
}
