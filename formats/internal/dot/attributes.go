package dot

import (
	"slices"
	"strings"

	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// attribute is one name=value pair.
type attribute struct {
	name  string
	value token
}

// attributes is a list with unique names. A shared list is immutable, so a subgraph can use its parent's.
type attributes []attribute

// maxAttributes exceeds the number that builder.Graph keeps, and is small enough for linear search.
const maxAttributes = 200

// styleAttributes are the Graphviz node attributes that only control rendering and are not data.
var styleAttributes = strings.Fields(
	`URL area color colorscheme distortion fillcolor fixedsize fontcolor fontname fontsize
	gradientangle height href image imagepos imagescale labelloc layer margin nojustify ordering orientation penwidth
	peripheries pin pos rects regular root samplepoints shape shapefile showboxes sides skew sortv style target
	tooltip vertices width xlabel xlp _draw_ _ldraw_`)

// edgeStyleAttributes and graphStyleAttributes are the further ones of edges and of graphs.
var (
	edgeStyleAttributes = strings.Fields(`
		arrowhead arrowsize arrowtail constraint decorate dir edgeURL edgehref edgetarget edgetooltip headURL
		head_lp headclip headhref headport headtarget headtooltip labelURL labelangle labeldistance labelfloat
		labelfontcolor labelfontname labelfontsize labelhref labeltarget labeltooltip lhead lp ltail minlen samehead
		sametail tailURL tail_lp tailclip tailhref tailport tailtarget tailtooltip _hdraw_ _tdraw_ _hldraw_ _tldraw_`)
	graphStyleAttributes = strings.Fields(`
		Damping K bb bgcolor center charset clusterrank compound concentrate defaultdist dim dimen
		diredgeconstraints dpi epsilon esep fontnames fontpath forcelabels imagepath inputscale labeljust landscape
		layerlistsep layers layerselect layersep layout levels levelsgap lheight lp lwidth maxiter mclimit mindist
		mode model newrank nodesep normalize notranslate nslimit nslimit1 outputorder overlap overlap_scaling
		overlap_shrink pack packmode pad page pagedir pencolor quadtree quantum rank rankdir ranksep ratio
		remincross repulsiveforce resolution rotate rotation scale searchsize sep size smoothing splines start
		stylesheet truecolor viewport voro_margin xdotversion _background`)
)

// essentialAttributes are kept even if a list already has maxAttributes entries.
var essentialAttributes = strings.Fields("label shape pos x y z X Y Z dir")

func (a attributes) index(name string) int {
	return slices.IndexFunc(a, func(other attribute) bool { return other.name == name })
}

func (a attributes) get(name string) token {
	if i := a.index(name); i >= 0 {
		return a[i].value
	}
	return token{}
}

// set adds attr, or replaces the attribute of the same name. It modifies a, which must not be shared yet.
func (a attributes) set(attr attribute) attributes {
	if i := a.index(attr.name); i >= 0 {
		a = slices.Delete(a, i, i+1)
	}
	if len(a) < maxAttributes || slices.Contains(essentialAttributes, attr.name) {
		a = append(a, attr)
	}
	return a
}

// merge returns a with overrides applied, without modifying a.
func (a attributes) merge(overrides attributes) attributes {
	if len(overrides) == 0 {
		return a
	}
	a = slices.Clone(a)
	for _, attr := range overrides {
		a = a.set(attr)
	}
	return a
}

// readAttributes reads any number of bracketed attribute lists.
func (r *reader) readAttributes() (a attributes) {
	for r.accept("[") {
		for r.isIDNext() {
			attr := attribute{name: r.readID("a name").text}
			if r.accept("=") {
				attr.value = r.readID("a value")
			}
			a = a.set(attr)
			for r.isNext(",") || r.isNext(";") {
				r.advance()
			}
		}
		r.expect("]")
	}
	return a
}

// applyAttributes sets the label, shape, coordinates and data attributes of vertex v from attrs.
func (r *reader) applyAttributes(v int, attrs attributes) {
	if r.Err != nil {
		return
	}
	for _, a := range attrs {
		switch n := &r.nodes[v]; {
		case a.name == "label":
			n.label, n.isHTML = a.value.text, a.value.kind == kindHTML
		case a.name == "shape":
			n.isRecord = a.value.text == "record" || a.value.text == "Mrecord"
		case a.name == "pos":
			var coordinates [3]string
			copy(coordinates[:], strings.Split(strings.TrimSuffix(a.value.text, "!"), ","))
			r.graph.SetCoordinates(v, coordinates)
		case !slices.Contains(styleAttributes, a.name):
			r.graph.SetAttribute(v, a.name, a.value.text)
		}
	}
}

// applyEdgeAttributes sets the data attributes of the edge with the given index from attrs.
func (r *reader) applyEdgeAttributes(edge int, attrs attributes) {
	for _, a := range attrs {
		if !slices.Contains(edgeStyleAttributes, a.name) && !slices.Contains(styleAttributes, a.name) ||
			a.name == "xlabel" || a.name == "color" {
			r.graph.SetScopedAttribute(model.EdgeScope, edge, a.name, a.formatValue())
		}
	}
}

// applyGraphAttributes sets the data attributes of the graph from attrs, unless they belong to a subgraph.
func (r *reader) applyGraphAttributes(attrs attributes) {
	for _, a := range attrs {
		if r.depth == 1 && !slices.Contains(graphStyleAttributes, a.name) && !slices.Contains(styleAttributes, a.name) {
			r.graph.SetGraphAttribute(a.name, a.formatValue())
		}
	}
}

// formatValue returns the value of an attribute of an edge or a graph. A label becomes one line of plain text.
func (a attribute) formatValue() string {
	if !strings.HasSuffix(a.name, "label") {
		return a.value.text
	}
	text := node{label: a.value.text, isHTML: a.value.kind == kindHTML}.formatLabel("")
	return strings.ReplaceAll(text, "\n", " ") // an attribute is shown on one line, in legends and tables
}

// node holds a label until the end of the graph, because its interpretation depends on the shape, and the two may be
// set in either order.
type node struct {
	name, label      string
	isHTML, isRecord bool
}

func (r *reader) applyLabels(graphName string) {
	for v, n := range r.nodes {
		substitutedBytes := strings.Count(n.label, `\N`)*len(n.name) + strings.Count(n.label, `\G`)*len(graphName)
		if !r.CanContinue(r.offset) || !r.checkExpansion(source.NoOffset, float64(len(n.label)+substitutedBytes)) {
			return
		}
		r.graph.SetLabel(v, n.formatLabel(graphName))
	}
}

// formatLabel returns the label as plain text. That of a record or in HTML has one line.
func (n node) formatLabel(graphName string) string {
	if n.isHTML {
		return scan.StripHTML(n.label)
	}
	if !n.isRecord && !strings.Contains(n.label, `\`) {
		return scan.UnescapeEntities(n.label)
	}
	var text strings.Builder
	inPort := false
	for i := 0; i < len(n.label); i++ {
		piece := n.label[i : i+1]
		switch {
		case piece == `\` && i+1 < len(n.label):
			i++
			piece = n.expandEscape(n.label[i-1:i+1], graphName)
		case n.isRecord && (piece == "<" || piece == ">"):
			inPort, piece = piece == "<", " "
		}
		if !inPort {
			text.WriteString(piece)
		}
	}
	if n.isRecord {
		return scan.UnescapeEntities(strings.Join(strings.Fields(text.String()), " "))
	}
	return scan.UnescapeEntities(text.String())
}

// expandEscape returns the replacement for a backslash sequence. One that Graphviz does not define, as in $\alpha$, is
// unchanged.
func (n node) expandEscape(sequence, graphName string) string {
	switch sequence[1] {
	case 'n', 'l', 'r':
		return "\n"
	case 'N':
		return n.name
	case 'G':
		return graphName
	case '\\', '|', '<', '>', '{', '}', ' ':
		return sequence[1:]
	}
	return sequence
}
