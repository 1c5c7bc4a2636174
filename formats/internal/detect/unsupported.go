package detect

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"grid3d/formats/internal/dimacs"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
)

const (
	hintConvert     = "; convert it to GraphML, GML or an edge list"
	hintConvertMesh = "; convert it to OFF, OBJ or PLY"
	hintNotGraph    = ", not a graph"
	hintUsePoints   = ", not a graph; open its graph, and give the coordinates with --points"
	hintExportAll   = "; write it to a file, with to_csv or write.csv"
)

// unsupportedFormat is a format that is identified, by a pattern in its first lines or by extension, only to be
// rejected.
type unsupportedFormat struct {
	name, hint string
	extensions string
	pattern    string // ^ is the start of the first non-comment line, unless the pattern starts with (?m)
}

var compiledPatterns = sync.OnceValue(func() []*regexp.Regexp {
	compiled := make([]*regexp.Regexp, len(unsupportedFormats))
	for i, f := range unsupportedFormats {
		if f.pattern != "" {
			compiled[i] = regexp.MustCompile(f.pattern)
		}
	}
	return compiled
})

func (f unsupportedFormat) reject(s *source.Source) {
	if strings.HasPrefix(f.hint, ";") && f.hint != hintExportAll {
		s.Failf(source.NoOffset, "this is %s, which grid3d does not read%s", f.name, f.hint)
	} else {
		s.Failf(source.NoOffset, "this is %s%s", f.name, f.hint)
	}
}

// rejectBySignature records an error if the first lines of s match an unsupported format.
func rejectBySignature(s *source.Source) {
	const prefixSize, suffixSize = 2000, 200
	head := s.Head()
	if len(head) > prefixSize {
		head = head[:prefixSize] + "\n" + s.Text[len(s.Text)-suffixSize:]
	}
	body := ""
	for offset, line := range s.CloneForLookahead().Lines("") {
		if !source.IsComment(line) {
			body = strings.TrimSpace(s.Text[offset:min(len(s.Text), offset+prefixSize)])
			break
		}
	}
	if IsNewick(s) {
		unsupportedFormat{name: "a Newick tree", hint: hintConvert}.reject(s)
	}
	if tag := startTagPattern.FindStringSubmatch(body); tag != nil &&
		(strings.HasSuffix(tag[0], "/>") || strings.Contains(s.Text, "</"+tag[1]+">") && endsWithTag(s)) {
		rejectXML(s, source.NoOffset, tag[1])
	}
	if strings.Trim(head, "0123456789 \t\n,;") == "" && !strings.HasPrefix(body, "0\n") {
		return // fast path for a numeric edge list
	}
	for i, pattern := range compiledPatterns() {
		text := body
		if strings.HasPrefix(unsupportedFormats[i].pattern, "(?m)") {
			text = head
		}
		if pattern != nil && pattern.MatchString(text) {
			unsupportedFormats[i].reject(s)
			return
		}
	}
}

func endsWithTag(s *source.Source) bool { return strings.HasSuffix(strings.TrimSpace(s.Text), ">") }

// rejectByExtension records an error if s has the extension of an unsupported format.
func rejectByExtension(s *source.Source) {
	for _, f := range unsupportedFormats {
		if slices.Contains(strings.Fields(f.extensions), s.Extension()) {
			s.Failf(source.NoOffset, "by its extension this is %s%s; if it does list edges, give --format edgelist",
				f.name, f.hint)
		}
	}
}

var (
	startTagPattern     = regexp.MustCompile(`^<([\w:-]+)(?:\s[^<>]*)?/?>`)
	newickPattern       = regexp.MustCompile(`^\([^;{}]*\)[^;()\n]*;`)
	branchLengthPattern = regexp.MustCompile(`:\s*[\d.]`)
)

// IsNewick reports whether s is a Newick tree and not a list of parenthesised pairs: it has branch lengths, or it is
// nested and repeats no name.
func IsNewick(s *source.Source) bool {
	text := strings.TrimSpace(s.Text)
	if !strings.HasPrefix(text, "(") || !strings.Contains(text, ";") {
		return false
	}
	tree := newickPattern.FindString(text)
	names := strings.FieldsFunc(tree, func(r rune) bool { return strings.ContainsRune("(),; \n", r) })
	slices.Sort(names)
	isNested := strings.HasPrefix(tree, "((") || strings.Contains(tree, "))") || tree == text && len(names) > 2
	return branchLengthPattern.MatchString(tree) || isNested && len(slices.Compact(names)) == len(names)
}

// xmlRoots maps the root elements of unsupported XML formats to their names.
var xmlRoots = map[string]string{
	"graph": "XGMML", "gxl": "GXL", "pathway": "KGML", "Pathway": "GPML", "RDF": "RDF/XML", "html": "HTML",
	"svg": "an SVG image", "sbml": "SBML", "sbgn": "SBGN-ML", "mxfile": "a draw.io diagram",
	"mxGraphModel": "a draw.io diagram", "DirectedGraph": "DGML", "osm": "OpenStreetMap XML", "kml": "KML",
	"phyloxml": "phyloXML", "nexml": "NeXML", "VTKFile": "VTK XML", "COLLADA": "COLLADA", "X3D": "X3D",
	"cml": "CML", "molecule": "CML", "ipe": "an Ipe drawing", "XMI": "XMI", "pnml": "PNML",
	"DynamicNetwork": "DyNetML", "Ontology": "OWL/XML", "Workbook": "an Excel 2003 XML sheet",
}

// rejectXML records an error at offset for an XML document whose root element is not supported.
func rejectXML(s *source.Source, offset int, root string) {
	const hintSupportedXML = "the only XML that grid3d reads is GraphML and GEXF"
	if name, isKnown := xmlRoots[root[strings.IndexByte(root, ':')+1:]]; isKnown {
		s.Failf(offset, "this is <%s>, which begins %s; %s", root, name, hintSupportedXML)
	}
	s.Failf(offset, "this is <%s>, and %s", root, hintSupportedXML)
}

// rejectNonGraphDocument records an error if s is unsupported XML or a tree decomposition, which would otherwise be
// parsed as a table.
func rejectNonGraphDocument(s *source.Source) {
	if root, isXML := scan.PeekXMLRoot(s); isXML {
		rejectXML(s, root.Offset, root.Name)
	}
	if dimacs.RecogniseDecomposition(s) {
		s.Failf(source.NoOffset,
			"this is a decomposition, not a graph; open its graph, and give this file with --decomposition")
	}
}
