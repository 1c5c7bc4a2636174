package source

import (
	"slices"
	"strings"
	"testing"
)

func TestBlankLinesAreScannedOnceByAllClones(t *testing.T) {
	blankLines := strings.Repeat("\n \t\n", 50_000)
	s := New(t.Context(), "input", Options{})
	s.Text = blankLines + " 1 2\n" + blankLines + "\u00a0\n3 4" + blankLines
	for range 10 {
		clone := s.CloneForLookahead()
		var offsets []int
		for offset := range clone.Lines("") {
			offsets = append(offsets, offset)
		}
		if want := []int{len(blankLines), strings.Index(s.Text, "3")}; !slices.Equal(offsets, want) {
			t.Fatalf("the lines start at %v, want %v", offsets, want)
		}
		if clone.stepCount > len(offsets) || !strings.HasPrefix(clone.Head(), "1 2") {
			t.Fatalf("%d steps, and the head %.10q", clone.stepCount, clone.Head())
		}
	}
	if scanned := s.spaceRuns.scannedBytes; scanned > len(s.Text) || scanned == 0 {
		t.Errorf("scanned %d bytes of %d", scanned, len(s.Text))
	}
}
