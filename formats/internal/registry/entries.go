package registry

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"grid3d/formats/internal/archive"
	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
	"grid3d/internal/budget"
	"grid3d/internal/english"
)

// entryResult is the result of reading one archive member or worksheet.
type entryResult struct {
	entry *source.Source
	doc   *builder.Document
	err   error
}

// entryScan counts the graphs in all entries of an archive or workbook, and keeps the selected one.
type entryScan struct {
	graphCount int
	selected   entryResult
	tables     vertexTables
	// failedNames are the entries that contain no graph. largestFailure is the one most likely to be the intended
	// input.
	failedNames    []string
	largestFailure entryResult
}

func scanEntries(s *source.Source) (summary entryScan, err error) {
	requestedIndex := max(1, s.Opts.GraphIndex)
	for progress, entry := range iterateGraphEntries(s, &summary.tables) {
		s.ReportProgress(progress)
		first := readEntry(entry, 1)
		if errors.Is(first.err, archive.ErrTooLarge) || budget.Poll(s.Ctx) != nil {
			return summary, cmp.Or(budget.Poll(s.Ctx), first.err)
		}
		count := 1
		if first.err == nil {
			count = first.doc.GraphCount
		} else if !isGraphCandidate(entry) {
			summary.recordFailure(first)
			continue
		}
		if index := requestedIndex - summary.graphCount; index == 1 {
			summary.selected = first
		} else if index > 1 && index <= count {
			summary.selected = readEntry(entry, index)
		}
		summary.graphCount += count
	}
	return summary, budget.Poll(s.Ctx)
}

func (e *entryScan) recordFailure(failed entryResult) {
	e.failedNames = append(e.failedNames, failed.entry.EntryName)
	if e.largestFailure.entry == nil || len(failed.entry.Text) > len(e.largestFailure.entry.Text) {
		e.largestFailure = failed
	}
}

func readEntry(entry *source.Source, index int) entryResult {
	if entry.Err != nil {
		return entryResult{entry: entry, err: entry.Err}
	}
	clone := entry.Clone()
	clone.Opts.GraphIndex = index
	doc, err := readText(clone)
	return entryResult{entry, doc, err}
}

// isGraphCandidate distinguishes a corrupt graph file, which keeps its graph number, from an auxiliary file.
func isGraphCandidate(entry *source.Source) bool {
	// Graph numbers must not depend on --encoding, or on whether a sheet's formulas have stored values.
	if errors.As(entry.Err, new(source.DecodeError)) || entry.IsSheet() && entry.Err != nil {
		entry = entry.CloneForLookahead()
		if readEntry(entry, 1).err == nil {
			return true
		}
	}
	if errors.Is(entry.Err, archive.ErrCorrupt) || entry.Err == nil && HasSignature(entry.CloneForLookahead()) {
		return true
	}
	return entry.Extension() != "json" && findFormatByExtension(entry) != ""
}

// findFormatByExtension returns the name of the format with the extension of s, or "".
func findFormatByExtension(s *source.Source) string {
	for _, f := range formats {
		if slices.Contains(strings.Fields(f.Extensions), s.Extension()) {
			return f.Name
		}
	}
	return ""
}

func readFromEntries(s *source.Source) (*builder.Document, error) {
	summary, err := scanEntries(s)
	switch {
	case err != nil:
		return nil, err
	case summary.graphCount == 0:
		return nil, summary.largestFailure.err
	case summary.selected.entry == nil:
		s.Failf(source.NoOffset, "--graph %d: the input contains only %s", s.Opts.GraphIndex,
			english.FormatCount(summary.graphCount, "graph"))
		return nil, s.Err
	case summary.selected.err != nil && summary.graphCount > 1:
		return nil, fmt.Errorf("%w (this is graph %d of %d; --graph N opens another)",
			summary.selected.err, max(1, s.Opts.GraphIndex), summary.graphCount)
	case summary.selected.err != nil:
		return nil, summary.selected.err
	}
	summary.addNotes(s)
	s.ReportProgress(1)
	doc, err := summary.tables.join(summary.selected.doc, summary.selected.entry)
	if err != nil {
		return nil, err
	}
	doc.GraphCount, doc.Notes, doc.Doubts =
		summary.graphCount, append(s.Notes, doc.Notes...), append(s.Warnings, doc.Doubts...)
	return doc, nil
}

func (e entryScan) addNotes(s *source.Source) {
	message := "read " + e.selected.entry.EntryName
	if e.graphCount > 1 && s.Opts.GraphIndex == 0 {
		message += fmt.Sprintf(", which has the first of %d graphs; --graph N opens another", e.graphCount)
	}
	s.Notef("%s", message)
	e.addSkippedNotes(s)
}

func (e entryScan) addSkippedNotes(s *source.Source) {
	if len(s.SkippedEntries) > 0 {
		s.Notef("passed over %s", source.FormatList(s.SkippedEntries))
	}
	if e.failedNames == nil {
		return
	}
	report := s.Notef
	if len(e.largestFailure.entry.Text) > len(e.selected.entry.Text) { // the larger entry may be the intended input
		report = s.Warnf
	}
	report("found no graph in %s (%v)", source.FormatList(e.failedNames), e.largestFailure.err)
}

// SelectPreviewSource returns the entry of s that Read would open or report an error for, or s if it has no entries.
func SelectPreviewSource(s *source.Source) *source.Source {
	summary, _ := scanEntries(s) // the entries scanned before an error can still be previewed
	return cmp.Or(summary.selected.entry, summary.largestFailure.entry, s)
}
