// Package pajek reads Pajek's networks and projects.
package pajek

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// reader reads Pajek's .net files, and the networks in its .paj projects.
type reader struct {
	*builder.Input
	selectedGraphs     []*builder.Graph // deferred to the end, because their partitions may follow
	graph              *builder.Graph   // nil until *Vertices
	vertexCount        int
	firstModeCount     int  // vertices in the first mode of a two-mode network, or 0
	inAuxiliarySection bool // in a partition, vector or similar section, which has its own *Vertices line
	inColumn           bool // reading the values of the last of columns
	columns            []vertexColumn

	section       string
	sectionOffset int
	entries       []model.Edge // of a *Matrix
	weights       []string     // of entries
	cellCount     int
	relation      string // the name or number of the section's relation, or ""
	networkName   string
}

var (
	headerPattern      = regexp.MustCompile(`^(?i)\*\s*(network|vertices)\b`)
	headerAfterTitle   = regexp.MustCompile(`^(?i)\*\s*(network\b|vertices\s+\d+(\s|$))`)
	dataSectionPattern = regexp.MustCompile(`^(?i)\*\s*(arcs|edges|matrix|partition|vector)`)
)

// Recognise reports whether s has *Network or *Vertices on its first non-comment line, or after a title.
func Recognise(s *source.Source) bool {
	_, _, found := findStart(s)
	return found
}

// findStart returns the offset of the line that opens the first network, and the number of title lines before it.
func findStart(s *source.Source) (start, titleLineCount int, found bool) {
	const maxTitleLines = 20
	for offset, line := range s.CloneForLookahead().Lines("") {
		switch {
		case source.IsComment(line):
		case titleLineCount == 0 && headerPattern.MatchString(line), headerAfterTitle.MatchString(line):
			return offset, titleLineCount, true
		case titleLineCount == maxTitleLines, dataSectionPattern.MatchString(line):
			return 0, 0, false
		default:
			titleLineCount++
		}
	}
	return 0, 0, false
}

// Read reads each network, with the partitions and vectors of matching length.
func Read(in *builder.Input) {
	r := &reader{Input: in}
	var words []string
	start, titleLineCount, _ := findStart(in.Source)
	if titleLineCount > 0 {
		in.Notef("skipped %s of text above line %d, where the Pajek network begins",
			english.FormatCount(titleLineCount, "line"), in.LineAt(start))
	}
	for offset, line := range in.Lines("%#") {
		if offset < start {
			continue
		}
		if line[0] == '*' {
			r.endSection()
			r.beginSection(offset, strings.TrimSpace(line[1:]))
			continue
		}
		for words = words[:0]; line != ""; {
			var word string
			if r.section == "vertices" && len(words) == 1 || len(words) > 2 && words[len(words)-1] == "l" {
				word, line = cutLabel(line)
			} else {
				word, line = scan.CutWord(line)
			}
			words = append(words, word)
		}
		if r.inColumn {
			last := &r.columns[len(r.columns)-1]
			last.values = append(last.values, words...)
		} else if !r.isSkipping() {
			r.readLine(scan.Row{Offset: offset, Cells: words})
		}
	}
	r.endSection()
	for _, network := range r.selectedGraphs {
		r.attachColumns(network)
		in.EndDeferredGraph(network)
	}
}

func (r *reader) isSkipping() bool {
	return r.inAuxiliarySection || r.graph != nil && !r.graph.IsSelected
}

func (r *reader) beginSection(offset int, line string) {
	rest := strings.TrimLeftFunc(line, unicode.IsLetter)
	r.section, r.sectionOffset = strings.ToLower(line[:len(line)-len(rest)]), offset
	switch r.section {
	case "network":
		r.graph, r.inAuxiliarySection, r.inColumn = nil, false, false
		r.networkName = strings.Trim(rest, "\" \t")
	case "vertices":
		if !r.inAuxiliarySection {
			r.beginVertices(scan.Row{Offset: offset, Cells: scan.AppendWords(nil, rest)})
		}
	case "arcs", "edges", "arcslist", "edgeslist", "matrix":
		if r.graph == nil || r.inAuxiliarySection {
			r.Failf(offset, "expected *Vertices before %s", source.Quote("*"+line))
		}
		r.relation = parseRelation(rest)
	case "partition", "vector":
		r.inAuxiliarySection = true
		r.beginColumn(rest)
	case "permutation", "cluster", "hierarchy":
		r.inAuxiliarySection, r.inColumn = true, false
	default:
		r.Failf(offset, "%s is not a supported Pajek section", source.Quote("*"+line))
	}
}

