package graphml

import (
	"regexp"
	"strings"
	"sync"

	"grid3d/formats/internal/drawing"
	"grid3d/model"
)

// compileReleasedSyntax returns the grammar of the files of release 9ae98c8, after prologue and without the preamble.
var compileReleasedSyntax = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(  <key id="(both_ways|grid3d-escaped|a\d+)" for="\w+" attr.name="[^"]*" ` +
		`attr.type="\w+"/>\n)*  <graph id="G" edgedefault="\w+">\n    ` +
		`(\n    <node id="[^"]*">(<data key="(label|[xyz]|to|track|level|a\d+)">[^<]*</data>)*</node>)*` +
		`(\n    <edge source="[^"]*" target="[^"]*"( directed="\w+")?>` +
		`(<data key="(bends|ends|class|both_ways)">[^<]*</data>)*</edge>)*\n  </graph>\n</graphml>\n$`)
})

// IsReleasedOutput reports whether text, from which Read got d, has only what release 9ae98c8 wrote. If so, writing d
// in its place loses nothing.
func IsReleasedOutput(text string, d *model.Drawing) bool {
	preamble, err := drawing.FormatPreamble(d)
	rest, hasPrologue := strings.CutPrefix(text, prologue)
	before, after, hasPreamble := strings.Cut(rest,
		`<data key="`+drawing.Format+`">`+textEscaper.Replace(noncharacterEscaper.Replace(preamble))+"</data>")
	return err == nil && hasPrologue && hasPreamble && compileReleasedSyntax().MatchString(before+after)
}
