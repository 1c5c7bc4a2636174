package registry

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"grid3d/formats/internal/archive"
	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/detect"
	"grid3d/formats/internal/source"
	"grid3d/formats/internal/tabular"
	"grid3d/internal/budget"
	"grid3d/internal/english"
)

// Read parses s in the format s.Opts.Format, or in the detected format if that is "".
func Read(s *source.Source) (*builder.Document, error) {
	if s.HasEntries() {
		return readFromEntries(s)
	}
	doc, err := readText(s)
	if err == nil {
		doc.Notes = slices.Insert(doc.Notes, 0, buildArchiveNotes(s)...)
	}
	return doc, err
}

// buildArchiveNotes returns the note that names the entry read from an archive with a single graph file.
func buildArchiveNotes(s *source.Source) []string {
	switch {
	case len(s.SkippedEntries) > 0:
		return []string{"read " + s.EntryName + ", and passed over " + source.FormatList(s.SkippedEntries)}
	case s.EntryName != "" && !s.IsSheet():
		return []string{"read " + s.EntryName}
	}
	return nil
}

// bytesPerElement estimates the size of a graph from that of its text.
const bytesPerElement = 8

func readText(s *source.Source) (*builder.Document, error) {
	tabular.RemoveInvariants(s)
	name, in := resolveFormatName(s), &builder.Input{Source: s}
	runReader(name, in)
	if in.Selected == nil {
		s.Failf(source.NoOffset, "--graph %d: the input contains only %s",
			s.Opts.GraphIndex, english.FormatCount(in.GraphCount, "graph"))
	} else if in.GraphCount > 1 && s.Opts.GraphIndex == 0 {
		s.Notef("this is the first of %d graphs in the file; --graph N opens another", in.GraphCount)
	}
	if s.Err != nil {
		return nil, s.Err
	}
	doc, err := budget.Await(s.Ctx, len(s.Text)/bytesPerElement, func() (*builder.Document, error) {
		return buildDocument(in.Selected, name, in.GraphCount), budget.Poll(s.Ctx)
	})
	if err != nil {
		return nil, err
	}
	s.ReportProgress(1)
	return doc, nil
}

func resolveFormatName(s *source.Source) string {
	if s.Opts.Format != "" || s.Err != nil {
		return strings.ToLower(s.Opts.Format)
	}
	return detect.SelectFormat(s, formats)
}

func runReader(name string, in *builder.Input) {
	if in.Err == nil {
		lookupFormat(name).Read(in)
		in.EndGraph()
	}
	if in.GraphCount == 0 {
		in.Failf(source.NoOffset, "no graph found when parsed as %s", name)
	}
}

func buildDocument(g *builder.Graph, format string, graphCount int) *builder.Document {
	doc := g.BuildDocument()
	doc.Format, doc.GraphCount, doc.Notes, doc.Doubts, doc.Lost = format, graphCount, g.Notes, g.Warnings, g.DataLoss
	return doc
}

// HasSignature reports whether s starts with the signature of a format, and so is not a plain table.
func HasSignature(s *source.Source) bool {
	name := detect.MatchSignature(s, formats)
	return name != "" && name != "literal" // bracketed rows are also a table
}

// ErrStopped is returned by ReadEach when yield returns false.
var ErrStopped = errors.New("iteration stopped by the caller")

// lineFormats are the formats that store one graph per line.
var lineFormats = []string{"graph6", "sparse6", "digraph6", "plantri"}

// DetectLineFormat returns the name of the input's format if it is one of lineFormats, and "" otherwise. It examines
// only prefix, because reading further lines may block.
func DetectLineFormat(prefix *source.Source) string {
	requested := strings.ToLower(prefix.Opts.Format)
	if requested == "" {
		requested = findFormatByExtension(prefix)
	}
	for _, name := range lineFormats {
		if requested == name && prefix.Opts.Format != "" {
			return name
		}
		if prefix.Opts.Format == "" && (requested == "" || slices.Contains(lineFormats, requested)) &&
			lookupFormat(name).Recognise(prefix) {
			return name
		}
	}
	return ""
}

