package model_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"grid3d/model"
)

func TestInferTypeKeepsDistinctValuesDistinct(t *testing.T) {
	for values, want := range map[string]string{
		"1|-2|0":                 "integer [1 -2 0]",
		"1|NA|3":                 "integer [1  3]",
		"007|8":                  "text [007 8]",
		"+44|+33":                "text [+44 +33]",
		"3.1|3.10":               "text [3.1 3.10]",
		"3.1|3.20|3.1":           "real [3.1 3.20 3.1]",
		"1e-08|inf|-Infinity|+2": "real [1e-08 inf -Infinity +2]",
		"12345678901234567890|1": "text [12345678901234567890 1]",
		"0x1p2|1_000":            "text [0x1p2 1_000]",
		"1e999|1":                "text [1e999 1]",
		"TRUE|false|null":        "boolean [true false ]",
		"true|1":                 "text [true 1]",
		"NA|EU":                  "text [NA EU]",
		"NA|None":                "text [NA None]",
		"-|+":                    "text [- +]",
	} {
		a := model.Attribute{Values: strings.Split(values, "|")}
		if a.InferType(); fmt.Sprint(a.Type, a.Values) != want {
			t.Errorf("%s: got %v %v, want %s", values, a.Type, a.Values, want)
		}
	}
	weight := model.Attribute{Name: "Weight", Values: []string{"1", "1.0", "2.50", "2.5"}}
	if weight.InferType(); weight.Type != model.RealAttribute {
		t.Errorf("the weight has the type %v", weight.Type)
	}
}

// buildWithEdgeAttributes builds a graph from rows such as "a>b weight=2" for an arc and "a-b" for an undirected edge.
func buildWithEdgeAttributes(rows ...string) *model.Graph {
	var b model.Builder
	for i, row := range rows {
		e := model.Edge{Source: b.Vertex(row[:1]), Target: b.Vertex(row[2:3])}
		if row[1] == '>' {
			e.Direction = model.Forward
		}
		b.AddEdge(e)
		for _, pair := range strings.Fields(row[3:]) {
			name, value, _ := strings.Cut(pair, "=")
			b.SetEdgeAttribute(i, name, value)
		}
	}
	g, _ := b.Graph()
	return g
}

func TestBuilderMergesEdgeAttributes(t *testing.T) {
	for rows, want := range map[string]string{
		"a-a w=1,a-b w=2":               "[{w [2] integer []}]",
		"a>b w=1,b>c w=5,b>a w=2":       "[{w [1 5] integer [2]}]",
		"a-b,b-c,b-a":                   "[{multiplicity [2 1] integer []}]",
		"a>b,b>a,b>a":                   "[{multiplicity [1] integer [2]}]",
		"a-b weight=0.1,b-a weight=0.2": "[{weight [0.3] real []} {multiplicity [2] integer []}]",
		"a-b multiplicity=3,b-c":        "[{multiplicity [3] integer []}]",
		"a-b multiplicity=3,a-b":        "[{multiplicity [4] integer []}]",
		"a-b multiplicity=x,a-b":        "[{multiplicity [x] text []} {multiplicity_ [2] integer []}]",
		"a-b k=p,a-b k=q,a-b k=p":       "[{k [p; q] text []} {multiplicity [3] integer []}]",
		"a-b k=1,a-b k=2": "[{k [1] integer []} {k_values [1; 2] text []} " +
			"{multiplicity [2] integer []}]",
		"a-b weight=9223372036854775807,a-b weight=1": "[{weight [9.223372036854776e+18] real []} " +
			"{multiplicity [2] integer []}]",
	} {
		if got := fmt.Sprint(buildWithEdgeAttributes(strings.Split(rows, ",")...).EdgeAttributes()); got != want {
			t.Errorf("%s: got %s, want %s", rows, got, want)
		}
	}
}

func TestEdgeAttributesFollowTheirEdges(t *testing.T) {
	g := buildWithEdgeAttributes("a>b weight=1", "b>a weight=2", "b>c weight=5")
	for want, edges := range map[string][]model.Edge{
		"[{weight [5  2] integer [  1]}]": {
			{Source: 2, Target: 1}, {Source: 0, Target: 2}, {Source: 1, Target: 0, Direction: model.Bidirectional},
		},
		"[{weight [3] integer []} {multiplicity [2] integer []}]": {{Source: 0, Target: 1, Direction: model.Forward}},
	} {
		if got := fmt.Sprint(g.WithEdges(edges).EdgeAttributes()); got != want {
			t.Errorf("WithEdges(%v): got %s, want %s", edges, got, want)
		}
	}
	d := model.NewDrawing(g, make([]model.Point, g.Order()))
	clone := d.Clone()
	if h, _ := clone.Graph(); !reflect.DeepEqual(h.EdgeAttributes(), g.EdgeAttributes()) {
		t.Errorf("the graph of the drawing has %v", h.EdgeAttributes())
	}
	if clone.EdgeAttributes[0].ReverseValues[0] = "9"; d.EdgeAttributes[0].ArcValue(0, true) != "2" {
		t.Error("Clone shares ReverseValues")
	}
}

func TestEdgeWeightsAddArcsAndDefaultToOne(t *testing.T) {
	for rows, want := range map[string]string{
		"a-b,b-c":                         "[] ",
		"a-b,b-c,b-a":                     "[2 1] multiplicity",
		"a>b weight=1,b>a weight=2.5,b>c": "[3.5 1] weight",
		"a-b value=4,b-c value=inf":       "[4 1] value",
		"a-b weight=heavy":                "[] ",
	} {
		weights, name := buildWithEdgeAttributes(strings.Split(rows, ",")...).EdgeWeights()
		if got := fmt.Sprint(weights) + " " + name; got != want {
			t.Errorf("%s: got %q, want %q", rows, got, want)
		}
	}
}
