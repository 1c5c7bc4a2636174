package model

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strconv"
)

// Step is one picture of a lesson.
type Step struct {
	Title   string
	Caption string // one to three sentences, with this graph's own numbers
	// Drawing may contain only part of the graph, and may have crossings. Between steps a vertex is animated to the
	// vertex with the same id.
	Drawing  *Drawing
	Chart    *Chart // nil shows the track layout of Drawing
	Vertices []int  // the focus of the step, as indices into Drawing; the rest is dimmed
	Edges    []int
	// Sketch marks a schematic picture that is not a grid drawing: it is scaled, or has half edges. It is neither
	// verified nor measured. A picture in one plane, before the last step, always counts as a sketch.
	Sketch bool
	// Camera, if not nil, gives the direction and the projection in which the step is shown.
	Camera *Camera
}

// ChartPoint is a position in a chart. X increases rightwards and Y upwards; each axis is scaled to fit, independently.
type ChartPoint struct{ X, Y float64 }

// Chart is a 2D diagram that accompanies a 3D drawing: a track layout, the intervals of a path decomposition, a
// decomposition tree or a plot. Its coordinates are in its own units, not pixels: the window and the figures scale it
// to the available area.
type Chart struct {
	Title string
	X, Y  ChartAxis
	Bars  []ChartBar
	Edges []ChartEdge
	Nodes []ChartNode

	// Wiring, if not nil, is shown instead of axes, bars, edges and nodes.
	Wiring *Wiring
	// ToScale gives both axes the same scale, so that shapes are not distorted.
	ToScale bool
	// ArcDiagram marks a linear layout: the nodes form one row, the spine, and each edge is an arc in its page's
	// colour.
	ArcDiagram bool
	// Scatter marks a scatter plot, whose nodes are data points at arbitrary positions. Overlapping nodes are displaced
	// side by side, and a label may be displaced with a leader line to its node. Emphasised marks lie on a pale band,
	// and the others are not dimmed. A node with a fault keeps its colour and gets a ring.
	Scatter bool
	// Legend explains the nodes of a scatter plot: each mark is shown as a node, with its label.
	Legend []ChartMark
	// Panels divide a scatter plot into small multiples.
	Panels []ChartPanel
	// EdgeLegend explains the colours of the edges: each mark is shown as a line, with its label.
	EdgeLegend []ChartMark
}

// ChartPanel is a framed rectangle of a chart, with a title above it.
type ChartPanel struct {
	Title    string
	Min, Max ChartPoint
}

// ChartAxis is one axis of a chart. It is drawn only if it has a title or ticks.
type ChartAxis struct {
	Title     string
	Ticks     []ChartTick
	GridLines bool // a faint line across the chart at each tick
	// Breaks are the coordinates at which the scale is discontinuous. They are marked on the axis.
	Breaks []float64
}

// ChartTick labels one value on an axis. A label such as "10^6" is typeset as a power.
type ChartTick struct {
	At    float64
	Label string
}

// ChartMark holds the attributes common to nodes, bars and edges.
type ChartMark struct {
	Label      string // omitted if it does not fit
	Colour     int    // an index into the palette of tracks, or None
	Emphasised bool   // it is the focus of the current step
	Vertex     string // the id of the vertex or data point that it represents, or ""; selections are shared by id
	Fault      bool   // it is part of a fault, such as an X-crossing, and is drawn in the fault colour

	ColourOverride color.NRGBA // replaces Colour, unless it is zero
	Dash           Dash        // of an edge
	Offset         [2]float64  // of a node's label, as in an Annotation
}

// ChartNode is a disc centred on At.
type ChartNode struct {
	ChartMark
	At ChartPoint
}

// ChartBar is a thick horizontal stroke from From to To at height Y.
type ChartBar struct {
	ChartMark
	From, To, Y float64
}

