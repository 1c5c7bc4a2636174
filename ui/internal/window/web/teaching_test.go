package web

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"grid3d/model"
	"grid3d/scene"
	statedocument "grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/settings"
)

// teachingSolutions has a solution for each meeting. A point is three digits, and points are in vertex order.
var teachingSolutions = []struct {
	points string
	bends  map[[2]int]string
}{
	{points: "002 014 113 100 111 010 104 102 000 012"},
	{points: "005 013 102 001 014 103 002 010 104 003 011 100 004 012 101 000"},
	{points: "101 100 111 001 000 010 110"},
	{
		points: "002 110 001 011 111 010",
		bends:  map[[2]int]string{{0, 4}: "012", {2, 3}: "102", {2, 4}: "101", {4, 5}: "100"},
	},
	{points: "001 110 100 011 010 101"},
	{points: "012 112 000 021 101 102"},
}

func TestTeachingExercisesAreOpenAndSolvable(t *testing.T) {
	text, err := os.ReadFile("../../../../docs/teaching.md")
	if err != nil {
		t.Fatal(err)
	}
	links := regexp.MustCompile(`(?m)^    grid3d\.html#(.*&max-.*)$`).FindAllStringSubmatch(string(text), -1)
	if len(links) != len(teachingSolutions) {
		t.Fatalf("got %d exercises, want %d", len(links), len(teachingSolutions))
	}
	for i, solution := range teachingSolutions {
		tab := newTestTab(t, settings.DefaultPreferences(), links[i][1])
		if grade, isCurrent := tab.Exercise().Grade(); !isCurrent || grade.OK() {
			t.Errorf("#%s starts with the grade %+v", tab.fragment, grade)
		}
		moveItem := func(item scene.Item, digits string) {
			point := model.Point{int64(digits[0] - '0'), int64(digits[1] - '0'), int64(digits[2] - '0')}
			tab.Editor().Move(item, point, false)
		}
		for v, digits := range strings.Fields(solution.points) {
			moveItem(scene.NewItem(scene.VertexItem, v, 0), digits)
		}
		for ends, digits := range solution.bends {
			edge := statedocument.FindEdge(tab.Store().Displayed().Drawing, ends[0], ends[1])
			tab.Selection().Select(scene.NewItem(scene.EdgeItem, edge, 0))
			tab.Editor().AddBend()
			moveItem(scene.NewItem(scene.BendItem, edge, 0), digits)
		}
		tab.waitUntilIdle()
		if grade, isCurrent := tab.Exercise().Grade(); !isCurrent || !grade.OK() {
			t.Errorf("#%s gives its solution the grade %+v", tab.fragment, grade)
		}
	}
}
