package tabular

import (
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
)

// The results of RankSheet.
const (
	rankGraph = iota
	rankPossibleGraph
	rankAttributes
)

// RankSheet returns a sort key that is lower the stronger the evidence that sheet is a graph. Any two columns can be
// read as edges, but a table of attributes has one row per vertex, and its second column has no vertices.
func RankSheet(sheet *source.Source) int {
	t := scan.NewTable(sheet.CloneForLookahead())
	sample := t.SampleRows()
	if len(sample) == 0 {
		return rankAttributes
	}
	c := findEdgeColumns(t, sample, false)
	if t.Err == nil && !c.isInferred && t.Opts.Columns == "" {
		return rankGraph
	}
	if RecogniseMatrix(t.Source) {
		return rankGraph
	}
	rows := c.dataRows(sample)
	sources, targets := scan.ColumnCells(rows, c.sourceColumn), scan.ColumnCells(rows, c.targetColumn)
	switch hasRepeats, hasSharedID := !scan.AllDistinct(sources), hasCommonID(sources, targets); {
	case hasRepeats && hasSharedID:
		return rankGraph
	case hasRepeats || hasSharedID:
		return rankPossibleGraph
	}
	return rankAttributes
}
