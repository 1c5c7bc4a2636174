package prism

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/seriesparallel"
	"grid3d/internal/budget"
	"grid3d/model"
)

// buildPrism8 implements Di Giacomo's Theorem 1: a flat series-parallel graph has a straight-line drawing on eight
// tracks, in 4 × 4 × 2n.
//
// Each level of the SPQ-tree fits on an ingot of four tracks. Even and odd levels alternate between two ingots, in
// disjoint z ranges, and the edges between levels jump from one ingot to the other: see placeOnIngots. It takes O(n)
// time, including the search for poles.
func buildPrism8(ctx context.Context, in construct.Input) (*construct.Result, error) {
	g := in.Graph
	trees, err := findFlatTrees(ctx, in)
	if err != nil {
		return nil, err
	}
	d, levelCount, jumpCount := drawOnEightPrism(g, placeOnIngots(g, trees))
	facts := []construct.Fact{
		{Name: "levels", Value: strconv.Itoa(levelCount)}, {Name: "jumping edges", Value: strconv.Itoa(jumpCount)},
	}
	if len(trees) == 1 {
		facts = append(facts, construct.Fact{Name: "poles", Value: formatPoles(g, trees[0])})
	}
	return &construct.Result{
		Drawing: d,
		Promise: construct.Promise{Box: model.Size{4, 4, 2 * int64(g.Order())}},
		Facts:   facts,
		Lesson:  func() []model.Step { return buildPrism8Lesson(g, trees, levelCount, d) },
	}, budget.Poll(ctx)
}

// The classes of edge. An edge within a level has the class of that level's parity.
const (
	evenIngotClass = iota
	oddIngotClass
	jumpingClass
)

var edgeClassNames = [...]string{
	evenIngotClass: "even ingot", oddIngotClass: "odd ingot", jumpingClass: "jumping edges",
}

// eightPrismSection is the paper's cross-section, with its y and z as x and y.
var eightPrismSection = [8][2]int64{{0, 2}, {0, 1}, {3, 2}, {3, 1}, {1, 0}, {1, 3}, {2, 0}, {2, 3}}

// The tracks of the 8-prism and of each ingot, in order round their cross-sections.
var (
	octagonTracks = []int{0, 1, 4, 6, 3, 2, 7, 5}
	ingotTracks   = [2][]int{evenIngotClass: {4, 6, 2, 0}, oddIngotClass: {7, 5, 1, 3}}
)

// newTrackPrism returns the prism from minZ to maxZ whose long edges are the given tracks of the 8-prism.
func newTrackPrism(name string, tracks []int, minZ, maxZ int64) model.Guide {
	corners := make([]model.Point, len(tracks))
	for i, t := range tracks {
		corners[i] = model.Point{eightPrismSection[t][0], eightPrismSection[t][1]}
	}
	return model.NewPrismGuide(name, corners, minZ, maxZ)
}

// newIngotGuide returns the ingot of an edge class from minZ to maxZ. Its name gives it the colour of that class.
func newIngotGuide(class int, minZ, maxZ int64) model.Guide {
	return newTrackPrism(edgeClassNames[class], ingotTracks[class], minZ, maxZ)
}

