package source

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"grid3d/formats/internal/archive"
)

// Container holds the entries of an input that is an archive or workbook.
type Container struct {
	EntryName      string   // the path of this input in its archive or workbook, or ""
	SkippedEntries []string // the files and sheets that were skipped because they cannot be graphs

	entries    []entry
	isWorkbook bool
	extractor  *archive.Extractor
}

// entry is an archive member or a worksheet that is loaded on demand.
type entry struct {
	name string
	load func(*Source)
}

// HasEntries reports whether there are several files or sheets that may contain graphs.
func (c *Container) HasEntries() bool { return c.entries != nil }

// Entries loads and yields each file or sheet, recursing into nested archives, together with the fraction of s that
// precedes it. An entry that fails to load has Err set. Entries skipped in nested archives are appended to
// s.SkippedEntries. The sheets of a workbook are sorted stably by rankSheet.
func (s *Source) Entries(rankSheet func(*Source) int) iter.Seq2[float64, *Source] {
	return func(yield func(float64, *Source) bool) {
		for i, e := range s.sortEntries(rankSheet) {
			child, progress := s.loadChild(e), float64(i)/float64(len(s.entries))
			if !child.HasEntries() && !yield(progress, child) {
				return
			}
			for fraction, descendant := range child.Entries(rankSheet) {
				if !yield(progress+fraction/float64(len(s.entries)), descendant) {
					return
				}
			}
			s.SkippedEntries = append(s.SkippedEntries, child.SkippedEntries...)
		}
	}
}

// CheckpointEntries returns a function that reverts the effects of Entries on s, so that a second pass counts neither
// the extracted bytes nor the skipped entries twice.
func (s *Source) CheckpointEntries() (restore func()) {
	remainingBytes, skipped := s.extractor.RemainingBytes, s.SkippedEntries
	return func() { s.extractor.RemainingBytes, s.SkippedEntries = remainingBytes, skipped }
}

func (s *Source) sortEntries(rankSheet func(*Source) int) []entry {
	if !s.isWorkbook {
		return s.entries
	}
	ranks := map[string]int{}
	for _, e := range s.entries {
		ranks[e.name] = rankSheet(s.loadChild(e))
	}
	return slices.SortedStableFunc(slices.Values(s.entries), func(a, b entry) int {
		return ranks[a.name] - ranks[b.name]
	})
}

func (s *Source) loadChild(e entry) *Source {
	child := New(s.Ctx, s.name, s.Opts)
	child.EntryName, child.ValidateSize = s.EntryName, s.ValidateSize
	child.loadEntry(e)
	return child
}

func (s *Source) loadEntry(e entry) {
	s.name += ": " + e.name
	s.EntryName = strings.TrimPrefix(s.EntryName+": "+e.name, ": ")
	e.load(s)
}

func (s *Source) loadArchive(extractor *archive.Extractor, depth int, data string) error {
	members, err := extractor.ListMembers(data)
	if err != nil {
		return err
	}
	s.extractor = extractor
	if archive.IsZip(data) && archive.IsWorkbook(members) {
		return s.loadWorkbook(extractor, data, members)
	}
	if err := rejectUnsupportedArchive(members); err != nil {
		return err
	}
	members, skipped := archive.FilterMembers(members)
	s.SkippedEntries = append(s.SkippedEntries, skipped...)
	var entries []entry
	for _, m := range members {
		entries = append(entries, entry{m.Name, func(s *Source) { s.load(extractor, depth, m.ReadContent) }})
	}
	if entries == nil && skipped != nil {
		return fmt.Errorf("the archive contains no graph, only %s", FormatList(skipped))
	}
	return s.setEntries(entries, "the archive is empty")
}

func (s *Source) loadWorkbook(extractor *archive.Extractor, data string, members []archive.Member) error {
	sheets, err := archive.ReadSheets(extractor, data, members)
	if err != nil {
		return err
	}
	hasVisibleSheet := slices.ContainsFunc(sheets, func(sheet archive.Sheet) bool { return !sheet.Hidden })
	hasMultiColumnSheet := slices.ContainsFunc(sheets, func(sheet archive.Sheet) bool {
		return !sheet.Hidden && sheet.Delimiter != ""
	})
	var entries []entry
	for _, sheet := range sheets {
		name := "sheet " + Quote(sheet.Name)
		if sheet.Hidden && hasVisibleSheet {
			s.SkippedEntries = append(s.SkippedEntries, "the hidden "+name)
			continue
		}
		firstLine, _, _ := strings.Cut(strings.TrimSpace(sheet.Text), "\n")
		if isIDColumn := strings.EqualFold(firstLine, "id"); sheet.Delimiter == "" && hasMultiColumnSheet &&
			!isIDColumn {
			s.SkippedEntries = append(s.SkippedEntries, "the single column of "+name)
			continue
		}
		entries = append(entries, entry{name, func(s *Source) {
			s.Text, s.unit = sheet.Text, unitRow
			if sheet.Err != nil {
				s.Failf(NoOffset, "%v", sheet.Err)
			}
			if sheet.Delimiter != "" {
				s.Opts.Delimiter = sheet.Delimiter
			} else if s.Opts.Delimiter == "" {
				s.Warnf("the sheet has one column, so each cell was read as a line of text; " +
					"--delimiter says what splits it")
			}
		}})
	}
	s.isWorkbook = true
	return s.setEntries(entries, "the workbook is empty")
}

// setEntries stores entries in s. A single entry is loaded into s itself, so that every reader of a plain file also
// accepts a one-file archive. No entries is an error with emptyMessage.
func (s *Source) setEntries(entries []entry, emptyMessage string) error {
	switch len(entries) {
	case 0:
		return errors.New(emptyMessage)
	case 1:
		s.loadEntry(entries[0])
	default:
		s.entries = entries
	}
	return nil
}
