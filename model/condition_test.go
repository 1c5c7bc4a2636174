package model_test

import (
	"fmt"
	"strings"
	"testing"

	"grid3d/model"
)

// newTypedDrawing returns a path of four vertices, with attributes of every type. Its last edge is bidirectional.
func newTypedDrawing() *model.Drawing {
	edges := []model.Edge{{Source: 0, Target: 1}, {Source: 1, Target: 2}, {Source: 2, Target: 3}}
	d := model.NewDrawing(model.NewGraph(4, edges), make([]model.Point, 4))
	d.Edges[2].Direction = model.Bidirectional
	d.Attributes = []model.Attribute{
		{Name: "group", Type: model.IntegerAttribute, Values: []string{"4", "10", "4"}},
		{Name: "serial", Type: model.IntegerAttribute, Values: []string{"9007199254740992", "9007199254740993"}},
		{Name: "release", Values: []string{"3.1", "3.10", "3.2", "3.20"}},
		{Name: "share", Values: []string{"5%", "20%", "NA", "100%"}},
		{Name: "city", Values: []string{"Paris, TX", "paris", "Paris", ""}},
		{Name: "p<0.05", Type: model.BooleanAttribute, Values: []string{"true", "false"}},
		{Name: "cost", Type: model.RealAttribute, Values: []string{"1e-08", "+Inf", "2500"}},
	}
	d.EdgeAttributes = []model.Attribute{
		{Name: "cost", Type: model.RealAttribute, Values: []string{"0.5", "2"}},
		{Name: "flow", Type: model.IntegerAttribute, Values: []string{"1", "5", "2"}, ReverseValues: []string{2: "9"}},
	}
	return d
}

func TestMatchCondition(t *testing.T) {
	for condition, want := range map[string]string{
		"group=4": "vertex [0 2]", "group == 4.0": "vertex [0 2]", "group!=4": "vertex [1 3]",
		"group>4": "vertex [1]", "group>=4": "vertex [0 1 2]", "group<10": "vertex [0 2]",
		"group<=10": "vertex [0 1 2]", "group=": "vertex [3]", "group!=": "vertex [0 1 2]",
		"degree>1": "vertex [1 2]", "serial=9007199254740993": "vertex [1]", "release=3.10": "vertex [1]",
		"share>10%": "vertex [1 3]", "share<10": "vertex [0]", "city=Paris": "vertex [2]",
		"city=Paris, TX": "vertex [0]", "city>Q": "vertex [1]", "p<0.05=TRUE": "vertex [0]",
		"vertex:cost>=2,500": "vertex [1 2]", "vertex:cost=inf": "vertex [1]", "edge:cost<1": "edge [0]",
		"flow>4": "edge [1 2]", "flow<4": "edge [0]", "flow=2": "edge [2]", "flow=9": "edge [2]",
		"flow!=9": "edge [0 1]",

		"group":     "expected a condition",
		"height>2":  `no attribute "height"; vertices have degree, group`,
		"group=5":   `"group=5" matches nothing`,
		"group=a":   `"group" is numeric`,
		"group>5%":  `"group" is numeric`,
		"group>":    "expected a value",
		"city>3":    `"city" is text`,
		"city!=a,b": `no value "a,b"`,
		"cost>1":    "write vertex:cost or edge:cost",
	} {
		kind, indices, err := newTypedDrawing().MatchCondition(condition)
		if got := fmt.Sprint(kind, " ", indices); err == nil && got != want {
			t.Errorf("%s: got %s, want %s", condition, got, want)
		} else if err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got error %q, want %s", condition, err, want)
		}
	}
}

func TestParseQuantities(t *testing.T) {
	for values, want := range map[string]string{
		"5%|100%|-2.5 %|":       "[5 100 -2.5 NaN]",
		"2,500|800|1,000,000.5": "[2500 800 1.0000005e+06]",
		"10|NA":                 "[10 NaN]",
		"5%|0.2":                `only one of "5%" and "0.2" is a percentage`,
		"2,500|1,5":             `"1,5" is not a number`,
		"0,125":                 `"0,125" is not a number`,
		"007":                   `"007" is not a number`,
		"3.1|3.10":              `"3.1" and "3.10" would be the same number`,
		"12|large":              `attribute "a" is text: "large" is not a number`,
	} {
		a := model.Attribute{Name: "a", Values: strings.Split(values, "|")}
		quantities, err := a.ParseQuantities(len(a.Values))
		got := fmt.Sprint(quantities.Numbers)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %s, want %s", values, got, want)
		}
	}
}

func TestChangingAttributeClearsLegendTitle(t *testing.T) {
	view := model.View{EdgeWidthAttribute: "flow"}
	view.LegendTitles[model.EdgeWidth] = "Flow"
	for _, step := range [][2]string{{"flow", "Flow"}, {"cost", ""}} {
		view.SetAttributeName(model.EdgeWidth, step[0])
		if got := view.LegendTitles[model.EdgeWidth]; got != step[1] {
			t.Errorf("title with attribute %s = %q, want %q", step[0], got, step[1])
		}
	}
}