// parseRelation returns the name, or else the number, in the rest of a line such as *Arcs :1 "likes".
func parseRelation(rest string) string {
	rest, hasRelation := strings.CutPrefix(strings.TrimSpace(rest), ":")
	if !hasRelation {
		return ""
	}
	relationNumber, name := scan.CutWord(strings.TrimSpace(rest))
	return cmp.Or(strings.Trim(name, `"`), relationNumber)
}

func (r *reader) beginVertices(line scan.Row) {
	n, firstModeCount := r.ParseCount(line.Offset, line.Cell(0), "vertices"), 0.0
	if number.AllDigits(line.Cell(1)) {
		firstModeCount = r.ParseCount(line.Offset, line.Cell(1), "vertices")
	}
	if firstModeCount > n {
		r.Failf(line.Offset, "the first mode has more vertices (%.15g) than the network (%.15g)", firstModeCount, n)
	}
	if !r.CheckSize(line.Offset, n, 0) {
		return
	}
	r.graph, r.vertexCount, r.firstModeCount = r.BeginDeferredGraph(), int(n), int(firstModeCount)
	if !r.isSkipping() {
		r.graph.DeclareNumberedVertices(line.Offset, "", 1, r.vertexCount)
		r.graph.SetGraphAttribute("name", r.networkName)
		r.selectedGraphs = append(r.selectedGraphs, r.graph)
	}
}

func (r *reader) readLine(line scan.Row) {
	parseVertex := func(column int) int { return r.ParseIndex(line.Offset, line.Cell(column), "vertex", r.vertexCount) }
	direction := builder.DirectedIf(strings.HasPrefix(r.section, "arcs"))
	switch r.section {
	case "vertices":
		if v := parseVertex(0); r.Err == nil {
			r.graph.SetLabel(v, line.Cell(1))
			for axis := 0; axis <= model.Z && number.IsNumeric(line.Cell(2+axis)); axis++ {
				r.graph.SetCoordinate(v, axis, line.Cell(2+axis))
			}
		}
	case "arcs", "edges":
		relation := r.relation
		if relationNumber, ok := strings.CutSuffix(line.Cell(0), ":"); ok {
			relation, line.Cells = relationNumber, line.Cells[1:]
		}
		r.graph.AddEdge(line.Offset, parseVertex(0), parseVertex(1), direction)
		r.setEdgeAttributes(line.Cells[min(2, len(line.Cells)):])
		r.graph.SetEdgeAttribute(relationAttribute, relation)
	case "arcslist", "edgeslist":
		for column := range line.Cells {
			var isNegative bool
			if line.Cells[column], isNegative = strings.CutPrefix(line.Cells[column], "-"); column == 0 {
				continue
			}
			r.graph.AddEdge(line.Offset, parseVertex(0), parseVertex(column), direction)
			if isNegative {
				r.graph.SetEdgeAttribute(model.WeightAttribute, "-1")
			}
			r.graph.SetEdgeAttribute(relationAttribute, r.relation)
		}
	case "matrix":
		r.readMatrixCells(line)
	default:
		r.Failf(line.Offset, "expected *Vertices, but found %s", source.Quote(line.Cell(0)))
	}
}

const relationAttribute = "relation"

// edgeStyleParameters are the parameters of an edge that only control rendering.
var edgeStyleParameters = strings.Fields("w c p s a ap lp lr lphi lc la fos font h1 h2 a1 a2 k1 k2")

// setEdgeAttributes reads the words after the ends of an edge: a weight, then names with their values. The name l is
// the label. NetworkX writes its own attributes among Pajek's parameters.
func (r *reader) setEdgeAttributes(words []string) {
	if len(words) > 0 && (number.IsNumeric(words[0]) || number.IsInfinity(words[0])) {
		r.graph.SetEdgeAttribute(model.WeightAttribute, number.ToDecimalPoint(words[0]))
		words = words[1:]
	}
	for len(words) > 1 {
		switch name := words[0]; {
		case !scan.IsWord(name) || strings.ContainsAny(name, "[]"): // a time interval has no value
			words = words[1:]
			continue
		case strings.EqualFold(name, "l"):
			r.graph.SetEdgeAttribute("label", words[1])
		case !slices.Contains(edgeStyleParameters, strings.ToLower(name)):
			r.graph.SetEdgeAttribute(name, words[1])
		}
		words = words[2:]
	}
}

func (r *reader) matrixSize() (rows, columns int) {
	if r.firstModeCount > 0 {
		return r.firstModeCount, r.vertexCount - r.firstModeCount
	}
	return r.vertexCount, r.vertexCount
}

