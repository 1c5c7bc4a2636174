package tabular

import (
	"regexp"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/model"
)

// colonListLine matches "vertex: neighbours". It requires a space after the colon, or only numbers, because ids such as
// GO:0005 contain a colon too.
var colonListLine = regexp.MustCompile(`^(?:("[^"]*"|[^:,"\t]+?)\s*:(?:\s+(.*))?|(\d+):([\d\s,]+;?))$`)

// adjacencyList is one parsed line: a vertex and its neighbours.
type adjacencyList struct {
	offset     int
	vertex     string
	neighbours []string
}

// ReadAdjacencyList reads one vertex and its neighbours per line, with or without a colon. With colons, a new graph
// begins where the first vertex recurs after an empty line.
func ReadAdjacencyList(in *builder.Input) {
	var g *builder.Graph
	var arcs []model.Edge
	firstVertex, hasColons, widths := "", hasColonLists(in.Source), map[int]bool{}
	for l := range scanAdjacencyLists(in.Source, hasColons) {
		if g == nil || hasColons && l.vertex == firstVertex && followsEmptyLine(in.Text, l.offset) {
			if g != nil {
				g.AddMatrixEntries(arcs)
			}
			g, firstVertex, arcs = in.BeginGraph(), l.vertex, nil
		}
		v := g.FindOrAddVertex(l.offset, l.vertex)
		for _, id := range l.neighbours {
			if in.CheckSize(l.offset, 0, float64(len(arcs)+1)) {
				arcs = append(arcs, model.Edge{Source: v, Target: g.FindOrAddVertex(l.offset, id)})
			}
		}
		widths[len(l.neighbours)] = true
	}
	if g == nil {
		return
	}
	g.AddMatrixEntries(arcs)
	isInferred := in.Opts.Format == "" && !hasColons && in.Extension() != "adjlist" && !isFromNetworkX(in.Source)
	if isInferred && (len(widths) == 1 || !builder.MatchReverseArcs(arcs).IsSimple()) {
		in.Warnf("each line was read as a vertex and its neighbours; " +
			"if it is an edge and its attributes, give --format edgelist --columns 1,2")
	}
}

func followsEmptyLine(text string, offset int) bool {
	before := text[:offset]
	return strings.Count(before[len(strings.TrimRight(before, " \t\f\n")):], "\n") > 1
}

func isCountLine(line string) bool {
	counts := number.ParseNaturals(strings.Fields(line))
	return len(counts) == 1 || len(counts) == 2
}

func hasColonLists(s *source.Source) bool {
	lineCount := 0
	return colonListLine.MatchString(s.FirstLine(func(line string) bool {
		if source.IsComment(line) {
			return true
		}
		lineCount++
		return lineCount == 1 && isCountLine(line)
	}))
}

// scanAdjacencyLists yields the list on each line of s.
func scanAdjacencyLists(s *source.Source, hasColons bool) func(yield func(adjacencyList) bool) {
	if hasColons {
		return func(yield func(adjacencyList) bool) { scanColonLists(s, yield) }
	}
	return func(yield func(adjacencyList) bool) {
		isFiller := func(cell string) bool { return cell == "" || cell == ":" || cell == "->" }
		for row := range scan.NewTable(s).Rows() {
			cells := slices.DeleteFunc(row.Cells, isFiller)
			if len(cells) > 0 && !yield(adjacencyList{row.Offset, strings.TrimSuffix(cells[0], ":"), cells[1:]}) {
				return
			}
		}
	}
}

func scanColonLists(s *source.Source, yield func(adjacencyList) bool) {
	hasCommas, hasSeenList := false, false
	for _, line := range s.CloneForLookahead().Lines("#%") {
		head, rest, isList := strings.Cut(line, ":")
		hasCommas = hasCommas || strings.Contains(rest, ",") || isList && len(scan.AppendWords(nil, head)) > 1
	}
	for offset, line := range s.Lines("") {
		match := colonListLine.FindStringSubmatch(line)
		switch {
		case source.IsComment(line):
		case match == nil && !hasSeenList && isCountLine(line):
			s.Notef("line %d, which only counts, was skipped", s.LineAt(offset))
		case match == nil:
			s.Failf(offset, `expected "vertex: neighbours", but found %s`, source.Quote(line))
		default:
			hasSeenList = true
			neighbours := splitNeighbours(s, offset, match[2]+match[4], hasCommas)
			if !yield(adjacencyList{offset, unquote(match[1] + match[3]), neighbours}) {
				return
			}
		}
	}
}