// drawOnEightPrism draws g at positions and classifies its edges. It also returns the numbers of levels and of jumping
// edges.
func drawOnEightPrism(g *model.Graph, positions []prismPosition) (d *model.Drawing, levelCount, jumpCount int) {
	points := make([]model.Point, g.Order())
	for v, position := range positions {
		points[v] = model.Point{
			eightPrismSection[position.track][0], eightPrismSection[position.track][1], int64(position.z),
		}
		levelCount = max(levelCount, int(position.level)+1)
	}
	d = model.NewDrawing(g, points)
	d.Classes = append(d.Classes, edgeClassNames[:]...)
	for t, origin := range eightPrismSection {
		d.Tracks = append(d.Tracks, model.Track{
			Name: formatTrack(t), X: origin[0], Y: origin[1], Group: edgeClassNames[t%2],
		})
	}
	d.LevelNames.Noun = "level"
	for v, position := range positions {
		d.Vertices[v].Track, d.Vertices[v].Level = int(position.track), int(position.level)
	}
	for i, e := range g.Edges() {
		level := positions[e.Source].level
		d.Edges[i].Class = int(level % 2)
		if level != positions[e.Target].level {
			d.Edges[i].Class = jumpingClass
			jumpCount++
		}
	}
	box := d.Box()
	minZ, maxZ := box.Min[model.Z], box.Max[model.Z]
	d.Guides = []model.Guide{
		newTrackPrism("", octagonTracks, minZ, maxZ),
		newIngotGuide(evenIngotClass, minZ, maxZ), newIngotGuide(oddIngotClass, minZ, maxZ),
	}
	return d, levelCount, jumpCount
}

func formatPoles(g *model.Graph, tree seriesparallel.Tree) string {
	return g.Name(int(tree[0].Source)) + " and " + g.Name(int(tree[0].Sink))
}

func findFlatTrees(ctx context.Context, in construct.Input) ([]seriesparallel.Tree, error) {
	poles, err := parsePoles(in.Graph, in.Settings)
	if err != nil {
		return nil, err
	}
	type key struct {
		g     *model.Graph
		poles seriesparallel.Poles
	}
	trees, err := construct.Memoise(ctx, key{in.Graph, poles}, func() ([]seriesparallel.Tree, error) {
		return seriesparallel.DecomposeFlat(ctx, in.Graph, poles)
	})
	return trees, suggestOuterplanar(ctx, in.Graph, toRefusal(in.Graph, err))
}

func parsePoles(g *model.Graph, settings construct.Settings) (poles seriesparallel.Poles, err error) {
	source, sink := settings["source"], settings["sink"]
	poles.Source, err = findVertexByID(g, "source", source)
	if err != nil {
		return poles, err
	}
	poles.Sink, err = findVertexByID(g, "sink", sink)
	if err != nil {
		return poles, err
	}
	if source != "" && source == sink {
		return poles, fmt.Errorf("the source and the sink must differ, but both are %q", source)
	}
	return poles, nil
}

func newPrism8Entry() construct.Entry {
	return construct.Entry{
		Name:     "prism8",
		Title:    "Series-parallel, 8 tracks",
		Summary:  "The levels of the SPQ-tree go in turn on two ingots of four tracks, and jumping edges join them.",
		Group:    construct.GroupPrisms,
		Featured: true,
		Citation: `Di Giacomo, "Drawing Series-Parallel Graphs on Restricted Integer 3D Grids", 2003, Theorem 1`,
		Class:    construct.FlatSeriesParallel,
		Bound:    "4 × 4 × 2n",
		Options: []construct.Option{
			{
				Key:   "source",
				Title: "Source pole",
				Kind:  construct.TextOption,
				Help:  "the id of the source pole; if empty, one is found",
			},
			{
				Key:   "sink",
				Title: "Sink pole",
				Kind:  construct.TextOption,
				Help:  "the id of the sink pole; if empty, one is found",
			},
		},
		Examples: []construct.Example{
			{
				Title:    "A flat series-parallel graph",
				Input:    "gen:flat-series-parallel:20",
				Settings: construct.Settings{"source": "0", "sink": "1"},
			},
		},
		Check: func(ctx context.Context, in construct.Input) error {
			_, err := findFlatTrees(ctx, in)
			return err
		},
		Build: buildPrism8,
	}
}

// trackRole is the role of a track in an ingot. The paper calls the roles T_0, T_1, T_s and T_t.
type trackRole uint8

const (
	role0 trackRole = iota
	role1
	sourceRole
	sinkRole
)

// track returns the track of the prism that has role r on the given level.
func (r trackRole) track(level int) uint8 {
	source, sink := uint8(level%4), uint8((level+2)%4)
	return [...]uint8{role0: source + 4, role1: sink + 4, sourceRole: source, sinkRole: sink}[r]
}

