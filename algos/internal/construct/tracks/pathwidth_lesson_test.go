package tracks

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/algos/internal/theory/pathwidth"
	"grid3d/internal/testutil/corpus"
	"grid3d/model"
)

var lessonInputs = []string{"grid:3x4", "petersen", "complete:6", "tree:30", "random:30:25", "random:30:60"}

// readBags returns the ids of the vertices whose bars in c cover each of count bags.
func readBags(c *model.Chart, count int) [][]string {
	bags := make([][]string, count)
	for bag := range bags {
		for _, bar := range c.Bars {
			if bar.From <= float64(bag) && float64(bag) <= bar.To {
				bags[bag] = append(bags[bag], bar.Vertex)
			}
		}
	}
	return bags
}

func TestPathwidthLessonShowsSameBagsInCaptionPictureAndChart(t *testing.T) {
	for _, input := range lessonInputs {
		g := corpus.ShuffledGraph(t, input, 1)
		index := map[string]int{}
		for v := range g.Order() {
			index[g.ID(v)] = v
		}
		steps := mustBuild(t, newPathwidthEntry(), construct.Input{Graph: g}).Lesson()
		var bagCount, bagSize int
		_, countErr := fmt.Sscanf(steps[1].Title, "Bag 1 of %d", &bagCount)
		_, sizeErr := fmt.Sscanf(steps[1].Caption, "The first bag holds %d", &bagSize)
		if countErr != nil || sizeErr != nil {
			t.Fatalf("%s: step 2 is %q: %q", input, steps[1].Title, steps[1].Caption)
		}
		bags := make([][]int, bagCount)
		for i, ids := range readBags(steps[0].Chart, bagCount) {
			for _, id := range ids {
				bags[i] = append(bags[i], index[id])
			}
			if len(ids) != bagSize {
				t.Errorf("%s: the chart has %v in bag %d, want %d vertices", input, ids, i+1, bagSize)
			}
		}
		if err := pathwidth.CheckBags(g, bags); err != nil {
			t.Errorf("%s: %v", input, err)
		}
		for _, step := range steps {
			var number int
			if _, err := fmt.Sscanf(step.Title, "Bag %d", &number); err != nil {
				continue
			}
			var focus []string
			for _, v := range step.Vertices {
				focus = append(focus, step.Drawing.Vertices[v].ID)
			}
			if want := readBags(step.Chart, bagCount)[number-1]; !slices.Equal(focus, want) {
				t.Errorf("%s: %s highlights %v, but its chart has %v", input, step.Title, focus, want)
			}
		}
	}
}

func TestPathwidthLessonStatesCongruentDeterminantAndProduct(t *testing.T) {
	pattern := regexp.MustCompile(`determinant is (-?\d+)\. Modulo (\d+) that is (\d+), as is (\d+),`)
	for _, input := range []string{"grid:3x4", "petersen", "complete:6", "random:30:60"} {
		steps := mustBuild(t, newPathwidthEntry(), construct.Input{Graph: corpus.ShuffledGraph(t, input, 1)}).Lesson()
		caption := strings.ReplaceAll(steps[len(steps)-2].Caption, "−", "-")
		match := pattern.FindStringSubmatch(caption)
		if match == nil {
			t.Fatalf("%s: no determinant in %q", input, caption)
		}
		var numbers [4]int
		for i := range numbers {
			numbers[i], _ = strconv.Atoi(match[i+1]) // the pattern matches only integers
		}
		determinant, prime, residue, product := numbers[0], numbers[1], numbers[2], numbers[3]
		if residue == 0 || (determinant-residue)%prime != 0 || product%prime != residue {
			t.Errorf("%s: %s", input, caption)
		}
	}
}
