package nauty

import (
	"regexp"
	"strings"
)

const stringLiteralPattern = `[bur]?(?:'[^' ]+'|"[^" ]+")`

var (
	stringLiteral = regexp.MustCompile(stringLiteralPattern)
	// quotedLine matches a line of string literals as an interpreter prints them: after an optional prompt or
	// assignment, alone or in a call or a list, which may continue on other lines. Group 1 is the opening bracket.
	quotedLine = regexp.MustCompile(`^(?:Out ?\[\d+\][=:]|\[\d+\]|\w+ *=)?\s*([\[{(]|[\w.]+\()?\s*` +
		stringLiteralPattern + `(?:\s*,\s*` + stringLiteralPattern + `)*\s*,?\s*[\]})]?;?$`)
)

// isListBracket reports whether line has only the opening or closing bracket of an indented list.
func isListBracket(line string) bool { return line == "[" || line == "]" }

// parseQuotedGraphs parses a line of graphs in string literals, such as Sage's 'E|fG' or NetworkX's b'E|fG\n'. It
// returns nil unless every literal has only the characters of an encoding. opensList reports an opening bracket.
func parseQuotedGraphs(line string) (graphs []sixBitGraph, opensList bool) {
	if !strings.ContainsAny(line, `'"`) {
		return nil, false
	}
	match := quotedLine.FindStringSubmatch(line)
	if match == nil {
		return nil, false
	}
	for _, literal := range stringLiteral.FindAllString(line, -1) {
		text := literal[strings.IndexAny(literal, `'"`)+1 : len(literal)-1]
		g, ok := parseSixBitGraph(strings.TrimSuffix(escapeReplacer.Replace(text), "\n"))
		if literal[0] == 'r' || !ok || !g.hasExpectedLength() { // a raw string, or a shell's quotes
			g, ok = parseSixBitGraph(text)
		}
		if !ok {
			return nil, false
		}
		graphs = append(graphs, g)
	}
	return graphs, match[1] != ""
}

// escapeReplacer decodes the only escapes that Python and JSON write in an encoded graph.
var escapeReplacer = strings.NewReplacer(`\\`, `\`, `\n`, "\n")

// isCanonical reports whether g has the expected length and zero padding bits, which few ordinary words have.
func (g sixBitGraph) isCanonical() bool {
	if !g.hasExpectedLength() {
		return false
	}
	bitCount := 6 * len(g.data)
	switch n := int(g.vertexCount); g.format {
	case "graph6":
		bitCount = n * (n - 1) / 2
	case "digraph6":
		bitCount = n * n
	}
	for i := bitCount; i < 6*len(g.data); i++ {
		if g.bit(i) != 0 {
			return false
		}
	}
	return true
}
