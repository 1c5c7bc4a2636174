package source

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// PlanarCodeMagic is the prefix of every planar_code header. The format lists each vertex's neighbours in rotation
// order; see Brinkmann and McKay's guide to plantri. Its decoder is in this package, because loading must distinguish
// headerless planar_code from text.
const PlanarCodeMagic = ">>planar_code"

// ByteOrder is the byte order of a planar_code graph with 16-bit numbers, which starts with a zero byte.
type ByteOrder int

// Writers differ in the byte order when the header specifies none, so UnspecifiedByteOrder tries both.
const (
	UnspecifiedByteOrder ByteOrder = iota
	LittleEndian
	BigEndian
)

var planarCodeHeaders = [...]string{
	UnspecifiedByteOrder: PlanarCodeMagic + "<<", LittleEndian: PlanarCodeMagic + " le<<",
	BigEndian: PlanarCodeMagic + " be<<",
}

// ParsePlanarCodeHeader returns the length and byte order of the header at the start of data. The length is 0 if there
// is none.
func ParsePlanarCodeHeader(data string) (length int, order ByteOrder) {
	for order, header := range planarCodeHeaders {
		if strings.HasPrefix(data, header) {
			return len(header), ByteOrder(order)
		}
	}
	return 0, UnspecifiedByteOrder
}

// PlanarCodeGraph is one decoded planar_code graph.
type PlanarCodeGraph struct {
	VertexCount int
	Arcs        [][2]uint16 // both directions of each edge, with 0-based vertex indices
	ByteCount   int         // the length of its encoding
}

// isHeaderlessPlanarCode reports whether data starts with a valid planar_code graph that has at least one edge.
func isHeaderlessPlanarCode(data string) bool {
	// Text contains no byte 0, except UTF-16, which rarely contains a byte 1.
	prefix := data[:min(len(data), 1<<20)]
	if !strings.Contains(prefix, "\x00") || !strings.Contains(prefix, "\x01") {
		return false
	}
	g, err := DecodePlanarCode(prefix, UnspecifiedByteOrder)
	return err == nil && len(g.Arcs) > 0
}

// DecodePlanarCode decodes the first graph of data, which must not be empty.
func DecodePlanarCode(data string, order ByteOrder) (PlanarCodeGraph, error) {
	if data[0] != 0 {
		return decodeRotationSystem(data, 0, 1, func(offset int) int { return int(data[offset]) })
	}
	if order == BigEndian {
		return decodeRotationSystem(data, 1, 2, func(offset int) int {
			return int(data[offset])<<8 | int(data[offset+1])
		})
	}
	g, err := decodeRotationSystem(data, 1, 2, func(offset int) int {
		return int(data[offset+1])<<8 | int(data[offset])
	})
	if err != nil && order == UnspecifiedByteOrder {
		if other, err := DecodePlanarCode(data, BigEndian); err == nil {
			return other, nil
		}
	}
	return g, err
}

// IsPlanarCodeTruncated reports whether data ends before its first header or graph is complete.
func IsPlanarCodeTruncated(data string, order ByteOrder) bool {
	for _, header := range planarCodeHeaders {
		if strings.HasPrefix(data, header) || strings.HasPrefix(header, data) {
			return len(data) < len(header)
		}
	}
	_, err := DecodePlanarCode(data, order)
	if err != nil && !errors.Is(err, errTruncated) && order == UnspecifiedByteOrder {
		_, err = DecodePlanarCode(data, BigEndian)
	}
	return errors.Is(err, errTruncated)
}

var errTruncated = errors.New("unexpected end of file; it may be truncated")

func decodeRotationSystem(data string, offset, width int, readNumber func(int) int) (PlanarCodeGraph, error) {
	if offset+width > len(data) {
		return PlanarCodeGraph{}, errTruncated
	}
	g := PlanarCodeGraph{VertexCount: readNumber(offset)}
	if g.VertexCount == 0 {
		return g, errors.New("it has no vertices")
	}
	const maxArcCount = 1 << 22 // ten times the arc count of the largest simple plane graph with 16-bit indices
	for v := 0; v < g.VertexCount; {
		offset += width
		if offset+width > len(data) {
			return g, errTruncated
		}
		switch w := readNumber(offset); {
		case w == 0:
			v++
		case w > g.VertexCount:
			return g, fmt.Errorf("vertex %d has the neighbour %d, but there are only %d vertices", v+1, w,
				g.VertexCount)
		case len(g.Arcs) == maxArcCount:
			return g, errors.New("the edge count exceeds that of any plane graph")
		default:
			g.Arcs = append(g.Arcs, [2]uint16{uint16(v), uint16(w - 1)})
		}
	}
	g.ByteCount = offset + width
	return g, g.checkSymmetric()
}

func (g PlanarCodeGraph) checkSymmetric() error {
	forward, backward := make([]uint32, 0, len(g.Arcs)/2), make([]uint32, 0, len(g.Arcs)/2)
	for _, arc := range g.Arcs {
		if v, w := uint32(arc[0]), uint32(arc[1]); v < w {
			forward = append(forward, v<<16|w)
		} else if w < v {
			backward = append(backward, w<<16|v)
		}
	}
	slices.Sort(forward)
	slices.Sort(backward)
	if !slices.Equal(forward, backward) {
		return errors.New("an edge is listed at only one of its ends")
	}
	return nil
}
