package gen

import (
	"strings"
	"testing"
)

func TestSequenceExpandsRanges(t *testing.T) {
	for spec, want := range map[string]string{
		"path:3": "3", "path:3..5": "3 4 5", "path:10..100..40": "10 50 90", "grid:1..2x4..5": "1x4 2x5",
		"path:10..3000": "10 16 28 48 80 134 224 376 632 1062 1784 3000",
		"path:0..26":    "0 2 4 6 8 10 12 14 16 18 22 26",
	} {
		s, err := ParseSequence(Prefix + spec)
		var arguments []string
		for i := range s.Count {
			arguments = append(arguments, strings.SplitN(s.At(i), ":", 3)[2])
		}
		if got := strings.Join(arguments, " "); err != nil || got != want {
			t.Errorf("%s: got %q, %v, want %q", spec, got, err, want)
		}
	}
}

func TestSequenceRejectsInvalidRanges(t *testing.T) {
	for _, spec := range []string{
		"path:5..3", "path:1..", "path:1...3", "path:1..3..0", "path:1..2..3..4", "grid:1..2x1..3", "paths:1..2",
		"1..2",
	} {
		if _, err := ParseSequence(Prefix + spec); err == nil {
			t.Errorf("%s: got no error", spec)
		}
	}
}
