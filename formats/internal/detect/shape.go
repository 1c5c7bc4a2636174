package detect

import (
	"slices"

	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
)

// rejectByShape records an error if the numeric rows of s and their header counts match an unsupported format.
func rejectByShape(s *source.Source) {
	t := scan.NewTable(s).CloneTableForLookahead()
	rows := t.SampleRows()
	if len(rows) < 2 || t.Delimiter != scan.WhitespaceDelimiter && t.Delimiter != "\t" {
		return
	}
	counts, body := number.ParseNaturals(rows[0].Cells), rows[1:]
	// In a long file, the count can only be checked against the sample size.
	matchesRowCount := func(n int) bool { return n == len(body) || len(rows) == scan.SampleRowCount && n > len(body) }
	switch {
	case hasDegreeColumn(rows), len(rows[0].Cells) <= 2 && hasDegreeColumn(body):
		s.Failf(body[0].Offset, "each line seems to give a vertex's degree and then its neighbours, "+
			"which grid3d does not read; remove the degrees")
	case len(counts) < 2 || len(counts) > 4:
	case isTriangleMesh(counts, body, matchesRowCount):
		unsupportedFormat{name: "a Triangle or TetGen file", hint: hintConvertMesh}.reject(s)
	case len(counts) < 4 && isHypergraph(counts, body, matchesRowCount):
		s.Failf(source.NoOffset, "this is an hMETIS hypergraph, which grid3d does not read, or else a METIS graph "+
			"with an error, which --format metis will report")
	}
}

// isTriangleMesh matches the numbered rows of .node and .poly ("n 2 attributes markers"), and of .ele ("n 3
// attributes").
func isTriangleMesh(counts []int, body []scan.Row, matchesRowCount func(int) bool) bool {
	n, width := counts[0], 1
	for _, count := range counts[1:] {
		width += count
	}
	if len(counts) < 3 || n < 1 || !slices.Contains([]int{2, 3, 4, 6, 10}, counts[1]) ||
		!matchesRowCount(n) && (len(counts) == 3 || n > len(body)) {
		return false
	}
	body = body[:min(n, len(body))]
	return width > 3-len(counts)/4 && number.IsIndexSequence(scan.ColumnCells(body, 0)) &&
		!slices.ContainsFunc(body, func(r scan.Row) bool { return len(r.Cells) != width })
}

// isHypergraph matches the hMETIS header "nets vertices [format]", followed by a line for each net and optionally a
// line for each vertex weight.
func isHypergraph(counts []int, body []scan.Row, matchesRowCount func(int) bool) bool {
	netCount, vertexCount, format := counts[0], counts[1], append(counts, 0)[2]
	if !slices.Contains([]int{0, 1, 10, 11}, format) || !matchesRowCount(netCount+format/10*vertexCount) {
		return false
	}
	hasLargeNet, isUniform := false, true
	for _, r := range body[:min(netCount, len(body))] {
		pins := number.ParseNaturals(r.Cells[format%10:])
		if len(pins) == 0 || slices.Min(pins) < 1 || slices.Max(pins) > vertexCount {
			return false
		}
		hasLargeNet, isUniform = hasLargeNet || len(pins) > 2, isUniform && len(r.Cells) == len(body[0].Cells)
	}
	// Rows of equal width may be weighted edges, preceded by "n m" or by another edge.
	return hasLargeNet && (!isUniform || len(counts) == 2 && netCount != vertexCount && netCount == len(body))
}

// hasDegreeColumn reports whether rows vary in width, and column 0 or 1 always holds the number of cells after it.
func hasDegreeColumn(rows []scan.Row) bool {
	const minSampleSize = 3
	widths := map[int]bool{}
	for _, r := range rows {
		widths[len(r.Cells)] = true
	}
	return len(rows) >= minSampleSize && len(widths) > 1 && scan.MaxRowWidth(rows) > minSampleSize &&
		slices.ContainsFunc([]int{0, 1}, func(column int) bool {
			return !slices.ContainsFunc(rows, func(r scan.Row) bool {
				degree, ok := number.ParseNatural(r.Cell(column))
				return !ok || degree != len(r.Cells)-column-1
			})
		})
}