// parity returns the parity of z for role r. It prevents edges on two crossing strips from being coplanar.
func (r trackRole) parity() int32 {
	if r == role0 || r == role1 {
		return 1
	}
	return 0
}

// rolesInZOrder returns the roles by increasing z: counter-grained on even levels, grained on odd ones.
func rolesInZOrder(level int) [4]trackRole {
	if level%2 == 0 {
		return [4]trackRole{role1, role0, sourceRole, sinkRole}
	}
	return [4]trackRole{role0, role1, sourceRole, sinkRole}
}

// prismPosition is the position of a vertex on the 8-prism.
type prismPosition struct {
	z, level int32
	track    uint8
}

// placeOnIngots returns the position of each vertex. The components occupy consecutive z ranges, followed by the
// isolated vertices.
func placeOnIngots(g *model.Graph, trees []seriesparallel.Tree) []prismPosition {
	placer := ingotPlacer{
		positions: make([]prismPosition, g.Order()), assignments: make([]roleAssignment, 0, g.Order()),
	}
	for _, tree := range trees {
		placer.addComponent(tree)
	}
	for v := range g.Order() {
		if g.Degree(v) == 0 {
			placer.positions[v] = prismPosition{z: placer.nextZ, track: sourceRole.track(0)}
			placer.nextZ++
		}
	}
	return placer.positions
}

type ingotPlacer struct {
	positions []prismPosition
	nextZ     int32

	// The state of the current component.
	assignments []roleAssignment        // level by level, each from left to right
	chains      [][]seriesparallel.Node // the j-digraphs: each is a series of edges and P-nodes
	levelStarts []int                   // the index in assignments at which each level starts
}

type roleAssignment struct {
	vertex int32
	role   trackRole
}

// addComponent implements the paper's 8PrismDrawing.
func (p *ingotPlacer) addComponent(tree seriesparallel.Tree) {
	root := tree[:1]
	if tree[0].Kind == seriesparallel.S {
		root = tree.Children(tree[0])
	}
	p.assignments, p.chains, p.levelStarts = p.assignments[:0], append(p.chains[:0], root), p.levelStarts[:0]
	for head := 0; head < len(p.chains); {
		p.levelStarts = append(p.levelStarts, len(p.assignments))
		for end := len(p.chains); head < end; head++ {
			p.addChain(tree, p.chains[head])
		}
	}
	end := len(p.assignments)
	for level, start := range slices.Backward(p.levelStarts) {
		for _, role := range rolesInZOrder(level) {
			for _, assignment := range p.assignments[start:end] {
				if assignment.role == role {
					z := p.nextZ + (p.nextZ+role.parity())%2
					p.positions[assignment.vertex], p.nextZ = prismPosition{z, int32(level), role.track(level)}, z+1
				}
			}
		}
		end = start
	}
}

// addChain implements the paper's DrawJDigraph. It also enqueues the chains of the next level.
func (p *ingotPlacer) addChain(tree seriesparallel.Tree, chain []seriesparallel.Node) {
	p.assignments = append(p.assignments, roleAssignment{chain[0].Source, sourceRole})
	for i, node := range chain {
		pathRole, poleRole := sinkRole, trackRole(i%2)
		if i == len(chain)-1 {
			pathRole, poleRole = poleRole, pathRole
		}
		for _, branch := range tree.Children(node) {
			switch children := tree.Children(branch); {
			case tree.IsPath(branch):
				for _, edge := range children[1:] {
					p.assignments = append(p.assignments, roleAssignment{edge.Source, pathRole})
				}
			case branch.Kind == seriesparallel.S: // its first and last edges are jumping edges
				p.chains = append(p.chains, children[1:len(children)-1])
			}
		}
		p.assignments = append(p.assignments, roleAssignment{node.Sink, poleRole})
	}
}
