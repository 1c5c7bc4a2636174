package session

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"grid3d/algos"
	"grid3d/ui/internal/state/task"
)

// ConstructionSearch is the state of the search field of the list of constructions: its query and its cursor.
type ConstructionSearch struct {
	applicability *Applicability
	specEditor    *SpecEditor

	query        *task.Value[string]
	cursor       *task.Value[int]
	focusRequest *task.Request
}

// NewConstructionSearch returns an empty search.
func NewConstructionSearch(
	changes *task.ChangeCounter, applicability *Applicability, specEditor *SpecEditor,
) *ConstructionSearch {
	return &ConstructionSearch{
		applicability: applicability, specEditor: specEditor,
		query: task.NewValue(changes, ""), cursor: task.NewValue(changes, 0),
		focusRequest: task.NewRequest(changes),
	}
}

// Query returns the text in the field.
func (s *ConstructionSearch) Query() string { return s.query.Get() }

// IsActive reports whether the query is not blank, so that the list shows matches instead of groups.
func (s *ConstructionSearch) IsActive() bool { return strings.TrimSpace(s.Query()) != "" }

// SetQuery sets the query and resets the cursor.
func (s *ConstructionSearch) SetQuery(query string) {
	s.query.Set(query)
	s.cursor.Set(0)
}

// Clear clears the query.
func (s *ConstructionSearch) Clear() { s.SetQuery("") }

// Matches lists the constructions, including refused ones, that contain every word of the query, best match first.
func (s *ConstructionSearch) Matches() []algos.Construction {
	if !s.IsActive() {
		return nil
	}
	applicable, refused := s.applicability.ListConstructions()
	return matchConstructions(append(applicable, refused...), s.Query())
}

// Cursor returns the index of the match that Accept chooses.
func (s *ConstructionSearch) Cursor() int { return s.cursor.Get() }

// MoveCursor moves the cursor by offset, clamped to the matches.
func (s *ConstructionSearch) MoveCursor(offset int) {
	s.cursor.Set(max(0, min(len(s.Matches())-1, s.Cursor()+offset)))
}

// Accept selects the match at the cursor and clears the query. It reports whether there was a match.
func (s *ConstructionSearch) Accept() bool {
	matches := s.Matches()
	if s.Cursor() >= len(matches) {
		return false
	}
	s.specEditor.SelectConstruction(matches[s.Cursor()].Name)
	s.Clear()
	return true
}

// RequestFocus requests keyboard focus for the field.
func (s *ConstructionSearch) RequestFocus() { s.focusRequest.Set() }

// ConsumeFocusRequest reports whether RequestFocus was called, and clears the request.
func (s *ConstructionSearch) ConsumeFocusRequest() bool { return s.focusRequest.Consume() }

// matchConstructions returns the constructions that contain every word of query, ranked: an exact name match, then
// matches in the name or title, then matches that also need the group, class or authors.
func matchConstructions(constructions []algos.Construction, query string) []algos.Construction {
	words := strings.Fields(normaliseText(query))
	if len(words) == 0 {
		return nil
	}
	hasAll := func(texts ...string) bool {
		text := normaliseText(strings.Join(texts, " "))
		return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
	}
	var nameMatches, titleMatches, otherMatches []algos.Construction
	for _, c := range constructions {
		switch {
		case normaliseText(c.Name) == strings.Join(words, " "):
			nameMatches = append(nameMatches, c)
		case hasAll(c.Name, c.Title):
			titleMatches = append(titleMatches, c)
		case hasAll(c.Name, c.Title, c.Group, c.Class, stripQuotedTitles(c.Citation)):
			otherMatches = append(otherMatches, c)
		}
	}
	return slices.Concat(nameMatches, titleMatches, otherMatches)
}

// normaliseText lowercases text and removes accents and hyphens, so that "dujmovic" and "treewidth" match.
func normaliseText(text string) string {
	return strings.Map(func(char rune) rune {
		if unicode.In(char, unicode.Mn, unicode.Pd) {
			return -1
		}
		return unicode.ToLower(char)
	}, norm.NFD.String(text))
}

// stripQuotedTitles returns citation without its quoted titles, whose words occur in nearly every paper.
func stripQuotedTitles(citation string) string {
	var unquoted []string
	for i, part := range strings.Split(citation, `"`) {
		if i%2 == 0 {
			unquoted = append(unquoted, part)
		}
	}
	return strings.Join(unquoted, " ")
}
