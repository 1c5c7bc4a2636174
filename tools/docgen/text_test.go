package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"grid3d/algos"
)

func TestDocsAreUpToDate(t *testing.T) {
	t.Chdir("../..")
	for _, path := range listGeneratedPages() {
		want, err := regeneratePage(path)
		if got, _ := os.ReadFile(path); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is out of date: run make docs (%v)", path, err)
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Error(err)
	}
	return string(text)
}

var (
	linkPattern        = regexp.MustCompile(`(?:\]\(|<img src=")([^)"#:\s]*)(?:#([^)"]*))?[)"]`)
	headingPattern     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuationPattern = regexp.MustCompile(`[^\pL\pN _-]`)
)

func listAnchors(page string) (names []string) {
	for _, match := range headingPattern.FindAllStringSubmatch(page, -1) {
		names = append(names, strings.ReplaceAll(punctuationPattern.ReplaceAllString(strings.ToLower(match[1]), ""),
			" ", "-"))
	}
	return names
}

func TestDocLinksAndImagesResolve(t *testing.T) {
	t.Chdir("../..")
	pages, _ := filepath.Glob("docs/*.md")
	groupPages, _ := filepath.Glob("docs/constructions/*.md")
	for _, path := range slices.Concat(pages, groupPages, []string{"README.md", "CONTRIBUTING.md", "CHANGELOG.md"}) {
		for _, match := range linkPattern.FindAllStringSubmatch(readFile(t, path), -1) {
			target := path
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			if text := readFile(t, target); match[2] != "" && !slices.Contains(listAnchors(text), match[2]) {
				t.Errorf("%s links to anchor #%s, which is not in %s", path, match[2], target)
			}
		}
	}
}

func TestPapersPageNamesOnlyExistingConstructions(t *testing.T) {
	rows := regexp.MustCompile("\\| `([a-z0-9-]+)[` ]").FindAllStringSubmatch(readFile(t, "../../docs/papers.md"), -1)
	for _, row := range rows {
		if _, err := algos.Find(row[1]); err != nil {
			t.Error(err)
		}
	}
	if len(rows) == 0 {
		t.Error("no row names a construction")
	}
}
