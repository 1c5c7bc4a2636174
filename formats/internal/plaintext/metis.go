package plaintext

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// ReadMETIS reads the graph format of METIS and Chaco: a line of counts, then line k with the neighbours of vertex k.
// It checks the counts, and that the lists are symmetric.
func ReadMETIS(in *builder.Input) {
	h, ok := readMETISHeader(in.Source)
	if !ok || !in.CheckSize(h.offset, float64(h.vertexCount), float64(h.edgeCount)) {
		return
	}
	r := readMETISLists(in.Source, h, h.selectLineFormat(in.Source), math.MaxInt)
	r.validate()
	if in.Err != nil {
		return
	}
	if r.firstID == 0 {
		in.Notef("the vertices are numbered from 0, though METIS numbers them from 1")
	}
	if missing := h.vertexCount - len(r.lineOffsets); missing > 0 {
		in.Notef("the file ends without the empty line of its last %s", english.FormatCount(missing, "isolated vertex"))
	}
	if in.Opts.Format == "" && r.allLinesArePairs && len(h.candidateFormats) == 1 && !hasMETISExtension(in.Source) {
		in.Warnf("this was read as METIS, since its counts and symmetry fit; " +
			"if each line is an edge, give --format edgelist")
	}
	g := in.BeginGraph()
	g.DeclareNumberedVertices(h.offset, "", r.firstID, h.vertexCount)
	for i, arc := range r.arcs {
		if arc.Source <= arc.Target {
			if g.AddEdge(source.NoOffset, arc.Source, arc.Target, model.Undirected); r.hasEdgeWeights {
				g.SetEdgeAttribute(model.WeightAttribute, r.arcWeights[i])
			}
		}
	}
	for i, value := range r.leadingValues {
		g.SetAttribute(i/r.leadingValueCount, r.formatLeadingName(i%r.leadingValueCount), value)
	}
}

// formatLeadingName returns the attribute name of the leading value with the given index.
func (f metisLineFormat) formatLeadingName(index int) string {
	if f.hasVertexSizes {
		index--
	}
	switch index {
	case -1:
		return "size"
	case 0:
		return model.WeightAttribute
	}
	return model.WeightAttribute + strconv.Itoa(index+1)
}

// RecogniseMETIS reports whether s has symmetric adjacency lists. It also accepts nearly symmetric ones, so that
// ReadMETIS reports the error in a corrupt file.
func RecogniseMETIS(s *source.Source) bool {
	const maxSampleLines, conclusiveArcCount, suggestiveArcCount = 2000, 200, 6 // the last two count symmetric arcs
	h, ok := readMETISHeader(s.CloneForLookahead())
	if !ok || h.vertexCount == 0 {
		return false
	}
	format := h.selectLineFormat(s)
	r := readMETISLists(s.CloneForLookahead(), h, format, maxSampleLines)
	symmetricCount, otherCount := r.countSymmetricArcs()
	isInconclusive := r.reachedLineLimit && r.Err == nil && symmetricCount+otherCount < conclusiveArcCount
	if isInconclusive && s.LineAt(len(s.Text)) <= h.vertexCount*3/2+maxSampleLines {
		r = readMETISLists(s.CloneForLookahead(), h, format, math.MaxInt)
		symmetricCount, otherCount = r.countSymmetricArcs()
	}
	isComplete := r.Err == nil && len(r.lineOffsets) == h.vertexCount
	r.validate()
	if r.Err == nil && len(r.Notes) == 0 && symmetricCount > 0 && (otherCount == 0 || format.isMultigraph) {
		return true
	}
	if r.allLinesArePairs && !hasMETISExtension(s) {
		// an edge list, unless the symmetry cannot be coincidental
		return symmetricCount >= conclusiveArcCount && otherCount == 0
	}
	return symmetricCount >= suggestiveArcCount && symmetricCount >= 4*otherCount || hasMETISExtension(s) &&
		isComplete && !r.allLinesArePairs
}

// hasMETISExtension reports whether s has an extension of METIS or Chaco. That is weak evidence, because edge lists use
// .graph too.
func hasMETISExtension(s *source.Source) bool {
	return slices.Contains([]string{"graph", "metis", "chaco"}, s.Extension())
}

const metisCommentPrefixes = "%#"

// metisHeader is the line "n m [fmt [ncon]]".
type metisHeader struct {
	offset                 int
	vertexCount, edgeCount int
	candidateFormats       []metisLineFormat // the possible meanings of fmt
}

