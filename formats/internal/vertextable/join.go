package vertextable

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/text/unicode/norm"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
	"grid3d/internal/budget"
	"grid3d/internal/english"
	"grid3d/model"
)

// ErrNoCommonVertex is the error for a table that was not requested, and that names no vertex of the graph.
var ErrNoCommonVertex = errors.New("no row of the table names a vertex of the graph")

// Join returns doc with the labels and attributes in the table s, and an isolated vertex for each row that matches no
// vertex. If no row matches, it returns ErrNoCommonVertex unless isRequested is true. It modifies neither argument.
func Join(doc *builder.Document, s *source.Source, isRequested bool) (*builder.Document, error) {
	s = s.Clone()
	s.Notes, s.Warnings, s.Opts.GraphIndex = nil, nil, 0
	labelIndex := indexLabels(doc.Graph)
	table, err := readTable(s, func(name string) bool {
		_, isID := doc.Graph.Index(name)
		_, isLabel := labelIndex[name]
		return isID || isLabel
	})
	if err != nil {
		return nil, err
	}
	rowByVertex := matchRows(s, doc.Graph, table.Graph, labelIndex)
	addedRows := rowByVertex[doc.Graph.Order():]
	matchCount := table.Graph.Order() - len(addedRows)
	switch {
	case matchCount == 0 && !isRequested:
		return nil, ErrNoCommonVertex
	case matchCount == 0 && doc.Graph.Order() > 0:
		s.Warnf("no row names a vertex of the graph, whose first id is %s", source.Quote(doc.Graph.ID(0)))
	case matchCount < doc.Graph.Order():
		s.Notef("there is no row for %s, first %s", english.FormatCount(doc.Graph.Order()-matchCount, "vertex"),
			source.Quote(doc.Graph.ID(slices.Index(rowByVertex, model.None))))
	}
	if len(addedRows) > 0 {
		s.Notef("added %s that the graph lacks, first %s", english.FormatCount(len(addedRows), "isolated vertex"),
			source.Quote(table.Graph.ID(addedRows[0])))
	}
	joined := *doc
	joined.Graph = joinGraphs(doc.Graph, table.Graph, rowByVertex)
	if err := errors.Join(budget.Poll(s.Ctx), s.ValidateSize(float64(len(rowByVertex)), 0)); err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name(), err)
	}
	placeVertices(&joined, table.Points, rowByVertex)
	if len(addedRows) > 0 && (doc.Drawing != nil || doc.Points != nil) {
		s.Notef("the added vertices were placed in a row beside the others")
	}
	joined.Notes = slices.Concat(doc.Notes, prefixAll(s.Name()+": ", s.Notes))
	joined.Doubts = slices.Concat(doc.Doubts, prefixAll(s.Name()+": ", s.Warnings))
	return &joined, nil
}

func prefixAll(prefix string, texts []string) (prefixed []string) {
	for _, text := range texts {
		prefixed = append(prefixed, prefix+text)
	}
	return prefixed
}

// indexLabels maps each label in g to its vertex, or to model.None if several have it.
func indexLabels(g *model.Graph) map[string]int {
	index := map[string]int{}
	for v := range g.Order() {
		if _, exists := index[g.Label(v)]; exists {
			index[g.Label(v)] = model.None
		} else if g.Label(v) != "" {
			index[g.Label(v)] = v
		}
	}
	return index
}

