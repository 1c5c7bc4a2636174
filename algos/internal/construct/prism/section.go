package prism

import (
	"cmp"
	"slices"
	"strconv"

	"grid3d/internal/exact"
	"grid3d/model"
)

// bundle is the set of edges from one track on one level to another track on the same or an adjacent level. All of
// them project to one chord of the cross-section.
type bundle struct {
	ends      [2]bundleEnd // the lower one first
	class     int
	component int
	edges     []int
}

// bundleEnd is the part of a track that one level occupies. Different parts have disjoint z ranges within a component.
type bundleEnd struct{ level, track int }

// orderEnds returns the endpoints of an edge of d, the lower one first.
func orderEnds(d *model.Drawing, edge int) [2]model.Vertex {
	u, v := d.Vertices[d.Edges[edge].Source], d.Vertices[d.Edges[edge].Target]
	if u.At[model.Z] > v.At[model.Z] {
		return [2]model.Vertex{v, u}
	}
	return [2]model.Vertex{u, v}
}

// listBundles groups the edges of d that are not within one track, by component and then by the level of their
// upper ends. components is indexed by vertex.
func listBundles(d *model.Drawing, components []int) (bundles []bundle) {
	type bundleKey struct {
		ends      [2]bundleEnd
		component int
	}
	indices := map[bundleKey]int{}
	for i, e := range d.Edges {
		vertices := orderEnds(d, i)
		ends := [2]bundleEnd{{vertices[0].Level, vertices[0].Track}, {vertices[1].Level, vertices[1].Track}}
		if ends[0] == ends[1] {
			continue
		}
		key := bundleKey{ends, components[e.Source]}
		if _, exists := indices[key]; !exists {
			indices[key] = len(bundles)
			bundles = append(bundles, bundle{ends: ends, class: e.Class, component: key.component})
		}
		bundles[indices[key]].edges = append(bundles[indices[key]].edges, i)
	}
	slices.SortStableFunc(bundles, func(a, b bundle) int {
		return cmp.Or(a.component-b.component, a.ends[1].level-b.ends[1].level)
	})
	return bundles
}

// chordCrossing is a bundle of jumping edges and another bundle with a common level, whose chords cross inside the
// octagon. Above the crossing, an edge of bundles[i] is at the mean of the z of its ends, weighted by weights[i]. The
// weights of both bundles have the same sum.
type chordCrossing struct {
	bundles [2]bundle
	weights [2][2]int64
}

// findChordCrossings returns the crossings among bundles, which must be ordered as by listBundles.
func findChordCrossings(bundles []bundle) (crossings []chordCrossing) {
	for i, a := range bundles {
		for _, b := range bundles[i+1:] {
			if b.component != a.component || b.ends[1].level > a.ends[0].level {
				break
			}
			pair := [2]bundle{a, b}
			if a.class != jumpingClass {
				pair = [2]bundle{b, a}
			}
			if crossing, ok := intersectChords(pair); ok && pair[0].class == jumpingClass {
				crossings = append(crossings, crossing)
			}
		}
	}
	return crossings
}

// intersectChords returns the crossing of the chords of bundles, with coprime weights. ok is false unless they cross
// in a point that is interior to both.
func intersectChords(bundles [2]bundle) (c chordCrossing, ok bool) {
	c.bundles = bundles
	var divisor int64
	for i, b := range bundles {
		p, q := eightPrismSection[bundles[1-i].ends[0].track], eightPrismSection[bundles[1-i].ends[1].track]
		var areas [2]int64 // signed, of the triangles of the other chord and each end
		for j, end := range b.ends {
			r := eightPrismSection[end.track]
			areas[j] = (q[0]-p[0])*(r[1]-p[1]) - (q[1]-p[1])*(r[0]-p[0])
		}
		if areas[0]*areas[1] >= 0 {
			return c, false
		}
		c.weights[i] = [2]int64{max(areas[1], -areas[1]), max(areas[0], -areas[0])}
		divisor = exact.GCD(divisor, exact.GCD(c.weights[i][0], c.weights[i][1]))
	}
	for i, weights := range c.weights {
		c.weights[i] = [2]int64{weights[0] / divisor, weights[1] / divisor}
	}
	return c, true
}

// denominator returns the sum of the weights of either bundle.
func (c chordCrossing) denominator() int64 { return c.weights[0][0] + c.weights[0][1] }

// computeScaledPoint returns the point above the crossing on the given edge of c.bundles[i], times c.denominator.
func (c chordCrossing) computeScaledPoint(d *model.Drawing, i, edge int) (point model.Point) {
	for j, v := range orderEnds(d, edge) {
		for axis := range point {
			point[axis] += c.weights[i][j] * v.At[axis]
		}
	}
	return point
}

