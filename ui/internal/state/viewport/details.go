package viewport

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"grid3d/algos/verify"
	"grid3d/internal/english"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/document"
)

// maxListedItems is the length at which a list of names or points is truncated.
const maxListedItems = 24

// TextSpan is a piece of text. Only a Symbolic one is typeset with subscripts, as in T_5; user names are verbatim.
type TextSpan struct {
	Text     string
	Symbolic bool
}

// DetailRow is one name and value of a SelectionDetails.
type DetailRow struct {
	Name  string
	Value TextSpan

	isGeometric bool // the value depends on coordinates
}

// AttributeGroup lists the attributes of one vertex, edge, arc or graph.
type AttributeGroup struct {
	Title string // names the arc, if the edge is two-way; otherwise ""
	Rows  []DetailRow
}

// SelectionDetails describes the selection for the Inspect tab.
type SelectionDetails struct {
	Title      TextSpan
	Rows       []DetailRow
	Text       string
	Attributes []AttributeGroup // those of the graph if nothing is selected
	Neighbours []int            // of a vertex
}

func newDetails(title string) SelectionDetails { return SelectionDetails{Title: TextSpan{Text: title}} }

func (d *SelectionDetails) addText(name, value string) {
	d.Rows = append(d.Rows, DetailRow{Name: name, Value: TextSpan{Text: value}})
}

func (d *SelectionDetails) addNumbers(name, value string) {
	d.addText(name, english.GroupDigits(value))
}

func (d *SelectionDetails) addGeometry(name, value string) {
	d.addNumbers(name, value)
	d.Rows[len(d.Rows)-1].isGeometric = true
}

func (d *SelectionDetails) addSymbols(name, value string) {
	d.Rows = append(d.Rows, DetailRow{Name: name, Value: TextSpan{value, true}})
}

// addAttributes adds a group with the values of attributes at index, unless all are missing.
func (d *SelectionDetails) addAttributes(title string, attributes []model.Attribute, index int, isReverse bool) {
	var rows []DetailRow
	for _, a := range attributes {
		if value := a.ArcValue(index, isReverse); value != "" {
			rows = append(rows, DetailRow{Name: a.Name, Value: TextSpan{Text: value}})
		}
	}
	if rows != nil {
		d.Attributes = append(d.Attributes, AttributeGroup{title, rows})
	}
}

func describe(displayed document.VerifiedDrawing, items []scene.Item) SelectionDetails {
	switch {
	case len(items) == 0:
		var details SelectionDetails
		details.addAttributes("", displayed.Drawing.GraphAttributes, 0, false)
		return details
	case len(items) == 1:
		return describeItem(displayed, items[0])
	case len(items) > 2:
		return describeMany(displayed, items)
	case items[0].Kind == scene.EdgeItem && items[1].Kind == scene.EdgeItem:
		return describePair(displayed.Drawing, int(items[0].Index), int(items[1].Index))
	}
	first, second := describeItem(displayed, items[0]), describeItem(displayed, items[1])
	details := SelectionDetails{Title: first.Title}
	details.Title.Text += " and " + strings.ToLower(second.Title.Text[:1]) + second.Title.Text[1:]
	details.addText("first", first.Rows[0].Name+" "+first.Rows[0].Value.Text)
	details.addText("second", second.Rows[0].Name+" "+second.Rows[0].Value.Text)
	return details
}

func describeMany(displayed document.VerifiedDrawing, items []scene.Item) SelectionDetails {
	details, d := newDetails(fmt.Sprintf("%d selected", len(items))), displayed.Drawing
	addList := func(kind scene.ItemKind, add func(name, value string), heading string, name func(int) string) {
		var indices []int
		for _, item := range items {
			if item.Kind == kind {
				indices = append(indices, int(item.Index))
			}
		}
		if len(indices) > 0 {
			add(heading, formatList(indices, name))
		}
	}
	edge := func(e int) string { return report.FormatEdge(d, e) }
	addList(scene.VertexItem, details.addText, "vertices", func(v int) string { return d.Vertices[v].Name() })
	addList(scene.EdgeItem, details.addText, "edges", edge)
	addList(scene.BendItem, details.addText, "bends of", edge)
	addList(scene.RodItem, details.addSymbols, "tracks", func(t int) string { return trackName(d, t) })
	addList(scene.FaultItem, details.addText, "faults", func(f int) string { return strconv.Itoa(f + 1) })
	return details
}

