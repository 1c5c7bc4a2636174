package mesh

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
)

// offKeyword is the header keyword from Geomview's manual. Some writers put the counts on the same line.
var offKeyword = regexp.MustCompile(`^(?:ST)?C?N?C?(4?)(n?)OFF((?:\s*\d+){3,4})?\s*(?:#.*)?$`)

// RecogniseOFF reports whether s begins with the optional keyword, or else has exactly the lines that its counts
// declare.
func RecogniseOFF(s *source.Source) bool {
	r := offReader{Cursor: source.Cursor{Source: s.CloneForLookahead()}}
	first := r.NextLine()
	if offKeyword.MatchString(first) {
		return true
	}
	counts := strings.Fields(first)
	if len(counts) != 3 || slices.ContainsFunc(counts, func(word string) bool { return !number.AllDigits(word) }) {
		return false
	}
	vertexCount, _ := strconv.Atoi(counts[0])
	faceCount, _ := strconv.Atoi(counts[1])
	for range vertexCount {
		if len(r.readLineWords()) != 3 {
			return false
		}
	}
	for range faceCount {
		if words := r.readLineWords(); len(words) < 4 || words[0] != strconv.Itoa(len(words)-1) {
			return false
		}
	}
	return vertexCount > 2 && faceCount > 0 && r.NextLine() == ""
}

type offReader struct {
	source.Cursor
	pendingWords []string // the unread words of the current line
}

func (r *offReader) readLineWords() []string {
	line, _, _ := strings.Cut(r.NextLine(), "#")
	return strings.Fields(line)
}

// readWords returns the next n words, across line breaks. It returns fewer at the end of the file.
func (r *offReader) readWords(n int) []string {
	for len(r.pendingWords) < n {
		words := r.readLineWords()
		if len(words) == 0 {
			n = len(r.pendingWords)
		}
		r.pendingWords = append(r.pendingWords, words...)
	}
	result := r.pendingWords[:n]
	r.pendingWords = r.pendingWords[n:]
	return result
}

func (r *offReader) readCount(noun string) float64 {
	word := strings.Join(r.readWords(1), "")
	return r.ParseCount(r.Offset, word, noun)
}

// ReadOFF reads the vertex list and the face list. It ignores normals and colours, which extend to the end of their
// line.
func ReadOFF(in *builder.Input) {
	r := offReader{Cursor: source.Cursor{Source: in.Source}}
	dimensions, isCartesian := r.readKeyword()
	vertexCount, faceCount := r.readCount("vertices"), r.readCount("faces")
	headerOffset := r.Offset
	if !in.CheckSize(headerOffset, max(vertexCount, dimensions), faceCount) {
		return
	}
	m := newMeshBuilder(in, 0)
	for r.pendingWords = nil; m.vertexCount < int(vertexCount) && in.Err == nil; r.pendingWords = nil {
		coordinates := r.readWords(int(dimensions))
		if len(coordinates) < int(dimensions) {
			break
		}
		if !isCartesian {
			coordinates = nil
		}
		m.addVertex(r.Offset, coordinates)
	}
	in.CheckCount(headerOffset, vertexCount, m.vertexCount, "vertices")
	in.CheckCount(headerOffset, faceCount, r.readFaces(m, int(faceCount)), "faces")
	if extra := strings.TrimSpace(in.Text[r.NextOffset:]); r.NextLine() != "" {
		in.Notef("left out the %s after the last face that the header promises, from line %d",
			english.FormatCount(strings.Count(extra, "\n")+1, "line"), in.LineAt(r.Offset))
	}
	if !isCartesian {
		in.Notef("left out the coordinates, as they are not those of the plane or of space")
	}
	m.finishGraph()
}

// readKeyword returns the number of coordinates per vertex, and whether they are x, y and optionally z.
func (r *offReader) readKeyword() (dimensions float64, isCartesian bool) {
	match := offKeyword.FindStringSubmatch(r.NextLine())
	if match == nil {
		r.NextOffset = 0
		return 3, true
	}
	r.pendingWords, dimensions = strings.Fields(match[3]), 3
	if match[2] == "n" {
		dimensions = r.readCount("dimensions")
	}
	if match[1] == "4" { // homogeneous
		return dimensions + 1, false
	}
	if dimensions == 0 {
		r.Failf(r.Offset, "a vertex needs at least one coordinate")
	}
	return dimensions, dimensions == 2 || dimensions == 3
}

func (r *offReader) readFaces(m *meshBuilder, declaredCount int) (faceCount int) {
	var corners []int
	for ; faceCount < declaredCount && r.Err == nil; faceCount++ {
		r.pendingWords = r.readLineWords()
		if len(r.pendingWords) == 0 {
			break
		}
		cornerCount := r.readCount("corners")
		if len(r.pendingWords) > 0 && float64(len(r.pendingWords)) < cornerCount ||
			!r.CheckSize(r.Offset, 0, cornerCount) {
			r.Failf(r.Offset, "this face should have %.15g corners, but has %d", cornerCount, len(r.pendingWords))
			break
		}
		corners = corners[:0]
		for _, word := range r.readWords(int(cornerCount)) {
			corners = append(corners, m.parseVertexIndex(r.Offset, word, m.vertexCount))
		}
		if len(corners) < int(cornerCount) {
			break
		}
		m.addFace(r.Offset, corners)
	}
	return faceCount
}