// ChartEdge is a thin line. If Vertex and OtherVertex are set, it represents the edge between those ids.
type ChartEdge struct {
	ChartMark
	From, To    ChartPoint
	OtherVertex string
	Arc         bool // curve upwards, to avoid the nodes between its ends
	Below       bool // the arc curves downwards instead; only in an arc diagram
}

// A track chart that exceeds one of these limits would be unreadable.
const (
	maxChartTracks   = 64
	maxChartVertices = 2000
	maxChartEdges    = 6000
)

// TrackChart returns the track layout of d: one row for each track, the first on top, with its vertices from left to
// right by increasing z. It returns nil if there are no tracks, or if the chart would be too large to read. It applies
// the annotations of d. If d draws a stack or queue layout, the chart is its arc diagram, with the odd pages below.
func (d *Drawing) TrackChart() *Chart {
	if len(d.Vertices) > maxChartVertices || len(d.Edges) > maxChartEdges {
		return nil
	}
	layout, spine := d.Layout(), d.findSpine()
	if spine != nil {
		layout = TrackLayout{spine}
	}
	if layout.MaxTrackLength() == 0 || len(layout) > maxChartTracks {
		return nil
	}
	c := &Chart{Title: "Track layout", Y: ChartAxis{GridLines: true}}
	if spine != nil {
		c = &Chart{Title: "Arc diagram", ArcDiagram: true}
	}
	track, rank := layout.Positions(len(d.Vertices))
	// Only the order on a track matters, so each track's vertices are spread over the whole width. If edges skip rows,
	// the rows are staggered; otherwise an edge would often pass through a non-incident vertex.
	stagger := 0.0
	if slices.ContainsFunc(d.Edges, func(e Route) bool { return absDifference(track[e.Source], track[e.Target]) > 1 }) {
		stagger = 0.5
	}
	position := func(v int) ChartPoint {
		t := float64(track[v])
		shift := stagger * (math.Mod(0.5+t*t/math.Phi, 1) - 0.5)
		return ChartPoint{X: (float64(rank[v]) + 0.5 + shift) / float64(len(layout[track[v]])), Y: -t}
	}
	annotations := d.ResolveAnnotations()
	for t, vertices := range layout {
		if spine == nil {
			if annotations.Tracks[t].Hidden {
				continue
			}
			name := strconv.Itoa(t)
			if t < len(d.Tracks) && d.Tracks[t].Name != "" {
				name = d.Tracks[t].Name
			}
			c.Y.Ticks = append(c.Y.Ticks, ChartTick{At: -float64(t), Label: cmp.Or(annotations.Tracks[t].Label, name)})
		}
		for _, v := range vertices {
			mark := ChartMark{Label: d.Vertices[v].Name(), Colour: d.Vertices[v].Track, Vertex: d.Vertices[v].ID}
			if a := annotations.Vertices[v]; !a.Hidden {
				c.Nodes = append(c.Nodes, ChartNode{mark.withAnnotation(a), position(v)})
			}
		}
	}
	for i, e := range d.Edges {
		u, v := e.Source, e.Target
		if track[u] == None || track[v] == None || annotations.Edges[i].Hidden {
			continue
		}
		c.Edges = append(c.Edges, ChartEdge{
			ChartMark:   ChartMark{Colour: e.Class, Vertex: d.Vertices[u].ID}.withAnnotation(annotations.Edges[i]),
			OtherVertex: d.Vertices[v].ID, From: position(u), To: position(v),
			Arc:   spine != nil || track[u] == track[v] && absDifference(rank[u], rank[v]) > 1,
			Below: spine != nil && e.Class%2 == 1,
		})
	}
	return c
}

func (m ChartMark) withAnnotation(a Annotation) ChartMark {
	m.Label, m.Emphasised, m.ColourOverride, m.Dash, m.Offset =
		cmp.Or(a.Label, m.Label), a.Highlight, a.Colour, a.Dash, a.Offset
	return m
}

func absDifference(a, b int) int { return max(a-b, b-a) }
