// Package message adapts the library's errors, notes and refusals, which are worded for the command line, to the
// viewer.
package message

import (
	"regexp"
	"strings"

	"grid3d/internal/english"
	"grid3d/internal/typeface"
)

// rule replaces each match of pattern by the result of replace, which receives the match and its groups.
type rule struct {
	pattern *regexp.Regexp
	replace func(groups []string) string
}

func newRule(pattern string, replace func(groups []string) string) rule {
	return rule{regexp.MustCompile(pattern), replace}
}

func newPhraseRule(pattern, phrase string) rule {
	return newRule(pattern, func([]string) string { return phrase })
}

const (
	// readFlag matches a flag that the reading dialog has as a section of the same name, and its value, if any.
	readFlag = `--(format|encoding|header|delimiter|columns)` +
		`(?: (yes|no|\d+,\d+|\w+-\d\w*|edgelist|adjlist|matrix|metis|literal|tsv))?\b`
	// hint matches a clause that names a flag or a command.
	hint = `(?:[^;()\n]* )?(?:--[a-z]|'grid3d )[^;()\n]*`
)

// rules are applied in order: first the flags that have a control, and then those that have none.
var rules = []rule{
	newRule(`(give | |^)`+readFlag, func(groups []string) string {
		control := english.Capitalise(groups[2])
		if groups[3] != "" {
			control += ": " + groups[3]
		}
		return strings.Replace(groups[1], "give", "set", 1) + "“" + control + "”"
	}),
	newPhraseRule(`” “`, "” and “"),
	newPhraseRule(` --points\b`, " “File…” in a construction on given points"),
	newPhraseRule(` (?:with --tracks|with --decomposition|to --vertices)\b`, " by drag and drop"),
	newPhraseRule(` \(--[a-z][^()]*\)|; `+hint, ""),
	newRule(`([.?]) 'grid3d [^\n]*`, func(groups []string) string { return groups[1] }),
	newRule(`(^|: )--(graph \d)`, func(groups []string) string { return groups[1] + groups[2] }),
	// A whole word only, so that a file name such as K_6.json is kept.
	newRule(`(?:^| )[A-Z]_[\w,]+[.;:)]?(?:$|\s)`, func(groups []string) string {
		return typeface.ConvertSubscripts(groups[0])
	}),
}

// quotedPattern matches the user's own text, which messages quote.
var quotedPattern = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"`)

// FormatForViewer returns text with each flag replaced by the name of the viewer's control, without the hints that
// only apply to the command line, and with a symbol such as K_6 as K₆. Text in double quotes is unchanged.
func FormatForViewer(text string) string {
	for _, r := range rules {
		text = r.apply(text)
	}
	return text
}

func (r rule) apply(text string) string {
	masked := quotedPattern.ReplaceAllStringFunc(text, func(quoted string) string {
		return strings.Repeat(`"`, len(quoted))
	})
	var result strings.Builder
	end := 0
	for _, match := range r.pattern.FindAllStringIndex(masked, -1) {
		result.WriteString(text[end:match[0]] + r.replace(r.pattern.FindStringSubmatch(masked[match[0]:match[1]])))
		end = match[1]
	}
	return result.String() + text[end:]
}