// metisLineFormat describes the fields of a vertex's line other than its neighbours.
type metisLineFormat struct {
	leadingValueCount int  // sizes and weights before the neighbours
	hasVertexSizes    bool // the first leading value is a size
	hasEdgeWeights    bool // a weight follows each neighbour
	hasVertexNumbers  bool // each line begins with its vertex number; a vertex may have several lines
	isMultigraph      bool // loops and duplicates are allowed, and m counts the entries
}

func readMETISHeader(s *source.Source) (h metisHeader, ok bool) {
	for offset, line := range s.Lines(metisCommentPrefixes) {
		const maxHeaderLength = 200
		words := strings.Fields(line[:min(len(line), maxHeaderLength)])
		if len(words) < 2 || len(words) > 4 {
			s.Failf(offset, `expected the METIS header "vertices edges [format [weights]]", but found %s`,
				source.Quote(line))
			break
		}
		vertexCount, edgeCount := s.ParseCount(offset, words[0], "vertices"), s.ParseCount(offset, words[1], "edges")
		h = metisHeader{
			offset: offset, vertexCount: int(min(vertexCount, 1<<53)), edgeCount: int(min(edgeCount, 1<<53)),
		}
		options := number.ParseNaturals(append(words[2:], "0", "0"))
		if options == nil || options[0] > 111 || strings.Trim(strconv.Itoa(options[0]), "01") != "" {
			s.Failf(offset, "after its two counts a METIS header may have a format such as 1, 10 or 011, "+
				"and a number of weights, but this has %s", source.Quote(strings.Join(words[2:], " ")))
			break
		}
		h.candidateFormats = decodeMETISFormat(options[0], options[1])
		return h, s.Err == nil
	}
	return h, false
}

// decodeMETISFormat returns the possible meanings of format, the fmt field. Its hundreds digit means a vertex size in
// METIS and a vertex number in Chaco; in the tenth DIMACS challenge, 100 marks a multigraph.
func decodeMETISFormat(format, weightCount int) []metisLineFormat {
	base := metisLineFormat{hasEdgeWeights: format%10 == 1, leadingValueCount: format / 10 % 10 * max(1, weightCount)}
	if format < 100 {
		return []metisLineFormat{base}
	}
	withSize, withVertexNumber, multigraph := base, base, base
	withSize.leadingValueCount, withSize.hasVertexSizes = base.leadingValueCount+1, true
	withVertexNumber.hasVertexNumbers, multigraph.isMultigraph = true, true
	return []metisLineFormat{withSize, withVertexNumber, multigraph}
}

// selectLineFormat returns the first candidate under which s is valid, or else the first candidate.
func (h metisHeader) selectLineFormat(s *source.Source) metisLineFormat {
	if len(h.candidateFormats) > 1 {
		for _, candidate := range h.candidateFormats {
			r := readMETISLists(s.CloneForLookahead(), h, candidate, math.MaxInt)
			r.validate()
			if r.Err == nil {
				return candidate
			}
		}
	}
	return h.candidateFormats[0]
}

// metisReader holds the adjacency lists that follow the header.
type metisReader struct {
	*source.Source
	metisHeader
	metisLineFormat
	lineOffsets      []int // by vertex index
	arcs             []model.Edge
	arcWeights       []string // parallel to arcs, if hasEdgeWeights
	leadingValues    []string // leadingValueCount for each vertex
	firstID          int      // 0 or 1
	allLinesArePairs bool     // so the file could be an edge list
	reachedLineLimit bool     // not all lines were read
}

func readMETISLists(s *source.Source, h metisHeader, format metisLineFormat, maxLines int) *metisReader {
	r := &metisReader{Source: s, metisHeader: h, metisLineFormat: format, firstID: 1, allLinesArePairs: true}
	// An empty line is an isolated vertex, unless the non-empty lines already match the vertex count.
	start := s.LineEnd(h.offset) + 1
	skipEmpty := format.leadingValueCount > 0 || format.hasVertexNumbers ||
		r.countNonBlankLines(maxLines) == h.vertexCount
	var words []string
	for offset := start; offset < len(s.Text) && s.CanContinue(offset) &&
		!r.reachedLineLimit; offset = s.LineEnd(offset) + 1 {
		line := strings.TrimSpace(s.Text[offset:s.LineEnd(offset)])
		if line == "" && (skipEmpty || len(r.lineOffsets) == h.vertexCount) {
			offset = s.SkipBlankLines(offset) - 1
			continue
		} else if source.IsComment(line) {
			continue
		}
		words = scan.AppendWords(words[:0], line)
		r.allLinesArePairs = r.allLinesArePairs && (len(words) == 2 || line == "")
		r.readLine(offset, words)
		r.reachedLineLimit = len(r.lineOffsets) > maxLines
	}
	for i := range r.arcs {
		r.arcs[i].Target -= r.firstID
	}
	return r
}

