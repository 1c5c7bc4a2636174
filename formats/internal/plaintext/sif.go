package plaintext

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/formats/internal/tabular"
	"grid3d/model"
)

// splitSIFRows yields the names on each line. If s contains a tab, tabs are the delimiter and names may contain spaces.
func splitSIFRows(s *source.Source) iter.Seq[scan.Row] {
	split := strings.Fields
	if strings.Contains(s.Text, "\t") {
		split = func(line string) []string { return strings.Split(line, "\t") }
	}
	return func(yield func(scan.Row) bool) {
		for offset, line := range s.Lines("") {
			if line == "#" || strings.HasPrefix(line, "# ") {
				continue
			}
			cells := split(line)
			for i, cell := range cells {
				cells[i] = strings.TrimSpace(cell)
				if len(cell) > 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
					cells[i] = cell[1 : len(cell)-1]
				}
			}
			if !yield(scan.Row{Offset: offset, Cells: cells}) {
				return
			}
		}
	}
}

// ReadSIF reads Cytoscape's simple interaction format: each line has a source, an interaction type and targets. It adds
// an arc from the source to each target.
func ReadSIF(in *builder.Input) {
	g := in.BeginGraph()
	var interactions []string
	seen := map[string]bool{}
	isFirstRow, sample := true, sampleSIFRows(in.Source)
	for row := range splitSIFRows(in.Source) {
		isHeader := isFirstRow && (isSIFHeader(row) || len(row.Cells) > 2 && hasTripleHeader(sample))
		isFirstRow = false
		switch {
		case isHeader && len(row.Cells) > 3:
			in.Failf(row.Offset, "SIF has no header, and would take every further column for a target; "+
				"give --format tsv --columns 1,3")
		case isHeader:
			in.Notef("skipped line %d, which is a header", in.LineAt(row.Offset))
			continue
		case len(row.Cells) == 2:
			in.Failf(row.Offset, "a line of SIF has a source, an interaction and targets, but this has two names; "+
				"if each line is an edge, give --format edgelist")
		case len(row.Cells) == 1 && len(strings.Fields(row.Cell(0))) > 2 && seen[strings.Fields(row.Cell(0))[1]]:
			in.Failf(row.Offset, "this line is split by spaces, but others by tabs; SIF must use one or the other")
		}
		v := g.FindOrAddVertex(row.Offset, row.Cell(0))
		if interaction := row.Cell(1); interaction != "" && !seen[interaction] {
			seen[interaction], interactions = true, append(interactions, source.Quote(interaction))
		}
		for _, target := range slices.DeleteFunc(row.Cells[min(2, len(row.Cells)):], isEmpty) {
			g.AddEdge(row.Offset, v, g.FindOrAddVertex(row.Offset, target), model.Forward)
			g.SetEdgeAttribute("interaction", row.Cell(1))
		}
	}
	if interactions != nil && in.Opts.Format == "" && in.Extension() != "sif" &&
		!slices.ContainsFunc(interactions, isKnownQuotedInteraction) {
		in.Warnf("read as SIF, taking column 2 (%s) for kinds of interaction; "+
			"if it holds vertices, give --format edgelist", source.FormatList(interactions))
	}
	if in.Opts.Format == "" && in.Extension() != "sif" && canBeSIFHeader(sample) {
		in.Warnf("line %d was read as an edge; if it is a header, give --header yes", in.LineAt(sample[0].Offset))
	}
}

func sampleSIFRows(s *source.Source) (rows []scan.Row) {
	for row := range splitSIFRows(s.CloneForLookahead()) {
		if rows = append(rows, row); len(rows) == scan.SampleRowCount {
			break
		}
	}
	return rows
}

func hasTripleHeader(rows []scan.Row) bool {
	relationColumn, ok := tabular.HasTripleHeader(rows)
	return ok && relationColumn == 1
}

