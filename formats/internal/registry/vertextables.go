package registry

import (
	"errors"
	"iter"
	"path/filepath"
	"slices"

	"grid3d/formats/internal/archive"
	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/source"
	"grid3d/formats/internal/tabular"
	"grid3d/formats/internal/vertextable"
	"grid3d/internal/budget"
)

// IsVertexTable reports whether s, which has no entries, is a table of vertices and not a graph. It ignores s.Err, so
// that graph numbers do not depend on --encoding.
func IsVertexTable(s *source.Source) bool {
	name := s.EntryName
	if name == "" {
		name = filepath.Base(s.Name())
	}
	return !HasSignature(s.CloneForLookahead()) && vertextable.Recognise(s, name)
}

// vertexTables are the entries of an archive or workbook that are tables of vertices.
type vertexTables []*source.Source

// join returns doc, which was read from entry, with its table of vertices: the one whose name pairs with that of entry,
// or else the only one. A table is omitted if it has no vertex in common with doc, or if the options name another.
func (tables vertexTables) join(doc *builder.Document, entry *source.Source) (*builder.Document, error) {
	candidates := slices.DeleteFunc(slices.Clone(tables), func(table *source.Source) bool {
		return len(tables) > 1 && !vertextable.IsPair(table.EntryName, entry.EntryName)
	})
	if len(candidates) == 1 && entry.Opts.VerticesPath == "" {
		joined, err := vertextable.Join(doc, candidates[0], false)
		if err == nil {
			joined.Notes = slices.Insert(joined.Notes, len(doc.Notes),
				"joined the vertices in "+candidates[0].EntryName)
		}
		if !errors.Is(err, vertextable.ErrNoCommonVertex) {
			return joined, err
		}
	}
	if len(tables) > 0 {
		var names []string
		for _, table := range tables {
			names = append(names, table.EntryName)
		}
		doc.Notes = append(doc.Notes, "did not join the vertices in "+source.FormatList(names)+
			"; --vertices FILE chooses a table")
	}
	return doc, nil
}

// SelectVertexTable returns s if it has no entries, and otherwise its only entry that is a table of vertices.
func SelectVertexTable(s *source.Source) (*source.Source, error) {
	if !s.HasEntries() {
		return s, nil
	}
	tables := findVertexTables(s)
	if len(tables) != 1 {
		s.Failf(source.NoOffset, "%d of its files or sheets are tables of vertices; save the required one as a "+
			"separate file", len(tables))
		return nil, s.Err
	}
	return tables[0], nil
}

// findVertexTables returns the entries of s that are tables of vertices, unless all entries are. It keeps no other
// entry in memory.
func findVertexTables(s *source.Source) (tables vertexTables) {
	defer s.CheckpointEntries()()
	for range iterateGraphEntries(s, &tables) {
		continue // each graph entry is discarded
	}
	return tables
}

// iterateGraphEntries loads the entries of s one at a time. It appends the tables of vertices to tables, and yields the
// others with the fraction of s that precedes them. If all are tables of vertices, it yields them as graphs instead.
func iterateGraphEntries(s *source.Source, tables *vertexTables) iter.Seq2[float64, *source.Source] {
	return func(yield func(float64, *source.Source) bool) {
		hasGraph := false
		for progress, entry := range s.Entries(tabular.RankSheet) {
			if IsVertexTable(entry) {
				*tables = append(*tables, entry)
			} else if hasGraph = true; !yield(progress, entry) {
				return
			}
			if errors.Is(entry.Err, archive.ErrTooLarge) || budget.Poll(s.Ctx) != nil {
				break
			}
		}
		if !hasGraph {
			entries := *tables
			*tables = nil
			for i, entry := range entries {
				if !yield(float64(i)/float64(len(entries)), entry) {
					return
				}
			}
		}
	}
}