// splitNeighbours returns the ids in text, which has a form such as "1 2;", "a, b" or "['a', 'b']".
func splitNeighbours(s *source.Source, offset int, text string, hasCommas bool) (ids []string) {
	text = strings.TrimRight(text, ";, ")
	if len(text) > 1 && slices.Contains([]string{"[]", "{}"}, text[:1]+text[len(text)-1:]) {
		text = text[1 : len(text)-1]
	}
	words := scan.AppendWords(nil, text)
	if hasCommas && !isNumberList(text) {
		words = strings.Split(text, ",")
	} else if hasCommas {
		words = strings.Fields(strings.ReplaceAll(text, ",", " "))
	}
	for _, word := range words {
		id := unquote(word)
		if id == strings.TrimSpace(word) && strings.ContainsAny(id, "()[]{}:=") && s.Opts.Format == "" {
			s.Failf(offset, "%s is not a plain id; lists with weights are not read", source.Quote(id))
		}
		if id != "" {
			ids = append(ids, id)
		}
	}
	return ids
}

func isNumberList(text string) bool { return strings.Trim(text, "0123456789, \t") == "" }

func unquote(word string) string {
	word = strings.TrimSpace(word)
	if len(word) > 1 && word[0] == word[len(word)-1] && (word[0] == '"' || word[0] == '\'') {
		return word[1 : len(word)-1]
	}
	return word
}

var networkXComments = regexp.MustCompile(`^#.*\n# GMT \w{3} \w{3} `)

func isFromNetworkX(s *source.Source) bool { return networkXComments.MatchString(s.Head()) }

// RecogniseAdjacencyList reports whether s has NetworkX's header comments, colon-separated lists, or a line for every
// vertex that it references.
func RecogniseAdjacencyList(s *source.Source) bool {
	switch {
	case s.Opts.Columns != "" || s.Opts.Header != "":
		return false
	case hasColonLists(s):
		return s.Opts.Delimiter == "" && hasPlausibleColonLists(s)
	}
	return isFromNetworkX(s) || hasListForEveryVertex(s)
}

// hasPlausibleColonLists distinguishes adjacency lists from "key: value" lines.
func hasPlausibleColonLists(s *source.Source) bool {
	hasList, isNeighbour, allNumeric := map[string]bool{}, map[string]bool{}, true
	lineCount, duplicateRowCount := 0, 0
	lookahead := s.CloneForLookahead()
	lookahead.Opts.Format = "adjlist" // so that the reader reports the error for a list with weights
	for l := range scanAdjacencyLists(lookahead, true) {
		hasList[l.vertex], allNumeric = true, allNumeric && number.AllDigits(l.vertex)
		for _, id := range l.neighbours {
			isNeighbour[id], allNumeric = true, allNumeric && number.IsDigit(id[0])
		}
		if !scan.AllDistinct(l.neighbours) {
			duplicateRowCount++ // typical of matrix rows
		}
		lineCount++
		if lineCount == scan.SampleRowCount {
			break
		}
	}
	sharedCount := 0
	for id := range isNeighbour {
		if hasList[id] {
			sharedCount++
		}
	}
	return (allNumeric || 4*sharedCount >= len(isNeighbour) && sharedCount > 0) && 2*duplicateRowCount <= lineCount &&
		(lookahead.Err == nil || lineCount > 1)
}

// hasListForEveryVertex reports whether s has exactly one line per vertex, and the lists are symmetric or their lengths
// are implausible for edges.
func hasListForEveryVertex(s *source.Source) bool {
	var ids model.Builder
	var arcs []model.Edge
	hasList := map[int]bool{}
	minDegree, maxDegree := -1, 0
	lookahead := s.CloneForLookahead()
	lookahead.DetectedDelimiter = s.DetectedDelimiter
	for l := range scanAdjacencyLists(lookahead, false) {
		v := ids.Vertex(l.vertex)
		if hasList[v] || len(hasList) == scan.SampleRowCount && maxDegree < 2 {
			return false
		}
		hasList[v], maxDegree = true, max(maxDegree, len(l.neighbours))
		if minDegree < 0 || len(l.neighbours) < minDegree {
			minDegree = len(l.neighbours)
		}
		for _, id := range l.neighbours {
			arcs = append(arcs, model.Edge{Source: v, Target: ids.Vertex(id)})
		}
		if len(hasList) == scan.SampleRowCount && minDegree == maxDegree && !isInducedSubgraphSimple(arcs, hasList) {
			return false // a long list of edges with weights
		}
	}
	if maxDegree < 2 || ids.Order() != len(hasList) {
		return false
	}
	symmetry := builder.MatchReverseArcs(arcs)
	if symmetry.IsSimple() {
		return len(hasList) > 3 || minDegree < maxDegree
	}
	return symmetry.Loops+symmetry.Repeats == 0 && minDegree < maxDegree && (minDegree == 0 || maxDegree > 2)
}

func isInducedSubgraphSimple(arcs []model.Edge, hasList map[int]bool) bool {
	return builder.MatchReverseArcs(slices.DeleteFunc(slices.Clone(arcs), func(e model.Edge) bool {
		return !hasList[e.Target]
	})).IsSimple()
}
