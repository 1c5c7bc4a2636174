package tracks

import (
	"slices"
	"strconv"

	"grid3d/algos/internal/theory/graphalg"
	"grid3d/model"
)

// normalisedBags is the path decomposition from which Lemma 2 derives a layout on k tracks. Each bag contains one
// vertex of each track, and consecutive bags differ in one vertex. These are the paper's odd bags; its even bags are
// their intersections. The captions, pictures and charts of the lesson are all derived from it.
type normalisedBags struct {
	decomposition
	count       int
	first, last []int // by vertex: the indices of the first and the last bag that contain it
	track, rank []int // by vertex: its position in the layout
}

func (d decomposition) normaliseBags() normalisedBags {
	n, k := len(d.Order), len(d.layout)
	b := normalisedBags{decomposition: d, count: min(n, n-k+1), first: graphalg.Ranks(d.Order), last: make([]int, n)}
	b.track, b.rank = d.layout.Positions(n)
	for v, position := range b.first {
		b.first[v] = max(0, position-k+1)
	}
	for _, track := range d.layout {
		nextFirst := b.count
		for _, v := range slices.Backward(track) {
			b.last[v], nextFirst = nextFirst-1, b.first[v]
		}
	}
	return b
}

func (b normalisedBags) contains(bag, v int) bool { return b.first[v] <= bag && bag <= b.last[v] }

// listPlaced returns the vertices of the bags up to and including bag, in order of entry.
func (b normalisedBags) listPlaced(bag int) []int { return b.Order[:len(b.layout)+bag] }

// newBagAxis returns an axis with a tick for each bag, or for evenly spaced bags if there are many.
func (b normalisedBags) newBagAxis() model.ChartAxis {
	const maxTicks = 12
	axis := model.ChartAxis{Title: "bag", GridLines: true}
	for bag := 0; bag < b.count; bag += 1 + (b.count-1)/maxTicks {
		axis.Ticks = append(axis.Ticks, model.ChartTick{At: float64(bag), Label: strconv.Itoa(bag + 1)})
	}
	return axis
}

// newBar returns the bar, at height y, that covers the bags of v.
func (b normalisedBags) newBar(v int, mark model.ChartMark, y int) model.ChartBar {
	const padding = 0.25
	return model.ChartBar{
		ChartMark: mark, From: float64(b.first[v]) - padding, To: float64(b.last[v]) + padding, Y: float64(y),
	}
}

// plotIntervals charts the bags of each vertex, with a row for each vertex. Unless currentBag is model.None, a line
// marks that bag, its vertices are emphasised, and the vertices that are placed by then have their tracks' colours.
func (b normalisedBags) plotIntervals(currentBag int) *model.Chart {
	c := &model.Chart{Title: "The bags that hold each vertex", X: b.newBagAxis()}
	for i, v := range b.Order {
		mark := model.ChartMark{Label: b.g.Name(v), Colour: model.None, Vertex: b.g.ID(v)}
		if b.first[v] <= currentBag {
			mark.Colour, mark.Emphasised = b.track[v], b.contains(currentBag, v)
		}
		c.Bars = append(c.Bars, b.newBar(v, mark, -i))
	}
	if x := float64(currentBag); currentBag != model.None {
		c.Edges = []model.ChartEdge{{
			ChartMark: model.ChartMark{Colour: model.None, Emphasised: true},
			From:      model.ChartPoint{X: x, Y: 0.5}, To: model.ChartPoint{X: x, Y: 0.5 - float64(len(b.Order))},
		}}
	}
	return c
}

// plotTracks charts the bags of each vertex with a row for each of tracks, which are named as in flat. An edge between
// those tracks is drawn in the first bag that contains both its ends.
func (b normalisedBags) plotTracks(flat *model.Drawing, tracks []int) *model.Chart {
	c := &model.Chart{Title: "The bags, with a row for each track", X: b.newBagAxis()}
	rows := slices.Repeat([]int{model.None}, len(b.layout))
	for row, t := range tracks {
		rows[t] = row
		c.Y.Ticks = append(c.Y.Ticks, model.ChartTick{At: float64(-row), Label: flat.Tracks[t].Name})
		for _, v := range b.layout[t] {
			mark := model.ChartMark{Colour: t, Vertex: b.g.ID(v)}
			bar := b.newBar(v, mark, -row)
			mark.Label = b.g.Name(v)
			c.Bars = append(c.Bars, bar)
			c.Nodes = append(c.Nodes, model.ChartNode{ChartMark: mark, At: model.ChartPoint{X: bar.From, Y: bar.Y}})
		}
	}
	if len(tracks) > 2 {
		return c // the edges of one bag would overlap
	}
	for _, e := range b.g.Edges() {
		sourceRow, targetRow := rows[b.track[e.Source]], rows[b.track[e.Target]]
		if x := float64(max(b.first[e.Source], b.first[e.Target])); sourceRow != model.None && targetRow != model.None {
			c.Edges = append(c.Edges, model.ChartEdge{
				ChartMark: model.ChartMark{Colour: model.None, Vertex: b.g.ID(e.Source)}, OtherVertex: b.g.ID(e.Target),
				From: model.ChartPoint{X: x, Y: float64(-sourceRow)},
				To:   model.ChartPoint{X: x, Y: float64(-targetRow)},
			})
		}
	}
	return c
}