// canBeSIFHeader reports whether the first of rows has three cells, none of which recurs, and an unknown interaction.
func canBeSIFHeader(rows []scan.Row) bool {
	return len(rows) > 2 && len(rows[0].Cells) == 3 && !isKnownInteraction(rows[0].Cell(1)) &&
		!slices.ContainsFunc(rows[1:], func(r scan.Row) bool {
			return slices.ContainsFunc(rows[0].Cells, func(cell string) bool { return slices.Contains(r.Cells, cell) })
		})
}

func isEmpty(cell string) bool { return cell == "" }

func isKnownQuotedInteraction(interaction string) bool {
	return isKnownInteraction(strings.Trim(interaction, `"`))
}

var (
	// The interaction types in Cytoscape's manual, and the most common ones of Pathway Commons and similar databases.
	sifKnownInteraction = regexp.MustCompile(`(?i)^(pp|pd|pr|rc|cr|gl|pm|mp|interacts([ _-]with)?|in-complex-with|` +
		`controls-[a-z-]+|catalysis-precedes|reacts-with|neighbor-of|activates|inhibits|binds|regulates)$`)
	sifInteractionHeading = regexp.MustCompile(
		`(?i)^(interaction|relation(ship)?|edge|link|predicate)?[ _]?(type|kind)?$`)
	sifInteractionName = regexp.MustCompile(`^\pL[\pL\d _()/+-]*$`)
	sifSourceHeading   = regexp.MustCompile(
		`(?i)^(source|src|from|subject|(node|participant|gene|protein)[ _]?[1a]?)$`)
)

func isKnownInteraction(interaction string) bool { return sifKnownInteraction.MatchString(interaction) }

func isSIFHeader(row scan.Row) bool {
	return len(row.Cells) >= 3 && row.Cell(1) != "" && sifInteractionHeading.MatchString(row.Cell(1)) &&
		sifSourceHeading.MatchString(row.Cell(0))
}

// RecogniseSIF reports whether the second column of s contains interaction types and no vertices: either most of its
// values are known types, or it has few distinct values and the first column shares names with the later ones.
func RecogniseSIF(s *source.Source) bool {
	if hasTableOptions(s) {
		return false
	}
	interactions, sources, targets := map[string]bool{}, map[string]bool{}, map[string]bool{}
	lineCount, knownCount, csvLineCount, hasNamedTarget := 0, 0, 0, false
	for row := range splitSIFRows(s.CloneForLookahead()) {
		if len(row.Cells) == 1 {
			if hasNonSIFSyntax(row.Cell(0)) {
				csvLineCount++
			}
			if csvLineCount == scan.SampleRowCount {
				return false
			}
			continue
		}
		isHeader := lineCount == 0 && sifSourceHeading.MatchString(row.Cell(0)) && !isKnownInteraction(row.Cell(1))
		if isHeader || len(row.Cells) == 2 || !sifInteractionName.MatchString(row.Cell(1)) ||
			slices.ContainsFunc(row.Cells, hasNonSIFSyntax) {
			return false
		}
		sources[row.Cell(0)], interactions[row.Cell(1)] = true, true
		for _, target := range row.Cells[2:] {
			targets[target], hasNamedTarget = true, hasNamedTarget || scan.IsWord(target)
		}
		if isKnownInteraction(row.Cell(1)) {
			knownCount++
		}
		lineCount++
		if lineCount == scan.SampleRowCount {
			break
		}
	}
	hasSharedVertex := false
	for name := range sources {
		hasSharedVertex = hasSharedVertex || targets[name]
	}
	for interaction := range interactions {
		if sources[interaction] || targets[interaction] {
			return false
		}
	}
	return (2*knownCount > lineCount || hasSharedVertex && len(interactions) < lineCount &&
		(hasNamedTarget || len(interactions) == 1)) && !hasTripleHeader(sampleSIFRows(s))
}

// hasNonSIFSyntax reports whether cell looks like part of a CSV row whose names contain spaces, or like NetworkX
// attributes.
func hasNonSIFSyntax(cell string) bool { return strings.ContainsAny(cell, ",;{") }
