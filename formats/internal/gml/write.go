package gml

import (
	"bufio"
	"fmt"
	"io"
	"slices"

	"grid3d/formats/internal/drawing"
	"grid3d/model"
)

// Write writes d with the graphics that other tools read, and grid3d lists from which Read restores the rest. The ids
// are numbers, as GML requires, and the output is ASCII.
func Write(out io.Writer, d *model.Drawing) error {
	preamble, err := drawing.FormatPreamble(d)
	if err != nil {
		return err
	}
	w := writer{Writer: bufio.NewWriter(out), drawing: d, isDirected: drawing.IsDirected(d)}
	for _, scope := range model.AttributeScopes {
		w.keys[scope] = assignAttributeKeys(scope, d.AttributesOf(scope))
	}
	fmt.Fprintf(w, "Creator \"grid3d\"\ngraph [\n  directed %s\n", formatBool(w.isDirected))
	if w.hasRepeatedArcs() {
		fmt.Fprint(w, "  multigraph 1\n") // NetworkX rejects the file otherwise
	}
	fmt.Fprintf(w, "  %s [\n    drawing %s\n", extensionKey, quoteString(preamble))
	w.writeAttributeLists()
	fmt.Fprint(w, "  ]\n")
	w.writeAttributes("  ", model.GraphScope, 0, false)
	for v, label := range assignUniqueLabels(d.Vertices) {
		w.writeNode(v, label)
		if err := drawing.FindWriteError(w.Writer); err != nil {
			return err
		}
	}
	for arc := range drawing.Arcs(d) {
		w.writeEdge(arc)
		if err := drawing.FindWriteError(w.Writer); err != nil {
			return err
		}
	}
	fmt.Fprint(w, "]\n")
	return w.Flush()
}

// writer ends the line after each user-supplied string, so that no reader treats a trailing backslash as an escape.
type writer struct {
	*bufio.Writer
	drawing    *model.Drawing
	keys       [len(model.AttributeScopes)][]string // of the attributes
	isDirected bool
}

// hasRepeatedArcs reports whether two edge lists of the file have the same ends.
func (w writer) hasRepeatedArcs() bool {
	keys := make([]uint64, 0, len(w.drawing.Edges))
	for arc := range drawing.Arcs(w.drawing) {
		if !w.isDirected && arc.Source > arc.Target {
			arc.Source, arc.Target = arc.Target, arc.Source
		}
		keys = append(keys, uint64(arc.Source)<<32|uint64(arc.Target))
	}
	slices.Sort(keys)
	return len(slices.Compact(keys)) < len(keys)
}

// assignUniqueLabels returns the name of each vertex, followed by its id in parentheses if another vertex has that
// name. NetworkX identifies nodes by label.
func assignUniqueLabels(vertices []model.Vertex) []string {
	counts := make(map[string]int, len(vertices))
	for _, v := range vertices {
		counts[v.Name()]++
	}
	labels := make([]string, len(vertices))
	for i, v := range vertices {
		if labels[i] = v.Name(); counts[labels[i]] > 1 {
			for counts[labels[i]] > 0 {
				labels[i] += " (" + v.ID + ")"
			}
			counts[labels[i]] = 1
		}
	}
	return labels
}

func (w writer) writeNode(index int, label string) {
	v := w.drawing.Vertices[index]
	fmt.Fprintf(w, "  node [\n    id %d\n    label %s\n", index, quoteString(label))
	w.writeAttributes("    ", model.VertexScope, index, false)
	fmt.Fprintf(w, "    graphics %s\n    %s [\n      vertexId %s\n", formatPoint(v.At), extensionKey, quoteString(v.ID))
	if v.Label == v.ID && v.Label != "" || label != v.Name() {
		fmt.Fprintf(w, "      label %s\n", quoteString(v.Label))
	}
	if v.To != nil {
		fmt.Fprintf(w, "      to %q\n", drawing.FormatPoints(*v.To))
	}
	w.writeIndex("track", v.Track)
	w.writeIndex("level", v.Level)
	fmt.Fprint(w, "    ]\n  ]\n")
}

func (w writer) writeEdge(e drawing.Arc) {
	fmt.Fprintf(w, "  edge [\n    source %d\n    target %d\n", e.Source, e.Target)
	w.writeAttributes("    ", model.EdgeScope, e.EdgeIndex, e.IsReverse)
	arrow := "last"
	if e.Direction == model.Undirected {
		arrow = "none"
	}
	fmt.Fprintf(w, "    graphics [\n      arrow %q\n", arrow)
	if len(e.Bends) > 0 || e.Ends != nil {
		path := w.drawing.AppendPath(nil, e.EdgeIndex)
		if e.IsReverse {
			slices.Reverse(path)
		}
		fmt.Fprint(w, "      Line [\n")
		for _, p := range path {
			fmt.Fprintf(w, "        point %s\n", formatPoint(p))
		}
		fmt.Fprint(w, "      ]\n")
	}
	fmt.Fprint(w, "    ]\n")
	w.writeEdgeExtension(e)
	fmt.Fprint(w, "  ]\n")
}

func (w writer) writeEdgeExtension(e drawing.Arc) {
	isMarkedUndirected := w.isDirected && e.Direction == model.Undirected
	if e.Ends == nil && e.Class == model.None && !e.IsReverse && !isMarkedUndirected {
		return
	}
	fmt.Fprintf(w, "    %s [\n", extensionKey)
	if e.Ends != nil {
		fmt.Fprintf(w, "      ends %q\n", drawing.FormatPoints(e.Ends[:]...))
	}
	w.writeIndex("class", e.Class)
	if e.IsReverse {
		fmt.Fprint(w, "      reverseArc 1\n")
	} else if isMarkedUndirected {
		fmt.Fprint(w, "      undirected 1\n")
	}
	fmt.Fprint(w, "    ]\n")
}

func (w writer) writeIndex(key string, value int) {
	if value != model.None {
		fmt.Fprintf(w, "      %s %d\n", key, value)
	}
}

// formatPoint formats the coordinates of p as reals, because GML's integers have only 32 bits.
func formatPoint(p model.Point) string {
	return fmt.Sprintf("[ x %d.0 y %d.0 z %d.0 ]", p[model.X], p[model.Y], p[model.Z])
}

// quoteString quotes text with character entities, which are GML's only escapes.
func quoteString(text string) string {
	quoted := []byte{'"'}
	for _, r := range text {
		switch {
		case r == '"':
			quoted = append(quoted, "&quot;"...)
		case r == '&':
			quoted = append(quoted, "&amp;"...)
		case r < ' ' || r > '~':
			quoted = fmt.Appendf(quoted, "&#%d;", r)
		default:
			quoted = append(quoted, byte(r))
		}
	}
	return string(append(quoted, '"'))
}
