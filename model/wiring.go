package model

// Wiring is a chart of a radix sort, least significant bit first. Its wires run from top to bottom, with one round for
// each bit, in which the wires with a 0 pass in front of those with a 1.
type Wiring struct {
	Wires    []Wire
	BitCount int
	// Bit is the bit of the current round: −1 before the first round, and BitCount after the last.
	Bit                int
	StartName, EndName string // of the top and bottom rows
}

// Wire represents the edge between the ids Vertex and OtherVertex.
type Wire struct {
	ChartMark
	OtherVertex string
	// Ranks has the wire's position from the left, at the top and then after each round. The last is its sort key.
	Ranks []int
}

// Key returns the index by which w is sorted.
func (w Wire) Key() int { return w.Ranks[len(w.Ranks)-1] }