// matchRows returns the row of table for each vertex of g, or model.None, followed by the unmatched rows. Rows match
// by label only if none matches by id.
func matchRows(s *source.Source, g, table *model.Graph, labelIndex map[string]int) (rowByVertex []int) {
	match := func(findVertex func(name string) (int, bool)) (matchCount int) {
		rowByVertex = slices.Repeat([]int{model.None}, g.Order())
		for row := range table.Order() {
			switch v, ok := findVertex(table.ID(row)); {
			case !ok:
				rowByVertex = append(rowByVertex, row)
			case v == model.None:
				s.Warnf("several vertices have the label %s, so its row matches none", source.Quote(table.ID(row)))
				rowByVertex = append(rowByVertex, row)
			default:
				rowByVertex[v] = row
				matchCount++
			}
		}
		return matchCount
	}
	findByID := func(id string) (int, bool) {
		v, ok := g.Index(id)
		for _, form := range []norm.Form{norm.NFC, norm.NFD} { // the two files may encode an accent differently
			if !ok {
				_, hasOwnRow := table.Index(form.String(id))
				v, ok = g.Index(form.String(id))
				ok = ok && !hasOwnRow && rowByVertex[v] == model.None
			}
		}
		return v, ok
	}
	findByLabel := func(label string) (int, bool) { v, ok := labelIndex[label]; return v, ok }
	if match(findByID) == 0 && match(findByLabel) > 0 {
		s.Notef("no row has the id of a vertex, so the rows were matched by label")
	}
	return rowByVertex
}

// joinGraphs returns g with the vertices, labels and attributes of table. The values in table take precedence.
func joinGraphs(g, table *model.Graph, rowByVertex []int) *model.Graph {
	var b model.Builder
	for v, row := range rowByVertex {
		switch {
		case v >= g.Order():
			b.SetLabel(b.Vertex(table.ID(row)), table.Label(row))
		case row != model.None:
			b.SetLabel(b.Vertex(g.ID(v)), cmp.Or(table.Label(row), g.Label(v)))
		default:
			b.SetLabel(b.Vertex(g.ID(v)), g.Label(v))
		}
	}
	for _, e := range g.Edges() {
		b.AddEdge(e)
	}
	attributes := slices.Clone(g.Attributes())
	for _, a := range model.SelectValues(table.Attributes(), rowByVertex) {
		if index := model.FindAttribute(attributes, a.Name); index >= 0 {
			attributes[index] = fillMissing(a, attributes[index])
		} else {
			attributes = append(attributes, a)
		}
	}
	b.AddAttributes(model.VertexScope, attributes...)
	b.AddAttributes(model.EdgeScope, g.EdgeAttributes()...)
	b.AddAttributes(model.GraphScope, g.GraphAttributes()...)
	joined, _ := b.Graph()
	return joined
}

// fillMissing returns a with its missing values taken from fallback. It modifies a.Values.
func fillMissing(a, fallback model.Attribute) model.Attribute {
	a.Values = append(a.Values, make([]string, max(0, len(fallback.Values)-len(a.Values)))...)
	for v, value := range fallback.Values {
		if a.Values[v] == "" && value != "" {
			a.Values[v], a.Type = value, a.Type.Union(fallback.Type)
		}
	}
	return a
}

// placeVertices updates the points and the drawing of doc for its joined graph. The input's positions take precedence
// over tablePoints, which are indexed by row. An added vertex is then placed beyond the bounding box, along x.
func placeVertices(doc *builder.Document, tablePoints []model.Point, rowByVertex []int) {
	g, points := doc.Graph, slices.Clip(doc.Points)
	var box model.Box
	switch {
	case doc.Drawing != nil:
		points, box = doc.Drawing.Positions(), doc.Drawing.Box()
	case points != nil:
		box = model.BoxOf(slices.MaxFunc(points, model.Point.Compare))
	default:
		if len(tablePoints) == g.Order() {
			for _, row := range rowByVertex {
				doc.Points = append(doc.Points, tablePoints[row])
			}
		}
		return
	}
	for point := box.Max; len(points) < g.Order(); {
		point[model.X]++
		points = append(points, point)
	}
	if doc.Points != nil {
		doc.Points = points
	}
	if doc.Drawing != nil {
		d := *doc.Drawing
		d.Vertices, d.Attributes = slices.Clone(d.Vertices), g.Attributes()
		for v := range g.Order() {
			if v == len(d.Vertices) {
				added := model.Vertex{ID: g.ID(v), At: points[v], Track: model.None, Level: model.None}
				d.Vertices, d.Algorithm, d.Options = append(d.Vertices, added), "", nil
			}
			d.Vertices[v].Label = g.Label(v)
		}
		doc.Drawing = &d
	}
}
