package message_test

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"grid3d/ui/internal/message"
)

func TestFormatForViewer(t *testing.T) {
	for _, test := range [][2]string{
		{"invalid UTF-8; give the file's encoding, such as --encoding windows-1252",
			"invalid UTF-8; give the file's encoding, such as “Encoding: windows-1252”"},
		{"if it is an edge, give --format edgelist --columns 1,2",
			"if it is an edge, set “Format: edgelist” and “Columns: 1,2”"},
		{"no ends; --columns chooses others", "no ends; “Columns” chooses others"},
		{"bad (this is graph 2 of 3; --graph N opens another)", "bad (this is graph 2 of 3)"},
		{"the first of 2; --graph N opens another\nnext note", "the first of 2\nnext note"},
		{"a.g6: --graph 9: the input contains only 2 graphs", "a.g6: graph 9: the input contains only 2 graphs"},
		{"use the option orient (--set orient=true) to reverse", "use the option orient to reverse"},
		{`no construction is called "x"; 'grid3d algorithms' lists them all`, `no construction is called "x"`},
		{"did you mean a or b? 'grid3d algorithms' lists them all", "did you mean a or b?"},
		{"K_6 has a link, as in K_3,3, and K_22.", "K₆ has a link, as in K₃,₃, and K₂₂."},
	} {
		if got := message.FormatForViewer(test[0]); got != test[1] {
			t.Errorf("got  %s\nwant %s", got, test[1])
		}
	}
}

func TestFormatForViewerKeepsUserText(t *testing.T) {
	for _, text := range []string{
		"Saved K_6.json", "Saved my--format.svg", `vertex "a K_6 b" is not in the row "1; give --header no"`,
	} {
		if got := message.FormatForViewer(text); got != text {
			t.Errorf("got  %s\nwant %s", got, text)
		}
	}
}

// TestNoLibraryMessageKeepsFlag fails when a message names a flag for which FormatForViewer has no rule.
func TestNoLibraryMessageKeepsFlag(t *testing.T) {
	hintPattern, hintCount := regexp.MustCompile(` --[a-z]|\(--[a-z]|'grid3d `), 0
	for _, dir := range []string{"algos", "formats", "model", "scene", "internal/gen", "ui/internal/state"} {
		err := filepath.WalkDir(filepath.Join("../../..", dir), func(path string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
				return err
			}
			source, err := os.ReadFile(path)
			for _, text := range listStrings(source) {
				// In TikZ, -- is a path operator; in a style attribute, it starts a CSS custom property.
				if !hintPattern.MatchString(text) || strings.Contains(path, "tikz") ||
					strings.Contains(text, `style="`) {
					continue
				}
				hintCount++
				if strings.HasPrefix(text, "'grid3d ") {
					text = "no such name; " + text
				}
				if got := message.FormatForViewer(strings.ReplaceAll(text, "%d", "2")); hintPattern.MatchString(got) {
					t.Errorf("%s: %s", path, got)
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	if hintCount == 0 {
		t.Error("found no message with a flag")
	}
}

// listStrings returns the string literals of a Go source file, with those that + joins concatenated.
func listStrings(source []byte) []string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, 0)
	texts := []string{""}
	for {
		switch _, kind, literal := s.Scan(); {
		case kind == token.EOF:
			return texts
		case kind == token.STRING:
			text, _ := strconv.Unquote(literal) // the compiler has accepted it
			texts[len(texts)-1] += text
		case kind != token.ADD && texts[len(texts)-1] != "":
			texts = append(texts, "")
		}
	}
}
