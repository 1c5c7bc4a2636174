package mesh

import (
	"iter"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
)

// The statements of Wavefront's specification that add no vertex or edge: those for appearance and grouping, and those
// for free-form geometry and external files.
var (
	objStyleStatements = strings.Fields("vt vn p o g s mg usemtl mtllib usemap maplib bevel c_interp d_interp lod " +
		"shadow_obj trace_obj ctech stech vp cstype deg bmat step parm trim hole scrv sp end con")
	objUnsupportedStatements = strings.Fields("curv curv2 surf call csh")
)

// scanOBJStatements yields the offset and the words of each statement, without comments. A backslash continues a line.
func scanOBJStatements(s *source.Source) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		var words []string
		start := 0
		for offset, line := range s.Lines("#") {
			if len(words) == 0 {
				start = offset
			}
			line, _, _ = strings.Cut(line, "#")
			line, continues := strings.CutSuffix(strings.TrimSpace(line), `\`)
			words = slices.AppendSeq(words, strings.FieldsSeq(line))
			if !continues && len(words) > 0 {
				if !yield(start, words) {
					return
				}
				words = words[:0]
			}
		}
		if len(words) > 0 {
			s.Failf(start, "the last line is continued; the file may be truncated")
		}
	}
}

// RecogniseOBJ reports whether the start of s has only OBJ statements, including at least two vertices.
func RecogniseOBJ(s *source.Source) bool {
	const minStatements = 100
	statementCount, vertexCount := 0, 0
	for _, words := range scanOBJStatements(s.CloneForLookahead()) {
		switch kind := words[0]; {
		case kind == "v" && len(words) > 3 && number.IsNumeric(words[1]) && number.IsNumeric(words[3]):
			vertexCount++
		case kind != "f" && kind != "l" && !slices.Contains(objStyleStatements, kind) &&
			!slices.Contains(objUnsupportedStatements, kind):
			return false
		}
		statementCount++
		if statementCount >= minStatements && (vertexCount > 1 || statementCount == minStatements*minStatements) {
			break
		}
	}
	return vertexCount > 1
}

type objReader struct {
	*meshBuilder
	// A face may precede its vertices, so the maximum vertex number is checked at the end.
	maxVertexNumber, maxVertexOffset int
	corners                          []int
}

// ReadOBJ reads the vertices, faces and lines of all objects as one graph.
func ReadOBJ(in *builder.Input) {
	r := objReader{meshBuilder: newMeshBuilder(in, 1)}
	reportedUnsupported := false
	for offset, words := range scanOBJStatements(in.Source) {
		switch kind := words[0]; {
		case kind == "v" && len(words) < 3:
			in.Failf(offset, "a vertex needs x, y and z")
		case kind == "v":
			r.addVertex(offset, words[1:min(len(words), 4)])
		case kind == "f" || kind == "fo":
			r.addFace(offset, r.readCorners(offset, words[1:]))
		case kind == "l":
			r.addPath(offset, r.readCorners(offset, words[1:]))
		case slices.Contains(objStyleStatements, kind):
		case !slices.Contains(objUnsupportedStatements, kind):
			in.Failf(offset, "%s is not a statement of OBJ", source.Quote(kind))
		case !reportedUnsupported:
			reportedUnsupported = true
			in.Notef("left out curves, curved surfaces and calls of other files, first on line %d", in.LineAt(offset))
		}
	}
	if r.maxVertexNumber > 0 {
		in.ParseIndex(r.maxVertexOffset, strconv.Itoa(r.maxVertexNumber), "vertex", r.vertexCount)
	}
	if r.vertexCount == 0 {
		in.Failf(source.NoOffset, `there are no vertices in it, such as "v 0 0 0"`)
	}
	r.finishGraph()
}

// readCorners returns the vertex index of each v, v/vt, v//vn or v/vt/vn. A negative v is relative to the last vertex.
func (r *objReader) readCorners(offset int, words []string) []int {
	if len(words) < 2 {
		r.Failf(offset, "a face or line needs at least two vertices")
	}
	r.corners = r.corners[:0]
	for _, word := range words {
		text, _, _ := strings.Cut(word, "/")
		k, err := strconv.Atoi(text)
		if k < 0 {
			k += r.vertexCount + 1
		}
		if err != nil || k < 1 {
			r.Failf(offset, "there is no vertex %s: OBJ counts from 1, or back from -1", source.Quote(text))
		}
		if k > r.maxVertexNumber {
			r.maxVertexNumber, r.maxVertexOffset = k, offset
		}
		r.corners = append(r.corners, k-1)
	}
	return r.corners
}
