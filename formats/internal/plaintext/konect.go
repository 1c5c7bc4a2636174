package plaintext

import (
	"regexp"
	"strconv"
	"strings"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/number"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

var konectHeader = regexp.MustCompile(`^%[ \t]*(sym|asym|bip)(?:[ \t]+([a-z]+))?[ \t]*(?:\n\s*%([ \t\d]+))?(?:\n|$)`)

// RecogniseKONECT reports whether s begins with a KONECT header.
func RecogniseKONECT(s *source.Source) bool { return konectHeader.MatchString(s.Head()) }

// konectPartition is one id space of vertices. A two-mode network has one for each column.
type konectPartition struct {
	prefix               string
	declaredCount, maxID int
}

// ReadKONECT reads an out.* file of the KONECT collection: a line such as "% sym unweighted", optionally "% edges rows
// columns", and an edge list. A two-mode network has the vertices r1, r2, … and c1, c2, ….
func ReadKONECT(in *builder.Input) {
	match := konectHeader.FindStringSubmatch(in.Head())
	if match == nil {
		in.Failf(0, `a KONECT file begins with "%% sym", "%% asym" or "%% bip"`)
		return
	}
	kind, weights, counts := match[1], match[2], number.ParseNaturals(strings.Fields(match[3]))
	rows := &konectPartition{}
	partitions := [2]*konectPartition{rows, rows}
	if kind == "bip" {
		partitions = [2]*konectPartition{{prefix: "r"}, {prefix: "c"}}
		in.Notef("this is a two-mode network: the first column numbers r1, r2, … and the second c1, c2, …")
	}
	if weights == "dynamic" {
		in.Notef("this network changes in time; every edge that it ever adds or removes was read")
	}
	g, edgeCount := in.BeginGraph(), 0
	for row := range scan.NewTable(in.Source).Rows() {
		from, to := partitions[0].readVertex(g, row, 0), partitions[1].readVertex(g, row, 1)
		g.AddEdge(row.Offset, from, to, builder.DirectedIf(kind == "asym"))
		g.SetEdgeAttribute(model.WeightAttribute, row.Cell(2))
		g.SetEdgeAttribute("timestamp", row.Cell(3))
		edgeCount++
	}
	if len(counts) == 0 {
		return
	}
	headerOffset := strings.Index(in.Text, match[0]) + strings.LastIndexByte(match[0], '%')
	in.CheckCount(headerOffset, float64(counts[0]), edgeCount, "edges")
	for i, count := range counts[1:min(len(counts), 3)] {
		partitions[i].declaredCount = count
	}
	addKONECTIsolatedVertices(g, headerOffset, partitions)
}

func (p *konectPartition) readVertex(g *builder.Graph, row scan.Row, column int) int {
	id := row.Cell(column)
	value, ok := number.ParseNatural(id)
	switch {
	case id == "":
		g.Failf(row.Offset, "an edge needs two vertex numbers")
	case !number.AllDigits(id):
		g.Failf(row.Offset, "KONECT numbers its vertices, but this is %s; give --format edgelist to read names",
			source.Quote(id))
	case !ok || value == 0:
		p.maxID = 1 << 30 // not numbered from 1, so the count does not determine the missing ids
	}
	p.maxID = max(p.maxID, value)
	return g.FindOrAddVertex(row.Offset, p.prefix+id)
}

// addKONECTIsolatedVertices adds the vertices that the header counts but no edge references.
func addKONECTIsolatedVertices(g *builder.Graph, headerOffset int, partitions [2]*konectPartition) {
	prevOrder := g.Builder.Order()
	for _, p := range partitions {
		if p.maxID > p.declaredCount || !g.CheckSize(headerOffset, float64(p.declaredCount), 0) {
			continue
		}
		for v := 1; v <= p.declaredCount && g.CanContinue(headerOffset); v++ {
			g.FindOrAddVertex(headerOffset, p.prefix+strconv.Itoa(v))
		}
	}
	if addedCount := g.Builder.Order() - prevOrder; addedCount > 0 {
		g.Notef("added %s that line %d counts", english.FormatCount(addedCount, "isolated vertex"),
			g.LineAt(headerOffset))
	}
}
