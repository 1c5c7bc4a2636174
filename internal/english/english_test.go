package english

import "testing"

func TestSuggestNamesListsClosestMatches(t *testing.T) {
	names := []string{"pathwidth", "treewidth", "tree", "ortho2", "ortho3", "ortho7", "ortho-box", "colouring"}
	for input, want := range map[string]string{
		"pathwdith":  "did you mean pathwidth?",
		"Path-Width": "did you mean pathwidth?",
		"path":       "did you mean pathwidth?",
		"coloring":   "did you mean colouring?",
		"width":      "did you mean pathwidth or treewidth?",
		"ortho":      "did you mean ortho2, ortho3 or ortho7?",
		"orth":       "did you mean ortho2, ortho3 or ortho7? See the list",
		"nonsense":   "see the list",
		"":           "see the list",
	} {
		if got := SuggestNames(input, names, "see the list"); got != want {
			t.Errorf("%q: %s", input, got)
		}
	}
}