func (r *metisReader) countNonBlankLines(maxCount int) (count int) {
	for offset := range r.CloneForLookahead().Lines(metisCommentPrefixes) {
		if count > maxCount {
			break
		} else if offset > r.offset {
			count++
		}
	}
	return count
}

func (r *metisReader) readLine(offset int, words []string) {
	leadingCount, isContinuation := r.leadingValueCount, false
	if r.hasVertexNumbers {
		v := r.ParseIndex(offset, words[0], "vertex", r.vertexCount)
		words, isContinuation = words[1:], v == len(r.lineOffsets)-1
		if !isContinuation && v != len(r.lineOffsets) {
			r.Failf(offset, "expected the line of vertex %d, but found that of %d", len(r.lineOffsets)+1, v+1)
		}
	}
	if isContinuation {
		leadingCount = 0
	} else if len(r.lineOffsets) < r.vertexCount {
		r.lineOffsets = append(r.lineOffsets, offset)
	} else {
		r.Failf(offset, "the METIS header declares %s, but this is a line for one more",
			english.FormatCount(r.vertexCount, "vertex"))
	}
	if len(words) < leadingCount || r.hasEdgeWeights && (len(words)-leadingCount)%2 != 0 {
		r.Failf(offset, "this line lacks a size or weight that the format in the METIS header declares")
	}
	for i := 0; i < len(words) && r.Err == nil; i++ {
		if i >= leadingCount && (!r.hasEdgeWeights || (i-leadingCount)%2 == 0) {
			r.readNeighbour(offset, words[i])
		} else if !number.IsNumeric(words[i]) {
			r.Failf(offset, "the weight %s is not a number", source.Quote(words[i]))
		} else if i < leadingCount {
			r.leadingValues = append(r.leadingValues, words[i])
		} else {
			r.arcWeights = append(r.arcWeights, words[i])
		}
	}
}

func (r *metisReader) readNeighbour(offset int, word string) {
	v := 0
	if word == "0" {
		r.firstID = 0
	} else {
		v = r.ParseIndex(offset, word, "vertex", r.vertexCount) + 1
	}
	if r.CheckSize(offset, 0, float64(len(r.arcs)/2)) {
		r.arcs = append(r.arcs, model.Edge{Source: len(r.lineOffsets) - 1, Target: v})
	}
}

// countSymmetricArcs classifies the arcs between the vertices read so far: symmetricCount are consistent with a simple
// undirected graph, and otherCount are not.
func (r *metisReader) countSymmetricArcs() (symmetricCount, otherCount int) {
	induced := slices.DeleteFunc(slices.Clone(r.arcs), func(e model.Edge) bool {
		return e.Target >= len(r.lineOffsets)
	})
	symmetry := builder.MatchReverseArcs(induced)
	otherCount = min(len(induced), symmetry.Unmatched+symmetry.Loops+symmetry.Repeats)
	return len(induced) - otherCount, otherCount
}

// validate records an error unless the lists describe the undirected graph that the header declares.
func (r *metisReader) validate() {
	if r.Err != nil {
		return
	}
	symmetry := builder.MatchReverseArcs(r.arcs)
	edgeCount := (len(r.arcs) + symmetry.Loops) / 2
	// Editors strip trailing empty lines.
	isStripped := symmetry.Unmatched == 0 && edgeCount == r.edgeCount && r.leadingValueCount == 0 &&
		r.vertexCount <= 2*len(r.lineOffsets)
	switch from, to := symmetry.FirstUnmatched.Source+r.firstID, symmetry.FirstUnmatched.Target+r.firstID; {
	case len(r.lineOffsets) < r.vertexCount && !isStripped:
		r.CheckCount(r.offset, float64(r.vertexCount), len(r.lineOffsets), "vertices, each with a METIS line")
	case symmetry.Unmatched > 0:
		r.Failf(r.lineOffsets[symmetry.FirstUnmatched.Source],
			"vertex %d lists %d, but %d does not list %d; METIS gives each edge at both ends", from, to, to, from)
	case r.edgeCount != len(r.arcs):
		r.CheckCount(r.offset, float64(r.edgeCount), edgeCount, "edges")
	case !r.isMultigraph && edgeCount > 0:
		r.Notef("line %d promises %d edges, and the file has %d, each given at both ends",
			r.LineAt(r.offset), r.edgeCount, edgeCount)
	}
}
