package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/ui"
)

func listGeneratedPages() []string {
	groupPages, _ := filepath.Glob("docs/constructions/*.md") // Glob fails only for a malformed pattern
	return append(groupPages, "docs/constructions.md", "docs/formats.md", "docs/viewer.md")
}

// generatedBlockPattern matches from "<!-- generated: NAME -->" to "<!-- end -->".
var generatedBlockPattern = regexp.MustCompile(`(?s)<!-- generated: (\S+) -->\n.*?<!-- end -->`)

// regeneratePage returns the content of the page at path with its generated blocks updated.
func regeneratePage(path string) ([]byte, error) {
	page, err := os.ReadFile(path)
	page = generatedBlockPattern.ReplaceAllFunc(page, func(old []byte) []byte {
		name := string(generatedBlockPattern.FindSubmatch(old)[1])
		text, blockErr := generateBlock(name)
		if blockErr != nil {
			err = fmt.Errorf("%s: %w", path, blockErr)
		}
		return fmt.Appendf(nil, "<!-- generated: %s -->\n%s<!-- end -->", name, text)
	})
	return page, err
}

func generateBlock(name string) (string, error) {
	switch name {
	case "overview":
		return formatOverview()
	case "families":
		return formatFamilyTable(), nil
	case "keys":
		return formatShortcutTables(), nil
	}
	entry, err := algos.Find(name)
	return formatConstructionHeader(entry), err
}

var markdownEscaper = strings.NewReplacer("|", `\|`, "*", `\*`)

func formatOverview() (string, error) {
	var text strings.Builder
	group := ""
	for _, e := range algos.Constructions() {
		page, err := findConstructionPage(e)
		if err != nil {
			return "", err
		}
		page = strings.TrimPrefix(page, "docs/")
		if e.Group != group {
			group = e.Group
			fmt.Fprintf(&text, "\n## [%s](%s)\n\n| Name | Title | Draws |\n|---|---|---|\n", group, page)
		}
		fmt.Fprintf(&text, "| [`%s`](%s#%[1]s) | %[3]s | %s |\n", e.Name, page, e.Title, e.Class)
	}
	return text.String(), nil
}

// findConstructionPage returns the path of the page that contains the generated block of e.
func findConstructionPage(e algos.Construction) (string, error) {
	for _, path := range listGeneratedPages() {
		page, err := os.ReadFile(path)
		if err != nil || strings.Contains(string(page), "<!-- generated: "+e.Name+" -->") {
			return filepath.ToSlash(path), err
		}
	}
	return "", fmt.Errorf("construction %s has no generated block in docs/constructions", e.Name)
}

func formatFamilyTable() string {
	var text strings.Builder
	text.WriteString("| Input | Graph |\n|---|---|\n")
	for _, family := range formats.Families() {
		fmt.Fprintf(&text, "| `%s` | %s |\n", family.Syntax, family.Description)
	}
	return text.String()
}

// buildExampleArgs returns the command-line arguments that draw the first example of e.
func buildExampleArgs(e algos.Construction) []string {
	example := e.Examples[0]
	args := []string{example.Input, "-a", e.Name}
	for _, key := range slices.Sorted(maps.Keys(example.Settings)) {
		args = append(args, "--set", key+"="+example.Settings[key])
	}
	return args
}

func formatConstructionHeader(e algos.Construction) string {
	var text strings.Builder
	fmt.Fprintf(&text, "## %s\n\n<img src=\"../img/%[1]s.png\" alt=\"%s\" height=\"300\">\n\n"+
		"**%s.** Shown: `grid3d %s`.\n\n",
		e.Name, e.Examples[0].Title, e.Title, strings.Join(buildExampleArgs(e), " "))
	fmt.Fprintf(&text, "- Draws: %s\n- Promised box: %s\n- Source: %s\n",
		e.Class, markdownEscaper.Replace(e.Bound), e.Citation)
	for _, o := range e.Options {
		fmt.Fprintf(&text, "- `--set %s=%s` (%s): %s\n", o.Key, o.Default, o.Values, o.Help)
	}
	return text.String()
}

func formatShortcutTables() string {
	var text strings.Builder
	shortcuts := ui.Shortcuts()
	for i, s := range shortcuts {
		if i == 0 || s.Section != shortcuts[i-1].Section {
			fmt.Fprintf(&text, "| %s | |\n|---|---|\n", s.Section)
		}
		fmt.Fprintf(&text, "| `%s` | %s |\n", s.Keys, s.Title)
		if i == len(shortcuts)-1 || s.Section != shortcuts[i+1].Section {
			text.WriteString("\n")
		}
	}
	return text.String()
}
