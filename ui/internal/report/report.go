// Package report formats measures, faults, links and comparisons, identically for the window and the command line.
package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/internal/english"
	"grid3d/model"
)

// DefaultSeed is the seed that the command line and the window use unless one is specified.
const DefaultSeed = 1

// MaxLabelledLessonVertices is the maximum vertex count at which a lesson shows labels by default, because its captions
// name vertices.
const MaxLabelledLessonVertices = 40

// NoValue is the value of a measure that a drawing does not have.
const NoValue = "none"

// ListBoxFacts returns the reference boxes of r: the box before compaction, if r was compacted, and the promised box.
func ListBoxFacts(r *algos.Result) (facts []algos.Fact) {
	if r.Original != r.Drawing {
		facts = append(facts, algos.Fact{
			Name: "before compacting", Value: english.FormatSizeWithVolume(r.Original.Size()),
		})
	}
	if r.Promise.Box != (model.Size{}) {
		facts = append(facts, algos.Fact{Name: "promised box", Value: english.FormatSizeWithVolume(r.Promise.Box)})
	}
	return facts
}

// FormatVerdict returns "crossing-free", or the fault count of report.
func FormatVerdict(report *verify.Report) string {
	if report.OK() {
		return "crossing-free"
	}
	return english.FormatCount(report.FaultCount, "fault")
}

// ListMeasureFacts returns the measures m as name-value pairs.
func ListMeasureFacts(m verify.Measures) []algos.Fact {
	bends := NoValue
	if m.Bends > 0 {
		bends = fmt.Sprintf("%d, at most %d on an edge", m.Bends, m.MaxBends)
	}
	return []algos.Fact{
		{Name: "box", Value: m.Box.String()},
		{Name: "volume", Value: m.Volume.String()},
		{Name: "lower bound", Value: strconv.Itoa(m.LowerBound)},
		{Name: "aspect ratio", Value: strconv.FormatFloat(m.AspectRatio, 'f', 1, 64)},
		{Name: "tracks", Value: strconv.Itoa(m.Tracks)},
		{Name: "bends", Value: bends},
	}
}

// FormatEdge returns the names of the endpoints of d.Edges[edge], joined by a dash.
func FormatEdge(d *model.Drawing, edge int) string {
	e := d.Edges[edge]
	return d.Vertices[e.Source].Name() + "–" + d.Vertices[e.Target].Name()
}

// FormatFaultCoordinates returns the exact rational coordinates of fault.
func FormatFaultCoordinates(fault verify.Fault) (coordinates [3]string) {
	for axis, c := range fault.At {
		coordinates[axis] = c.RatString()
	}
	return coordinates
}

// FormatFaultPosition returns the point of fault in the form "(1, 3/2, 4)".
func FormatFaultPosition(fault verify.Fault) string {
	coordinates := FormatFaultCoordinates(fault)
	return "(" + strings.Join(coordinates[:], ", ") + ")"
}

// FormatFaultElements returns the names of the vertices and edges of fault, or of its face.
func FormatFaultElements(d *model.Drawing, fault verify.Fault) string {
	var names []string
	if len(fault.Vertices) > 2 {
		const maxListedVertices = 8
		for _, v := range fault.Vertices[:min(len(fault.Vertices), maxListedVertices)] {
			names = append(names, d.Vertices[v].Name())
		}
		if len(fault.Vertices) > maxListedVertices {
			names = append(names, "…")
		}
		return "face " + strings.Join(names, "–")
	}
	for _, v := range fault.Vertices {
		names = append(names, "vertex "+d.Vertices[v].Name())
	}
	for _, e := range fault.Edges {
		names = append(names, "edge "+FormatEdge(d, e))
	}
	return strings.Join(names, " and ")
}

// DescribeClaimViolation returns how the elements of fault violate the drawing's claimed shape or track, or "" for
// other kinds of fault.
func DescribeClaimViolation(fault verify.Fault) string {
	selectText := func(edgeText, vertexText string) string {
		if len(fault.Vertices) == 0 {
			return edgeText
		}
		return vertexText
	}
	switch fault.Kind {
	case verify.OffTrack:
		return "not at the x and y of its track"
	case verify.NotPolyhedron:
		if len(fault.Vertices) > 1 {
			return "the face is no longer a closed cycle"
		}
		return selectText("not a straight side of two faces", "not a corner of the polyhedron")
	case verify.NotFlat:
		return "its corners are not in one plane"
	case verify.NotConvex:
		return "the solid is not convex at this face"
	case verify.NotSymmetric:
		return selectText("a symmetry takes it to no edge", "a symmetry takes it to no vertex")
	case verify.NotRectangle:
		return "not a horizontal rectangle"
	case verify.MissingVisibility:
		return "not a vertical line of sight"
	case verify.ExtraVisibility:
		return "they see each other, but have no edge"
	case verify.NotApex:
		return selectText("it bends, and should be straight", "off the plane of the other vertices")
	default:
		return ""
	}
}

// ListLegibilityFacts returns the stress, gap and angle of l, in that order.
func ListLegibilityFacts(l verify.Legibility) []algos.Fact {
	stress, gap, angle := formatLegibility(&l)
	if l.Sampled {
		stress = "about " + stress
	}
	if angle != "" {
		angle += "°"
	}
	return []algos.Fact{
		{Name: "stress", Value: stress}, {Name: "gap", Value: cmp.Or(gap, NoValue)},
		{Name: "angle", Value: cmp.Or(angle, NoValue)},
	}
}

// formatLegibility returns the measures of l as text, with "" for one that was not measured or is undefined.
func formatLegibility(l *verify.Legibility) (stress, gap, angle string) {
	if l == nil {
		return "", "", ""
	}
	if l.Gap != nil {
		gap = strconv.FormatFloat(l.Gap.RelativeDistance, 'f', 3, 64)
		if l.Gap.RelativeDistance > 0 && l.Gap.RelativeDistance < 0.001 { // 0.000 is reserved for intersecting edges
			gap = strconv.FormatFloat(l.Gap.RelativeDistance, 'e', 0, 64)
		}
	}
	if l.Angle != nil {
		angle = strconv.FormatFloat(l.Angle.Degrees, 'f', 1, 64)
		if l.Angle.Degrees > 0 && l.Angle.Degrees < 0.05 { // 0.0 is reserved for overlapping edges
			angle = strconv.FormatFloat(l.Angle.Degrees, 'g', 1, 64)
		}
	}
	return strconv.FormatFloat(l.Stress, 'f', 3, 64), gap, angle
}
