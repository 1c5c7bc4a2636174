package graphml

import (
	"cmp"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
)

// This file reads the graphics of yEd, and of yEd Live and the other products of yFiles 3.

// readNodeGraphics is a node's first label and its bounding box.
type nodeGraphics struct {
	graphicsLabel string
	hasBox        bool
	corner, size  [2]string
}

func (r *reader) readNodeGraphics(g *nodeGraphics, k *dataKey, e scan.XMLElement) {
	switch {
	case e.Name == "Geometry" && !g.hasBox:
		g.hasBox, g.corner, g.size = true, attrPair(e, "x", "y"), attrPair(e, "width", "height")
	case e.Name == "RectD" && k.name == "nodegeometry":
		g.hasBox, g.corner, g.size = true, attrPair(e, "X", "Y"), attrPair(e, "Width", "Height")
	case g.graphicsLabel != "":
	case e.Name == "Label":
		// XAML's escape for a leading brace
		g.graphicsLabel = strings.TrimSpace(strings.TrimPrefix(e.Attr("Text"), "{}"))
	case e.Name == "NodeLabel", e.Name == "Label.Text", e.Name == "Text" && k.name != "nodestyle":
		text, _ := r.ReadContent("")
		g.graphicsLabel = strings.TrimSpace(text)
	}
}

func attrPair(e scan.XMLElement, x, y string) [2]string { return [2]string{e.Attr(x), e.Attr(y)} }

func splitPair(text string) [2]string {
	x, y, _ := strings.Cut(text, ",")
	return [2]string{x, y}
}

type edgeGraphics struct {
	line       *builder.Polyline
	label      string  // the first one
	arrowheads [2]bool // at the source and the target
}

func (r *reader) readEdgeGraphics(g *edgeGraphics, e scan.XMLElement) {
	switch e.Name {
	case "Label":
		g.label = cmp.Or(g.label, strings.TrimPrefix(e.Attr("Text"), "{}"))
	case "EdgeLabel", "Label.Text":
		text, _ := r.ReadContent("")
		g.label = cmp.Or(g.label, strings.TrimSpace(text))
	case "Path":
		g.line.SetPort(0, attrPair(e, "sx", "sy"))
		g.line.SetPort(1, attrPair(e, "tx", "ty"))
	case "Point":
		g.line.AddPoint([3]string{e.Attr("x"), e.Attr("y")})
	case "Bend":
		location := splitPair(e.Attr("Location"))
		g.line.AddPoint([3]string{location[0], location[1]})
	case "BezierEdge", "SplineEdge", "QuadCurveEdge", "ArcEdge", "BezierEdgeStyle":
		g.line.IsSmooth = true
	case "Arc", "ArcEdgeStyle":
		if height, _ := number.Parse(cmp.Or(e.Attr("height"), e.Attr("Height"))); height != 0 {
			g.line.Invalidate(builder.ReasonCurved)
		}
	case "Arrows":
		for end, head := range attrPair(e, "source", "target") {
			g.arrowheads[end] = head != "" && head != "none"
		}
	}
}

// portID is a node's id and the name of one of its ports.
type portID [2]string

// readPort records the offset of a yFiles 3 port, unless it is at the centre of node n.
func (r *reader) readPort(n node, port scan.XMLElement) {
	name := portID{n.id, port.Attr("name")}
	r.Walk(func(e scan.XMLElement) {
		switch member := e.Attr("Member"); {
		case e.Name == "FreeNodePortLocationModelParameter":
			ratios, offset := splitPair(cmp.Or(e.Attr("Ratio"), "0.5,0.5")), splitPair(e.Attr("Offset"))
			for axis, ratio := range ratios {
				offset[axis] = builder.MultiplyAdd(offset[axis], builder.MultiplyAdd("-0.5", ratio, "1"), n.size[axis])
			}
			r.portOffsets[name] = offset
		case strings.Contains(member, "PortLocationModel.Node"):
			r.portOffsets[name] = computeAnchorOffset(member, n.size)
		case strings.HasSuffix(e.Name, "PortLocationModelParameter"):
			r.portOffsets[name] = [2]string{e.Name} // not a number, so it invalidates the edges that use it
		}
	})
}

// computeAnchorOffset returns the offset of a port such as NodeTopLeftAnchored from the centre of a node of the given
// size.
func computeAnchorOffset(member string, size [2]string) (offset [2]string) {
	for axis, sides := range [2][2]string{{"Left", "Right"}, {"Top", "Bottom"}} {
		if strings.Contains(member, sides[0]) {
			offset[axis] = builder.MultiplyAdd("", size[axis], "-0.5")
		} else if strings.Contains(member, sides[1]) {
			offset[axis] = builder.MultiplyAdd("", size[axis], "0.5")
		}
	}
	return offset
}

// applyPorts sets the port offsets of line. It relies on yFiles writing a node before its edges.
func (r *reader) applyPorts(edge scan.XMLElement, line *builder.Polyline) {
	for end, name := range []portID{attrPair(edge, "source", "sourceport"), attrPair(edge, "target", "targetport")} {
		line.SetPort(end, r.portOffsets[name])
	}
}
