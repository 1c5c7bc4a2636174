package prism

import (
	"slices"
	"strconv"

	"grid3d/algos/internal/theory/seriesparallel"
	"grid3d/model"
)

// maxChartNodes limits the SPQ-tree nodes in a chart: more would be indistinguishable.
const maxChartNodes = 1500

// rowsPerLevel is the number of chart rows for a level: the S-nodes that start it, their children, and the edges and
// paths of those children.
const rowsPerLevel = 3

// plotSPQTrees charts the trees side by side, coloured by level. An S*-node is shown without its edges.
func plotSPQTrees(trees []seriesparallel.Tree) *model.Chart {
	c := &model.Chart{Title: "SPQ-tree", Y: model.ChartAxis{Title: "level", GridLines: true}}
	var left float64
	remainingNodes := maxChartNodes
	for _, tree := range trees {
		if remainingNodes < len(tree) {
			c.Title = "SPQ-tree (the top part)"
		}
		if nodeCount := min(remainingNodes, len(tree)); nodeCount > 0 {
			left, remainingNodes = addTreeToChart(c, tree, nodeCount, left), remainingNodes-nodeCount
		}
	}
	levelCount := 0
	for i := range c.Nodes {
		levelCount = max(levelCount, c.Nodes[i].Colour+1)
	}
	for level := range levelCount {
		c.Y.Ticks = append(c.Y.Ticks, model.ChartTick{At: float64(-level * rowsPerLevel), Label: strconv.Itoa(level)})
	}
	return c
}

// addTreeToChart adds the first nodeCount nodes of tree to c, starting at x = left, and returns the next free x.
func addTreeToChart(c *model.Chart, tree seriesparallel.Tree, nodeCount int, left float64) float64 {
	type cell struct {
		label       string
		first, end  int
		left, width float64
		row         int
		visible     bool
	}
	cells := make([]cell, nodeCount)
	for i, node := range slices.Backward(tree[:nodeCount]) {
		current := cell{
			label: [...]string{"Q", "S", "P"}[node.Kind],
			first: min(int(node.First), nodeCount),
			end:   min(int(node.End), nodeCount),
		}
		if tree.IsPath(node) {
			current.label, current.end = "S*", current.first
		}
		for _, child := range cells[current.first:current.end] {
			current.width += child.width
		}
		current.width = max(1, current.width)
		cells[i] = current
	}
	cells[0].left, cells[0].visible = left, true
	if tree[0].Kind != seriesparallel.S {
		cells[0].row = 1
	}
	centre := func(c cell) model.ChartPoint { return model.ChartPoint{X: c.left + c.width/2, Y: float64(-c.row)} }
	for _, current := range cells {
		if !current.visible {
			continue
		}
		c.Nodes = append(c.Nodes, model.ChartNode{
			ChartMark: model.ChartMark{Label: current.label, Colour: current.row / rowsPerLevel}, At: centre(current),
		})
		x := current.left
		for i := current.first; i < current.end; i++ {
			child := &cells[i]
			child.left, child.row, child.visible = x, current.row+1, true
			if child.label == "S" {
				child.row++
			}
			x += child.width
			c.Edges = append(c.Edges, model.ChartEdge{
				ChartMark: model.ChartMark{Colour: model.None}, From: centre(current), To: centre(*child),
			})
		}
	}
	return left + cells[0].width
}
