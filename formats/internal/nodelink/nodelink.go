// Package nodelink reads JSON that lists nodes and links.
package nodelink

import (
	"iter"
	"slices"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// reader reads the JSON of D3 and NetworkX, and the similar formats of Cytoscape.js, graphology, vis.js and the JSON
// Graph Format.
type reader struct {
	*scan.JSONScanner
	graph *builder.Graph
	// scopes are the object with the nodes and links, followed by the objects that enclose it.
	scopes           []scan.JSONMembers
	wrapperOffsets   []int // of the values of wrapperKeys that contain the nodes and links
	defaultDirection model.Direction
	nodes            nodeKeyColumns
	attributeBuffer  []builder.TypedValue // reused by readLink
	lineBuffer       builder.Polyline     // reused by readLink, so that a straight link allocates nothing
}

var (
	nodeKeys = []string{"nodes", "vertices"}
	linkKeys = []string{"links", "edges"}
	// wrapperKeys are the keys under which the nodes and links may be nested.
	wrapperKeys = []string{"elements", "graph"}
	// graphDataKeys are the keys of the objects that describe the whole graph.
	graphDataKeys = []string{"graph", "data", "attributes", "metadata"}
	// nestedKeys are the keys of the objects in a node or link that contain more of its members.
	nestedKeys = []string{"data", "attributes", "metadata"}
)

const notGraphMessage = `this JSON is neither a drawing, with "vertices" and "edges", ` +
	`nor a graph with "nodes" and "links"`

// Recognise accepts all JSON, so the other JSON formats must be tried first.
func Recognise(s *source.Source) bool { return scan.HasJSONPrefix(s) }

// Read reads the top-level value as a graph, or else each of its "graphs".
func Read(in *builder.Input) {
	if j := (&scan.JSONScanner{Source: in.Source}); j.Peek() == '[' {
		start := j.Offset
		j.SkipValue()
		if j.Peek() != 0 {
			j.Failf(j.Offset, "expected the end of the file after the JSON list")
		}
		j.Offset = start
		newReader(in, j).readElements()
		return
	}
	j, root := scan.IndexJSONRoot(in.Source)
	if _, hasNodes := root["nodes"]; hasNodes || !j.SeekMember(root, "graphs") {
		newReader(in, j, root).readGraph()
		return
	}
	for range j.Items() {
		members := j.IndexMembers()
		end := j.Offset
		newReader(in, j, members, root).readGraph()
		j.Offset = end
	}
}

func newReader(in *builder.Input, j *scan.JSONScanner, scopes ...scan.JSONMembers) *reader {
	return &reader{JSONScanner: j, graph: in.BeginGraph(), scopes: scopes, defaultDirection: model.Forward}
}

func (r *reader) readGraph() {
	for !r.SeekMember(r.scopes[0], slices.Concat(nodeKeys, linkKeys)...) && r.SeekMember(r.scopes[0], wrapperKeys...) {
		r.wrapperOffsets = append(r.wrapperOffsets, r.Offset)
		if r.Peek() == '[' {
			start := r.Offset
			r.readDirection()
			r.readGraphAttributes()
			r.Offset = start
			r.readElements()
			return
		}
		r.scopes = slices.Insert(r.scopes, 0, r.IndexMembers())
	}
	members, hasDirection := r.scopes[0], r.readDirection()
	r.readGraphAttributes()
	hasNodes := r.SeekMember(members, nodeKeys...) && !r.IsNumberNext()
	if hasNodes {
		r.readNodes()
	}
	count, hasCount := r.findVertexCount()
	var links iter.Seq[link]
	switch {
	case r.SeekMember(members, linkKeys...):
		links = r.listLinks(r.Offset)
	case hasNodes && r.SeekMember(members, "adjacency"):
		links = r.listAdjacency(r.Offset, hasDirection)
	case !hasNodes:
		r.Failf(source.NoOffset, notGraphMessage)
		return
	default:
		links = func(func(link) bool) {}
		if r.graph.IsSelected {
			r.Notef(`there is no list called "links" or "edges", so the graph has no edges`)
		}
	}
	if hasCount && len(r.nodes.ids) == 0 {
		r.graph.DeclareCountedVertices(count, listEndpointIDs(links))
	}
	r.addLinks(links)
	if hasCount && !hasNodes {
		r.graph.CheckVertexCount(count)
	}
}

// readElements reads Cytoscape.js's single list of nodes and links, in any order.
func (r *reader) readElements() {
	var linkOffsets []int
	hasMarkedElement := false
	for range r.Items() {
		start := r.TokenOffset()
		if r.Peek() != '{' {
			r.Failf(start, notGraphMessage)
		}
		isLink, isMarked := r.classifyElement()
		hasMarkedElement = hasMarkedElement || isMarked
		r.Offset = start
		if isLink {
			linkOffsets = append(linkOffsets, start)
			r.SkipValue()
		} else {
			r.readNode("")
		}
	}
	if !hasMarkedElement {
		r.Failf(source.NoOffset, notGraphMessage)
	}
	r.addLinks(func(yield func(link) bool) {
		for _, r.Offset = range linkOffsets {
			if !r.CanContinue(r.Offset) || !yield(r.readLink()) {
				return
			}
		}
	})
}

// classifyElement reports whether the next object is a link, and whether it is recognisably part of a graph.
func (r *reader) classifyElement() (isLink, isMarked bool) {
	members := r.IndexMembers()
	if r.SeekMember(members, "group") {
		if isLink := r.AcceptLiteral(`"edges"`); isLink || r.AcceptLiteral(`"nodes"`) {
			return isLink, true
		}
	}
	if r.SeekMember(members, "data") && r.Peek() == '{' {
		members = r.IndexMembers()
		_, isMarked = members["id"]
	}
	isLink = r.SeekMember(members, "source", "from") && r.SeekMember(members, "target", "to")
	return isLink, isLink || isMarked
}

// listDescriptions yields the objects that may describe the graph, from the innermost scope outwards.
func (r *reader) listDescriptions() iter.Seq[scan.JSONMembers] {
	return func(yield func(scan.JSONMembers) bool) {
		for _, members := range r.scopes {
			if !yield(members) {
				return
			}
		}
		for _, members := range r.scopes {
			for _, key := range append([]string{"options"}, graphDataKeys...) {
				if r.seekGraphData(members, key) && r.Peek() == '{' && !yield(r.IndexMembers()) {
					return
				}
			}
		}
	}
}

// seekGraphData is SeekMember, except that it does not find the wrapper of the nodes and links.
func (r *reader) seekGraphData(members scan.JSONMembers, key string) bool {
	return r.SeekMember(members, key) && !slices.Contains(r.wrapperOffsets, r.Offset)
}

// readDirection sets r.defaultDirection, and reports whether the file declares it.
func (r *reader) readDirection() bool {
	for members := range r.listDescriptions() {
		if r.SeekMember(members, "directed") {
			if isDirected, ok := r.readFlag(); ok {
				r.defaultDirection = builder.DirectedIf(isDirected)
				return true
			}
			if offset := members["directed"]; offset == r.scopes[0]["directed"] { // elsewhere it may be any data
				r.Failf(offset, `expected true or false as the value of "directed"`)
			}
		}
		if r.SeekMember(members, "type") && r.AcceptLiteral(`"undirected"`) {
			r.defaultDirection = model.Undirected
			return true
		}
	}
	return false
}

// readFlag reads a Boolean, which may also be 0 or 1, or in a string.
func (r *reader) readFlag() (value, ok bool) {
	text := r.ReadScalar()
	value, ok = number.ParseBool(text)
	return value || text == "1", ok || text == "0" || text == "1"
}
