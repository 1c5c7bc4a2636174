package model

import (
	"cmp"
	"fmt"
	"slices"
)

// LevelNames name the levels of a drawing's vertices in a legend.
type LevelNames struct {
	Noun   string   // precedes the number of a level: "colour class", "orbit"; may be ""
	Labels []string // indexed by Vertex.Level; they replace the noun and the number: "apex"
}

// NewLevelFormatter returns a function that names a level of d. Without a noun, levels are called heights if each is
// the z coordinate of its vertices, and otherwise levels.
func (d *Drawing) NewLevelFormatter() func(level int) string {
	defaultNoun := "height"
	if slices.ContainsFunc(d.Vertices, func(v Vertex) bool { return v.Level != None && int64(v.Level) != v.At[Z] }) {
		defaultNoun = "level"
	}
	return func(level int) string {
		if level >= 0 && level < len(d.LevelNames.Labels) {
			return d.LevelNames.Labels[level]
		}
		return fmt.Sprintf("%s %d", cmp.Or(d.LevelNames.Noun, defaultNoun), level)
	}
}
