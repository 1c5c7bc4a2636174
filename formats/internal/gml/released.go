package gml

import (
	"regexp"
	"strings"
	"sync"

	"grid3d/formats/internal/drawing"
	"grid3d/model"
)

// compileReleasedSyntax returns the grammar of the files of release 9ae98c8, without the preamble.
var compileReleasedSyntax = sync.OnceValue(func() *regexp.Regexp {
	const (
		scalar = ` ("[^"]*"|[-.\d]+)\n`
		point  = ` \[ x \S+ y \S+ z \S+ \]\n`
	)
	return regexp.MustCompile(`^Creator "grid3d"\ngraph \[\n  directed \d\n(  multigraph 1\n)?` +
		`  grid3d \[\n(    attributes \[\n(      \w+` + scalar + `)*    \]\n)?  \]\n` +
		`(  node \[\n(    \w+` + scalar + `)*    graphics` + point +
		`    grid3d \[\n(      (id|label|to|track|level)` + scalar + `)*    \]\n  \]\n)*` +
		`(  edge \[\n(    (source|target|directed)` + scalar + `)*    graphics \[\n      arrow` + scalar +
		`(      Line \[\n(        point` + point + `)*      \]\n)?    \]\n` +
		`(    grid3d \[\n(      (ends|class|bothWays)` + scalar + `)*    \]\n)?  \]\n)*\]\n$`)
})

// IsReleasedOutput reports whether text, from which Read got d, has only what release 9ae98c8 wrote. If so, writing d
// in its place loses nothing.
func IsReleasedOutput(text string, d *model.Drawing) bool {
	preamble, err := drawing.FormatPreamble(d)
	before, after, hasPreamble := strings.Cut(text, "    drawing "+quoteString(preamble)+"\n")
	return err == nil && hasPreamble && compileReleasedSyntax().MatchString(before+after)
}
