package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"grid3d/formats"
	"grid3d/model"
)

// readAnswerVertices returns the sorted ids and points of the answer in a file with the given name and text.
func readAnswerVertices(t *testing.T, g *model.Graph, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	answer, err := formats.Options{}.ReadAnswer(t.Context(), path, g)
	if err != nil {
		return err.Error()
	}
	var vertices []string
	for _, v := range answer.Drawing.Vertices {
		vertices = append(vertices, fmt.Sprint(v.ID, v.At))
	}
	slices.Sort(vertices)
	return fmt.Sprint(vertices, len(answer.Drawing.Edges))
}

func TestReadAnswerAcceptsTypedPoints(t *testing.T) {
	headers := []string{
		"", "id x y z\n", "id,x,y,z\n", "Vertex, X, Y, Z\n\n", "vertex (x, y, z)\n", "Vertex: position (x,y,z)\n",
		"My answer to the exercise\n", "# by Ann\n", "id\tx\ty\tz\n", "vertex coordinates\n",
	}
	rows := []string{
		"%s %d %d %d\n", "%s,%d,%d,%d\r\n", "%s, %d, %d, %d\n\n", "%s (%d, %d, %d)\n", "%s: (%d,%d,%d)\n",
		"%s(%d,%d,%d)\n", "%s = [%d %d %d];\n", "(%s, %d, %d, %d),\n", "%s: %d, %d, %d\n", "%s -> ( %d , %d , %d )\n",
		"%s,%d,%d,%d\n,,,\n", "%s\t%d\t%d\t%d\n", "%s;%d;%d;%d\n", "  %s, (%d, %d, %d)  \n \n", "%s %d,%d,%d\n",
	}
	for _, ids := range [][3]string{{"a", "b", "c"}, {"0", "1", "2"}, {"0,0", "0,1", "0,2"}} {
		g := mustRead(t, "input", fmt.Sprintf("graph { %q -- %q -- %q }", ids[0], ids[1], ids[2]),
			formats.Options{}).Graph
		want := fmt.Sprintf("[%s(1, 2, 3) %s(-4, 5, 6) %s(0, 0, 10)] 2", ids[0], ids[1], ids[2])
		for _, header := range headers {
			for _, row := range rows {
				text := header + fmt.Sprintf(row+row+row, ids[2], 0, 0, 10, ids[0], 1, 2, 3, ids[1], -4, 5, 6)
				if got := readAnswerVertices(t, g, "answer.txt", text); got != want {
					t.Errorf("%q: got %s", text, got)
				}
			}
		}
	}
}

func TestReadAnswerAcceptsFloatingPointIDs(t *testing.T) {
	g := model.NewGraph(2, []model.Edge{{Source: 0, Target: 1}})
	got := readAnswerVertices(t, g, "answer.txt", "0.0 1.0 2.0 3.0\n1.000e+00 4.0 5.0 6.0\n")
	if want := "[0(1, 2, 3) 1(4, 5, 6)] 1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestReadAnswerAcceptsTypedTracks(t *testing.T) {
	for _, text := range []string{
		"a c\nb\n", "a, c\n\n,,\nb,\n", "(a, c)\n(b)\n", "My tracks\n[ a c ]\n[ b ]\n", "Track 1: a, c\nTrack 2: b\n",
		"Tracks:\nT1 = {a, c}\nT2 = {b}\n", "1: a c\n2: b\n",
	} {
		got := readAnswerVertices(t, newPathABC(t), "answer.tracks", text)
		if got != "[a(0, 0, 0) b(1, 0, 0) c(0, 0, 1)] 2" {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestReadAnswerKeepsWrongVertices(t *testing.T) {
	got := readAnswerVertices(t, newPathABC(t), "answer.txt", "a 0 0 0\nb 0 0 0\na 1 0 0\nd 2 0 0\n")
	if want := "[a(0, 0, 0) a(1, 0, 0) b(0, 0, 0) d(2, 0, 0)] 1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
