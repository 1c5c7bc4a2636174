package source

import (
	"slices"
	"strings"
	"unicode/utf8"

	"grid3d/formats/internal/number"
)

// The output of plantri -a names vertex v by the byte 'a'+v, so it is not UTF-8 if a graph has more than
// MaxASCIIPlantriVertices vertices. Its lines are split in this package, because loading must not decode them.
const (
	MaxASCIIPlantriVertices = utf8.RuneSelf - 'a'
	MaxPlantriVertices      = 0x100 - 'a'
)

// SplitPlantriLine returns the vertex count of a line of plantri -a, as text, and the 0-based neighbours of each
// vertex, which may be out of range. A name is one byte, or one rune if the line is valid UTF-8.
func SplitPlantriLine(line string) (count string, lists [][]int) {
	count, names := strings.Trim(line, " \t\r\n"), ""
	if space := strings.IndexAny(count, " \t"); space >= 0 {
		count, names = count[:space], strings.TrimLeft(count[space:], " \t")
	}
	isUTF8 := utf8.ValidString(names)
	for list := range strings.SplitSeq(names, ",") {
		neighbours := make([]int, 0, len(list))
		for list != "" {
			name, size := rune(list[0]), 1
			if isUTF8 {
				name, size = utf8.DecodeRuneInString(list)
			}
			neighbours, list = append(neighbours, int(name-'a')), list[size:]
		}
		lists = append(lists, neighbours)
	}
	return count, lists
}

// IsPlantri reports whether the first non-comment line of data is from plantri -a: each name is one of its n vertices,
// and it has n lists, or so many that it can only be a corrupt line of that format.
func IsPlantri(data string) bool {
	data = data[:min(len(data), 1<<16)]
	for line := range strings.FieldsFuncSeq(data, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if trimmed := strings.TrimSpace(line); trimmed == "" || IsComment(trimmed) {
			continue
		}
		count, lists := SplitPlantriLine(line)
		n, _ := number.ParseNatural(count)
		hasListCount := len(lists) == n || len(lists) > 2 && (n <= MaxASCIIPlantriVertices || len(lists) > n/2)
		return n <= MaxPlantriVertices && len(lists) > 1 && hasListCount &&
			!slices.ContainsFunc(slices.Concat(lists...), func(v int) bool { return v < 0 || v >= n })
	}
	return false
}
