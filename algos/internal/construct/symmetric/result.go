package symmetric

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/construct/symmetric/group"
	"grid3d/algos/internal/lesson"
	"grid3d/algos/internal/trackembed"
	"grid3d/internal/english"
	"grid3d/model"
)

func (s *symmetrySearch) buildResult() *construct.Result {
	d := s.bestDrawing()
	result := &construct.Result{Drawing: d, Lesson: func() []model.Step { return s.buildLesson(d) }}
	orderText := strconv.Itoa(max(1, s.bestOrder()))
	if s.bestOrder() <= 1 {
		orderText += " (the identity)"
	}
	if s.isProvedOptimal() {
		orderText += ", the most possible"
	}
	result.Facts = []construct.Fact{{Name: "symmetries shown", Value: orderText}}
	if s.bestOrder() > 1 {
		a := s.best.action
		result.Facts = append(result.Facts, construct.Fact{Name: "group", Value: describeGroup(a.Group)},
			construct.NewIntFact("orbits", len(a.Orbits)))
	}
	result.Facts = append(result.Facts, construct.Fact{Name: "automorphisms", Value: s.formatAutomorphismCount()})
	if note := s.buildSymmetryNote(); note != "" {
		result.Notes = append(result.Notes, note)
	}
	if s.in.Settings[boxKey] == "least" && s.best != nil && !s.best.isMinimumBox {
		result.Notes = append(result.Notes, "the search for the least box found none, so this one is roomy")
	}
	return result
}

// bestDrawing returns the drawing of s.best or, if that is nil, a drawing with no four coplanar vertices.
func (s *symmetrySearch) bestDrawing() *model.Drawing {
	if s.best != nil {
		return buildDrawing(s.best)
	}
	return model.NewDrawing(s.in.Graph, trackembed.NewMinimalFrame(s.in.Graph.Order()).Origins)
}

// formatAutomorphismCount returns the order of the automorphism group, in scientific notation above 40 digits.
func (s *symmetrySearch) formatAutomorphismCount() string {
	const maxDigits = 40
	digits := s.automorphisms.Order.String()
	if len(digits) > maxDigits {
		mantissa, exponent, _ := strings.Cut(new(big.Float).SetInt(s.automorphisms.Order).Text('e', 3), "e+")
		digits = fmt.Sprintf("about %s × 10^%s", mantissa, exponent)
	}
	if !s.automorphisms.Complete {
		return "at least " + digits
	}
	return digits
}

func describeGroup(subgroup *group.Group) string {
	var phrases []string
	switch axisCount := subgroup.AxisCount(); {
	case axisCount == 1:
		phrases = append(phrases, "1 axis")
	case axisCount > 1:
		phrases = append(phrases, fmt.Sprint(axisCount, " axes"))
	}
	if mirrorCount := (subgroup.Set & group.Reflections).Size(); mirrorCount > 0 {
		phrases = append(phrases, english.FormatCount(mirrorCount, "mirror"))
	}
	if subgroup.HasInversion() {
		phrases = append(phrases, "a centre")
	}
	return fmt.Sprintf("%s (%s)", subgroup.Name(), strings.Join(phrases, ", "))
}

// buildSymmetryNote returns a note on why no symmetry is shown or that more may be possible, or "" if neither applies.
func (s *symmetrySearch) buildSymmetryNote() string {
	reason := "the search did not find one in its fixed amount of work; a budget lets it go on"
	if s.interrupted || s.in.Timeout > 0 {
		reason = "the search ended before it found one"
	}
	switch {
	case !s.isProvedOptimal() && s.bestOrder() > 1:
		return "a drawing with more symmetry is not ruled out, but " + reason
	case !s.isProvedOptimal():
		return "no symmetry is shown: a symmetric drawing is not ruled out, but " + reason
	case s.bestOrder() > 1:
		return ""
	case s.automorphisms.Order.Cmp(big.NewInt(1)) == 0:
		return "the graph has no symmetry: its only automorphism is the identity"
	}
	return fmt.Sprintf("the graph has %s automorphisms, but the grid can show none of them: %s",
		s.formatAutomorphismCount(), s.explainNoSymmetry())
}

// explainNoSymmetry lists the obstacles of the isometries of prime order. Every non-trivial group contains one.
func (s *symmetrySearch) explainNoSymmetry() string {
	var reasons []string
	seen := map[string]bool{}
	for _, subgroup := range group.Subgroups() {
		obstacle := s.groupResults[subgroup].Obstacle
		if subgroup.Size() <= 3 && obstacle != "" && !seen[subgroup.Name()] {
			seen[subgroup.Name()] = true
			reasons = append(reasons, fmt.Sprintf("under %v, %s", subgroup.Generators[0], obstacle))
		}
	}
	if reasons == nil {
		return "none has period 2 or 3, and the grid has no turn of period 5 or more"
	}
	return strings.Join(reasons, "; ")
}

// maxEdgeClasses is the number of edge colours that are easy to distinguish.
const maxEdgeClasses = 6

// colourByOrbit sets each vertex's level to its orbit index, and gives each edge orbit a class if there are at most
// maxEdgeClasses.
func colourByOrbit(d *model.Drawing, a *group.Action) {
	d.LevelNames.Noun = "orbit"
	for v, membership := range a.Memberships {
		d.Vertices[v].Level = membership.Orbit
	}
	classOf, count := map[[2]int]int{}, 0
	for _, e := range d.Edges {
		if _, known := classOf[[2]int{e.Source, e.Target}]; known {
			continue
		}
		if count == maxEdgeClasses {
			return
		}
		for m := range a.Group.All() {
			u, v := a.Image(m, e.Source), a.Image(m, e.Target)
			classOf[[2]int{u, v}], classOf[[2]int{v, u}] = count, count
		}
		count++
	}
	d.Classes = lesson.MakeClassNames("edge orbit", count)
	for i, e := range d.Edges {
		d.Edges[i].Class = classOf[[2]int{e.Source, e.Target}]
	}
}