// measureGap returns the vertical distance between the first edges of the bundles, times c.denominator.
func (c chordCrossing) measureGap(d *model.Drawing) int64 {
	gap := c.computeScaledPoint(d, 0, c.bundles[0].edges[0]).Sub(c.computeScaledPoint(d, 1, c.bundles[1].edges[0]))
	return max(gap[model.Z], -gap[model.Z])
}

// isSeparatedByOrder reports whether the order of the four ends along z alone puts one bundle above the other: that is,
// whether the partial sums of the signed weights, in that order, never change sign. In every other
// case the weighted sums of z have different parities.
func (c chordCrossing) isSeparatedByOrder() bool {
	type term struct {
		end    bundleEnd
		weight int64
	}
	var terms []term
	for j := range 2 {
		terms = append(terms, term{c.bundles[0].ends[j], c.weights[0][j]}, term{c.bundles[1].ends[j], -c.weights[1][j]})
	}
	slices.SortFunc(terms, func(a, b term) int {
		roles := rolesInZOrder(a.end.level)
		return cmp.Or(b.end.level-a.end.level,
			slices.Index(roles[:], a.end.findRole())-slices.Index(roles[:], b.end.findRole()))
	})
	var sum int64
	for _, t := range terms {
		if sum += t.weight; sum*terms[0].weight < 0 {
			return false
		}
	}
	return true
}

func (e bundleEnd) findRole() trackRole {
	roles := rolesInZOrder(e.level)
	return roles[slices.IndexFunc(roles[:], func(r trackRole) bool { return int(r.track(e.level)) == e.track })]
}

func locateTrack(track int) model.ChartPoint {
	return model.ChartPoint{X: float64(eightPrismSection[track][0]), Y: float64(eightPrismSection[track][1])}
}

func formatTrack(track int) string { return "T_" + strconv.Itoa(track) }

// newSectionChart returns a chart of the eight tracks, seen from above, with no chord. Its legend has the first
// classCount edge classes.
func newSectionChart(title string, classCount int) *model.Chart {
	c := &model.Chart{Title: title, ToScale: true, EdgeLegend: listClassMarks(classCount)}
	for t, origin := range eightPrismSection {
		mark := model.ChartMark{Label: formatTrack(t), Colour: t, Emphasised: true}
		mark.Offset = [2]float64{0.9 * (float64(origin[0]) - 1.5), 0.9 * (float64(origin[1]) - 1.5)} // outwards
		c.Nodes = append(c.Nodes, model.ChartNode{ChartMark: mark, At: locateTrack(t)})
	}
	return c
}

// addChord adds to c the chord between two tracks, unless it is there, and emphasises it if isEmphasised is set.
func addChord(c *model.Chart, track, otherTrack, class int, isEmphasised bool) {
	from, to := locateTrack(min(track, otherTrack)), locateTrack(max(track, otherTrack))
	i := slices.IndexFunc(c.Edges, func(e model.ChartEdge) bool { return e.From == from && e.To == to })
	if i < 0 {
		i = len(c.Edges)
		c.Edges = append(c.Edges, model.ChartEdge{ChartMark: model.ChartMark{Colour: class}, From: from, To: to})
	}
	c.Edges[i].Emphasised = c.Edges[i].Emphasised || isEmphasised
}

func (b bundle) addChordTo(c *model.Chart, isEmphasised bool) {
	addChord(c, b.ends[0].track, b.ends[1].track, b.class, isEmphasised)
}

// plotIngots charts the cross-sections of the two ingots within the octagon.
func plotIngots() *model.Chart {
	c := newSectionChart("Cross-section", len(ingotTracks))
	addPolygon := func(tracks []int, class int) {
		for i, t := range tracks {
			addChord(c, t, tracks[(i+1)%len(tracks)], class, class != model.None)
		}
	}
	for class, tracks := range ingotTracks {
		addPolygon(tracks, class)
	}
	addPolygon(octagonTracks, model.None)
	return c
}

// plotChords charts every chord that an edge of any graph can use, and emphasises those of bundles. The roles of the
// tracks have a period of four levels.
func plotChords(bundles []bundle) *model.Chart {
	c := newSectionChart("Cross-section; unused chords are pale", len(edgeClassNames))
	for level := 1; level <= 4; level++ {
		for _, roles := range [][2]trackRole{
			{sourceRole, role0}, {sourceRole, sinkRole}, {role0, role1}, {role0, sinkRole}, {role1, sinkRole},
		} {
			addChord(c, int(roles[0].track(level)), int(roles[1].track(level)), level%2, false)
		}
		for _, pole := range []trackRole{sourceRole, sinkRole} {
			for _, parent := range []trackRole{pole, role0, role1} {
				addChord(c, int(pole.track(level)), int(parent.track(level-1)), jumpingClass, false)
			}
		}
	}
	for _, b := range bundles {
		b.addChordTo(c, true)
	}
	return c
}
