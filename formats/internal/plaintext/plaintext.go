// Package plaintext reads nine small line-oriented formats, one per file: GDF, KONECT, LEDA, LGL, Matrix Market, METIS,
// Rome, SIF and TGF.
package plaintext

import "grid3d/formats/internal/source"

// hasTableOptions reports whether --columns, --header or --delimiter is given, which implies that s is a table.
func hasTableOptions(s *source.Source) bool {
	return s.Opts.Columns != "" || s.Opts.Header != "" || s.Opts.Delimiter != ""
}