// Item is one graph of an input. One of Doc, Graph6 and Err is set.
type Item struct {
	Number int // from 1; also the GraphCount of Doc
	Format string
	Doc    *builder.Document
	Graph6 string // a valid line that is not decoded yet
	Err    error  // why the graph is malformed
}

// ReadEach passes every graph of s to yield, until that returns false.
func ReadEach(s *source.Source, yield func(Item) bool) error {
	if s.HasEntries() {
		return readEachInEntries(s, yield)
	}
	s.Notes = slices.Insert(s.Notes, 0, buildArchiveNotes(s)...)
	_, err := readEachInText(s, 0, yield)
	return err
}

// readEachInText numbers the graphs of s from prevCount+1, and returns the number of the last.
func readEachInText(s *source.Source, prevCount int, yield func(Item) bool) (lastNumber int, err error) {
	tabular.RemoveInvariants(s)
	name, lastNumber := resolveFormatName(s), prevCount
	emit := func(item Item) {
		lastNumber++
		item.Number, item.Format = lastNumber, name
		s.Notes, s.Warnings, s.DataLoss, s.Err = nil, nil, "", budget.Poll(s.Ctx)
		if s.Err == nil && !yield(item) {
			s.Err = ErrStopped
		}
	}
	in := &builder.Input{Source: s}
	in.OnGraph = func(g *builder.Graph) { emit(Item{Doc: buildDocument(g, name, lastNumber+1)}) }
	in.OnInvalidGraph = func(err error) { emit(Item{Err: err}) }
	if s.EntryName == "" && s.Notes == nil { // otherwise a document must carry notes, or be joined with a table
		in.OnGraph6 = func(line string) { emit(Item{Graph6: line}) }
	}
	runReader(name, in)
	return lastNumber, s.Err
}

// readEachInEntries delays each item until the next is read, so that the last one can carry the notes on entries
// skipped after it.
func readEachInEntries(s *source.Source, yield func(Item) bool) error {
	var summary entryScan
	var pending Item
	enqueue := func(item Item) bool {
		prev := pending
		pending = item
		return prev.Number == 0 || yield(prev)
	}
	var err error
	tables := findVertexTables(s) // a table may follow its graph
	for progress, entry := range iterateGraphEntries(s, new(vertexTables)) {
		s.ReportProgress(progress)
		prevCount, clone := summary.graphCount, entry.Clone()
		clone.Notes = slices.Concat([]string{"read " + entry.EntryName}, entry.Notes)
		summary.graphCount, err = readEachInText(clone, prevCount, func(item Item) bool {
			if item.Err == nil {
				item.Doc, item.Err = tables.join(item.Doc, entry)
			}
			return enqueue(item)
		})
		if err = cmp.Or(budget.Poll(s.Ctx), err); err == nil {
			summary.selected.entry = entry
			continue
		}
		if budget.Poll(s.Ctx) != nil || errors.Is(err, archive.ErrTooLarge) || errors.Is(err, ErrStopped) {
			break
		}
		if summary.graphCount == prevCount && !isGraphCandidate(entry) {
			summary.recordFailure(entryResult{entry: entry, err: err})
		} else if summary.graphCount++; !enqueue(Item{Number: summary.graphCount, Err: err}) {
			return ErrStopped
		}
		err = nil
	}
	if pending.Number == 0 || errors.Is(err, ErrStopped) {
		return cmp.Or(err, summary.largestFailure.err)
	}
	if doc := pending.Doc; err == nil && pending.Err == nil {
		summary.addSkippedNotes(s)
		doc.Notes, doc.Doubts = append(doc.Notes, s.Notes...), append(doc.Doubts, s.Warnings...)
	}
	if !yield(pending) {
		return ErrStopped
	}
	return err
}