// readMatrixCells reads the entries on line. A matrix row may span several lines.
func (r *reader) readMatrixCells(line scan.Row) {
	rows, columns := r.matrixSize()
	for _, cell := range line.Cells {
		if r.cellCount == rows*columns {
			r.Failf(line.Offset, "the matrix has more than %d × %d entries", rows, columns)
			return
		}
		if r.ParseMatrixEntry(line.Offset, cell) && r.CheckSize(line.Offset, 0, float64(len(r.entries)+1)) {
			r.entries = append(r.entries, model.Edge{
				Source: r.cellCount / columns, Target: r.firstModeCount + r.cellCount%columns,
			})
			r.weights = append(r.weights, number.ToDecimalPoint(cell))
		}
		r.cellCount++
	}
}

func (r *reader) endSection() {
	if r.section != "matrix" || r.isSkipping() || r.Err != nil {
		return
	}
	if rows, columns := r.matrixSize(); r.cellCount < rows*columns {
		r.Failf(r.sectionOffset, "the matrix should have %d × %d entries, but has %d; the file may be truncated",
			rows, columns, r.cellCount)
	}
	firstEdge := r.graph.LastEdgeIndex() + 1
	r.graph.AddMatrixEntries(r.entries, r.weights...)
	for edge := firstEdge; r.relation != "" && edge <= r.graph.LastEdgeIndex(); edge++ {
		r.graph.SetScopedAttribute(model.EdgeScope, edge, relationAttribute, r.relation)
	}
	r.entries, r.weights, r.cellCount = nil, nil, 0
}

// vertexColumn is a partition or a vector of a project: one value per vertex, for any network of that size.
type vertexColumn struct {
	name   string
	values []string
}

func (r *reader) beginColumn(title string) {
	title = strings.Trim(title, "\" \t")
	title = strings.TrimSuffix(strings.TrimSuffix(title, ".clu"), ".vec")
	r.columns = append(r.columns, vertexColumn{name: cmp.Or(title, r.section)})
	r.inColumn = true
}

// attachColumns adds each column whose length is the order of network as a vertex attribute.
func (r *reader) attachColumns(network *builder.Graph) {
	if r.Err != nil {
		return
	}
	countByName := map[string]int{}
	var mismatchedNames []string
	for _, c := range r.columns {
		if len(c.values) != network.Builder.Order() {
			mismatchedNames = append(mismatchedNames, c.name)
			continue
		}
		name := c.name
		countByName[name]++
		if countByName[name] > 1 {
			name = fmt.Sprintf("%s (%d)", name, countByName[name])
		}
		for v, value := range c.values {
			network.SetRawAttribute(v, name, value)
		}
	}
	if mismatchedNames != nil && r.GraphCount == 1 {
		r.Notef("left out %s without one value for each vertex, first %s",
			english.FormatCount(len(mismatchedNames), "list"), source.Quote(mismatchedNames[0]))
	}
}

// numericEntity matches Pajek's escape for a character, such as &#34; for a quote.
var numericEntity = regexp.MustCompile(`&#\w+;`)

// cutLabel splits a vertex's label from the rest of its line.
func cutLabel(line string) (label, rest string) {
	label, rest = cutQuotedLabel(line)
	if strings.Contains(label, "&#") {
		label = numericEntity.ReplaceAllStringFunc(label, scan.UnescapeEntities)
	}
	return label, strings.TrimSpace(rest)
}

// cutQuotedLabel splits a possibly quoted label from line. It accepts a quote inside the label, which igraph writes as
// \", spreadsheets write as "", and NetworkX leaves unescaped.
func cutQuotedLabel(line string) (label, rest string) {
	content, isQuoted := strings.CutPrefix(line, `"`)
	if !isQuoted {
		return scan.CutWord(line)
	}
	if length, ok := scan.EscapedString(content); ok {
		return scan.UnescapeQuotes(content[:length]), content[length+1:]
	}
	quotesLeft := strings.Count(content, `"`)
	for i := range len(content) {
		if content[i] != '"' {
			continue
		}
		quotesLeft--
		label, rest = content[:i], content[i+1:]
		if quotesLeft%2 != 0 || rest != "" && rest[0] > ' ' {
			continue
		}
		if !strings.Contains(strings.ReplaceAll(label, `""`, ""), `"`) {
			label = strings.ReplaceAll(label, `""`, `"`)
		}
		return label, rest
	}
	return scan.CutWord(line)
}
