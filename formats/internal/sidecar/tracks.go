package sidecar

import (
	"bufio"
	"cmp"
	"io"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"grid3d/formats/internal/builder"
	"grid3d/formats/internal/scan"
	"grid3d/formats/internal/source"
	"grid3d/internal/english"
	"grid3d/model"
)

// ReadTracks reads a track layout: one track per line, with its ids from bottom to top. Each vertex of g must occur
// exactly once.
func ReadTracks(s *source.Source, g *model.Graph) (model.TrackLayout, error) {
	layout, resolver, lastOffset := model.TrackLayout{}, builder.VertexResolver{Graph: g}, 0
	offsetByVertex := slices.Repeat([]int{source.NoOffset}, g.Order())
	for offset, ids := range scanTracks(s, &resolver) {
		var track []int
		for _, id := range ids {
			v := resolver.Find(s, offset, id)
			if s.Err != nil {
				return nil, s.Err
			}
			if offsetByVertex[v] != source.NoOffset {
				s.Failf(offset, "repeated id: %s is on a track already, from line %d",
					source.Quote(id), s.LineAt(offsetByVertex[v]))
			}
			offsetByVertex[v], track = offset, append(track, v)
		}
		layout, lastOffset = append(layout, track), offset
	}
	if v := slices.Index(offsetByVertex, source.NoOffset); v >= 0 {
		assignedCount := len(slices.Concat(layout...))
		s.Failf(lastOffset, "missing id: the layout ends here with %d of %s, and %s is on no track",
			assignedCount, english.FormatCount(g.Order(), "vertex"), source.Quote(g.ID(v)))
	}
	if s.Err != nil {
		return nil, s.Err
	}
	return layout, nil
}

// trackLabel matches the name of a track at the start of its line, such as "Track 2:" or "T1 =".
var trackLabel = regexp.MustCompile(`^[^:=,;"#]{1,20}[:=]`)

// scanTracks yields the offset and the ids of each track. If a line has a word that names no vertex, its label and
// brackets are removed; and it is a header if it is the first, and has a letter but no vertex.
func scanTracks(s *source.Source, resolver *builder.VertexResolver) iter.Seq2[int, []string] {
	isUnknown := func(id string) bool { return !resolver.Has(id) }
	return func(yield func(int, []string) bool) {
		isFirst := true
		for offset, line := range s.Lines("") {
			if strings.TrimSpace(line) == emptyTrackLine {
				if !yield(offset, nil) {
					return
				}
				continue
			}
			ids := splitTrackIDs(s, offset, line, resolver.Graph)
			if len(ids) == 0 {
				continue
			}
			if slices.ContainsFunc(ids, isUnknown) {
				if isUnknown(ids[0]) || !strings.ContainsAny(ids[0], ":=") {
					line = trackLabel.ReplaceAllString(line, "")
				}
				ids = splitTrackIDs(s, offset, line, resolver.Graph)
				for i, id := range ids {
					if isUnknown(id) {
						ids[i] = strings.Trim(id, brackets)
					}
				}
				ids = slices.DeleteFunc(ids, func(id string) bool { return id == "" && isUnknown(id) })
			}
			isHeader := isFirst && strings.ContainsFunc(line, unicode.IsLetter) && len(line) > 2 &&
				!slices.ContainsFunc(ids, resolver.Has)
			if isFirst = false; len(ids) > 0 && !isHeader && !yield(offset, ids) {
				return
			}
		}
	}
}

func isTrackSeparator(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) }

// splitTrackIDs returns the ids on line, up to any comment. A word such as "#1" is not a comment if it is an id of g.
func splitTrackIDs(s *source.Source, offset int, line string, g *model.Graph) (ids []string) {
	for {
		line = strings.TrimLeftFunc(line, isTrackSeparator)
		word := line
		if end := strings.IndexFunc(line, isTrackSeparator); end >= 0 {
			word = line[:end]
		}
		_, isID := g.Index(word)
		switch {
		case line == "" || source.IsComment(line) && (!isID || len(word) == 1):
			return ids
		case strings.HasPrefix(line, escapedIDPrefix):
			literal, err := strconv.QuotedPrefix(line[1:])
			if err != nil {
				s.Failf(offset, "the id that begins %s is not closed, or has a bad escape", source.Quote(line))
				return nil
			}
			word, _ = strconv.Unquote(literal)
			line = line[1+len(literal):]
		case line[0] == '"':
			original := line
			word, line = scan.CutWord(line)
			if strings.HasPrefix(original, word) && strings.Count(original, `"`)%2 == 1 {
				s.Failf(offset, "the quote that begins %s is not closed", source.Quote(original))
				return nil
			}
		default:
			word = cmp.Or(findIDWithSpaces(line, g), word)
			line = line[len(word):]
		}
		ids = append(ids, word)
	}
}

// findIDWithSpaces returns the first spreadsheet cell of line if it is an id of g and one of its words is not.
// Otherwise it returns "".
func findIDWithSpaces(line string, g *model.Graph) string {
	const maxIDLength = 200 // avoids quadratic time on a long line without commas
	cell := line[:min(len(line), maxIDLength)]
	if end := strings.IndexAny(cell, ",;\t"); end >= 0 {
		cell = cell[:end]
	}
	cell = strings.TrimSpace(cell)
	isUnknown := func(id string) bool {
		_, known := g.Index(id)
		return !known
	}
	if isUnknown(cell) || strings.Contains(cell, `"`) || !slices.ContainsFunc(strings.Fields(cell), isUnknown) {
		return ""
	}
	return cell
}

// escapedIDPrefix begins an id with backslash escapes, which keeps an id with a line break on one line.
const escapedIDPrefix = `$"`

const trackFileHeader = "# A grid3d track layout: one track a line, with its ids from the bottom up.\n"

// emptyTrackLine is a track without vertices. It has the syntax of a comment, so that it cannot be an id.
const emptyTrackLine = "# grid3d: empty track"

// WriteTracks writes the track layout of d in the format that ReadTracks reads. Each track keeps its index; trailing
// empty tracks are omitted.
func WriteTracks(out io.Writer, d *model.Drawing) error {
	w := bufio.NewWriter(out)
	_, _ = w.WriteString(trackFileHeader) // Flush reports any error
	emptyCount := 0
	for _, track := range d.CompleteLayout() {
		if len(track) == 0 {
			emptyCount++
			continue
		}
		_, _ = w.WriteString(strings.Repeat(emptyTrackLine+"\n", emptyCount))
		emptyCount = 0
		words := make([]string, len(track))
		for i, v := range track {
			words[i] = quoteTrackID(d.Vertices[v].ID)
		}
		_, _ = w.WriteString(strings.Join(words, " ") + "\n")
	}
	return w.Flush()
}

func quoteTrackID(id string) string {
	switch {
	case !utf8.ValidString(id) || strings.ContainsFunc(id, func(r rune) bool { return !unicode.IsGraphic(r) }):
		return escapedIDPrefix[:1] + strconv.Quote(id)
	case id == "" || source.IsComment(id) || strings.ContainsFunc(id, isTrackSeparator) || strings.Contains(id, `"`):
		return `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
	default:
		return id
	}
}
