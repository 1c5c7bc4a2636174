// Package english formats counts and sentences for messages and captions.
package english

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"grid3d/model"
)

// FormatCount returns n with noun in the singular or plural: "1 edge" or "3 edges".
func FormatCount[N int | int64](n N, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "vertex"):
		return fmt.Sprintf("%d %sices", n, strings.TrimSuffix(noun, "ex"))
	default:
		return fmt.Sprintf("%d %ss", n, noun)
	}
}

// FormatGraphSize returns text such as "5 vertices, 10 edges".
func FormatGraphSize(vertices, edges int) string {
	return FormatCount(vertices, "vertex") + ", " + FormatCount(edges, "edge")
}

// Capitalise returns text with its first letter in upper case, if that is an ASCII letter.
func Capitalise(text string) string {
	if text == "" || text[0] < 'a' || text[0] > 'z' {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

// FormatSizeWithVolume returns text such as "2 × 3 × 4 = 24".
func FormatSizeWithVolume(size model.Size) string { return fmt.Sprintf("%v = %v", size, size.Volume()) }

const maxSuggestions = 3

// SuggestNames returns "did you mean a or b?" with the names closest to input by edit distance, or fallback if none is
// close.
func SuggestNames(input string, names []string, fallback string) string {
	input = strings.ToLower(strings.TrimSpace(input))
	if input == "" || len(input) > 60 {
		return fallback
	}
	tolerance := 1 + len(input)/4
	// A name that contains input, or is a prefix of it, ranks after a name at edit distance 1.
	distance := func(name string) int {
		edits := levenshtein.ComputeDistance(input, name)
		if len(input) >= 3 && (strings.Contains(name, input) || strings.HasPrefix(input, name)) {
			return min(edits, 2, tolerance)
		}
		return edits
	}
	for edits := range tolerance + 1 {
		matches := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return distance(name) != edits })
		if len(matches) > maxSuggestions {
			return "did you mean " + JoinWords(matches[:maxSuggestions], "or") + "? " + Capitalise(fallback)
		}
		if len(matches) > 0 {
			return "did you mean " + JoinWords(matches, "or") + "?"
		}
	}
	return fallback
}

// JoinWords returns text such as "a, b and c", with conjunction before the last word.
func JoinWords(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}
