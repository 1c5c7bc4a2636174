package formats

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"grid3d/formats/internal/registry"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
)

// Options specify what cannot be detected from an input. The zero value suits nearly every file. It is a struct with
// these fields, each with its command-line flag:
//
//	Format       string        --format: one of Names; "" detects it
//	GraphIndex   int           --graph: the 1-based number of the graph in a multi-graph file; 0 means 1
//	Seed         uint64        --seed: the seed of a random family
//	Encoding     string        --encoding: such as "windows-1252"; "" is UTF-8, unless the file declares another
//	Header       string        --header: whether a table's first row is a header, "yes" or "no"; "" detects it
//	Delimiter    string        --delimiter: one character, "tab" or "space"; "" detects it
//	Columns      string        --columns: the two endpoint columns, by name or 1-based number, such as "2,3"
//	VerticesPath string        --vertices: a table of vertices to join to the graph by id, or ""
//	Stdin        io.Reader     what the input "-" reads; nil means os.Stdin
//	OnProgress   func(float64) if set, is called periodically with the fraction parsed, from 0 to 1
//	CheckFamilySize func(int, int) error
//
// CheckFamilySize, if set, gets the vertex and edge counts of a family's graph that has over a million of them in all,
// before it is allocated. Its error is returned instead of the graph. A random edge count is given by its minimum.
type Options source.Options

func (o Options) validate() error {
	isSingleRune := utf8.RuneCountInString(scan.ParseDelimiter(o.Delimiter)) == 1
	switch {
	case o.Format != "" && !slices.Contains(Names(), strings.ToLower(o.Format)):
		return fmt.Errorf("--format %s: no such format; %s",
			o.Format, english.SuggestNames(o.Format, Names(), "'grid3d info --help' lists them all"))
	case o.GraphIndex < 0:
		return fmt.Errorf("--graph %d: graphs are numbered from 1", o.GraphIndex)
	case o.Header != "" && o.Header != "yes" && o.Header != "no":
		return fmt.Errorf("--header %s: give yes or no", o.Header)
	case o.Delimiter != "" && (!isSingleRune || strings.ContainsAny(o.Delimiter, "\"\n")):
		return fmt.Errorf("--delimiter %s: give one character other than a quote, or tab or space", o.Delimiter)
	case o.Columns != "" && strings.Count(o.Columns, ",") != 1:
		return fmt.Errorf("--columns %s: give two names or numbers, such as 2,3", o.Columns)
	case o.Encoding != "" && source.LookupEncoding(o.Encoding) == nil:
		return fmt.Errorf("--encoding %s: no such encoding; "+
			"try utf-8, utf-16le, windows-1252, windows-1251, gbk or shift_jis", o.Encoding)
	}
	return nil
}

func (o Options) stdin() io.Reader {
	if o.Stdin == nil {
		return os.Stdin
	}
	return o.Stdin
}

// Names returns the values that Options.Format accepts.
func Names() []string { return registry.Names() }