func describeItem(displayed document.VerifiedDrawing, item scene.Item) (details SelectionDetails) {
	switch d, index := displayed.Drawing, int(item.Index); item.Kind {
	case scene.VertexItem:
		return describeVertex(d, index)
	case scene.EdgeItem:
		return describeEdge(d, index)
	case scene.BendItem:
		details.Title.Text = fmt.Sprintf("Bend %d of edge %s", item.Part+1, report.FormatEdge(d, index))
		details.addGeometry("at", d.Edges[index].Bends[item.Part].String())
	case scene.RodItem:
		track, vertices := scene.LookupTrack(d, index), d.Layout()[index]
		details.Title = TextSpan{"Track " + trackName(d, index), true}
		details.addGeometry("at", fmt.Sprintf("x = %d, y = %d", track.X, track.Y))
		details.addNumbers("holds", english.FormatCount(len(vertices), "vertex"))
		if track.Group != "" {
			details.addSymbols("part of", track.Group)
		}
		details.addText("from below", formatList(vertices, func(v int) string { return d.Vertices[v].Name() }))
	case scene.FaultItem:
		fault := displayed.Faults()[index]
		details.Title.Text = fmt.Sprintf("Fault %d", index+1)
		details.addGeometry("at", report.FormatFaultPosition(fault))
		details.addText("kind", displayed.FaultKind(fault))
		details.addText("of", report.FormatFaultElements(d, fault))
	}
	return details
}

func describeVertex(d *model.Drawing, index int) SelectionDetails {
	v := d.Vertices[index]
	details := newDetails("Vertex " + v.Name())
	details.addGeometry("at", v.At.String())
	if v.To != nil {
		details.addGeometry("to", v.To.String())
	}
	if v.Track != model.None {
		details.addSymbols("track", trackName(d, v.Track))
	}
	var neighbours []int
	for i := range d.Edges {
		if e := &d.Edges[i]; e.Source == index || e.Target == index {
			neighbours = append(neighbours, e.Other(index))
		}
	}
	slices.Sort(neighbours)
	details.addNumbers("degree", strconv.Itoa(len(neighbours)))
	details.Neighbours = slices.Compact(neighbours)
	if v.Level != model.None {
		details.addNumbers("level", strconv.Itoa(v.Level))
	}
	if d.Communities != nil && model.FindAttribute(d.Attributes, model.Community) < 0 {
		details.addNumbers(model.Community, strconv.Itoa(d.Communities[index]+1))
	}
	if v.Label != "" {
		details.addText("id", v.ID)
	}
	details.addAttributes("", d.Attributes, index, false)
	return details
}

func describeEdge(d *model.Drawing, index int) SelectionDetails {
	e, path := d.Edges[index], d.AppendPath(nil, index)
	details := newDetails("Edge " + report.FormatEdge(d, index))
	details.addGeometry("from", path[0].String())
	details.addGeometry("to", path[len(path)-1].String())
	details.addGeometry("length", fmt.Sprintf("%.6g", verify.EdgeLength(d, index)))
	details.addGeometry("bends", formatList(e.Bends, model.Point.String))
	source, target := d.Vertices[e.Source].Track, d.Vertices[e.Target].Track
	if source != model.None && target != model.None {
		details.addSymbols("tracks", trackName(d, source)+" and "+trackName(d, target))
	}
	if e.Class != model.None && e.Class < len(d.Classes) {
		details.addSymbols("class", d.Classes[e.Class])
	}
	if from, to := d.Vertices[e.Source].Name(), d.Vertices[e.Target].Name(); e.Direction == model.Bidirectional {
		details.addAttributes(from+" → "+to, d.EdgeAttributes, index, false)
		details.addAttributes(to+" → "+from, d.EdgeAttributes, index, true)
	} else {
		details.addAttributes("", d.EdgeAttributes, index, false)
	}
	return details
}

func describePair(d *model.Drawing, first, second int) SelectionDetails {
	pair := verify.Pair(d, first, second)
	details := newDetails("Edges " + report.FormatEdge(d, first) + " and " + report.FormatEdge(d, second))
	details.Text = english.Capitalise(pair.Why)
	details.addNumbers("distance", fmt.Sprintf("%.6g", pair.Distance()))
	details.addNumbers("squared, exactly", pair.SquaredDistance.RatString())
	details.addNumbers("determinant", pair.Determinant.String())
	details.addText("of", "b − a, c − a, d − a")
	for i, name := range []string{"a", "b", "c", "d"} {
		details.addNumbers(name, pair.Segments[i/2][i%2].String())
	}
	return details
}

func trackName(d *model.Drawing, track int) string {
	if track < len(d.Tracks) && d.Tracks[track].Name != "" {
		return d.Tracks[track].Name
	}
	return strconv.Itoa(track)
}

func formatList[T int | model.Point](items []T, name func(T) string) string {
	if len(items) == 0 {
		return "none"
	}
	var names []string
	for _, item := range items[:min(len(items), maxListedItems)] {
		names = append(names, name(item))
	}
	if len(items) > maxListedItems {
		names = append(names, fmt.Sprintf("and %d more", len(items)-maxListedItems))
	}
	return strings.Join(names, ", ")
}
