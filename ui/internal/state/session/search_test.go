package session_test

import (
	"slices"
	"testing"

	"grid3d/algos"
	"grid3d/ui/internal/state/session"
	"grid3d/ui/internal/state/statetest"
)

func TestConstructionSearchMatchesEveryFieldAndSelects(t *testing.T) {
	f := statetest.New(t)
	sess := f.NewSession("gen:petersen")
	search := session.NewConstructionSearch(f.Changes, sess.Applicability, sess.SpecEditor)
	for query, name := range map[string]string{
		"MODP": "modp", "curve modulo": "modp", "prisms": "prism8", "forests": "tree", "dujmovic morin": "pathwidth",
	} {
		search.SetQuery(query)
		f.Expect(slices.ContainsFunc(search.Matches(), func(c algos.Construction) bool {
			return c.Name == name
		}), query)
	}
	search.SetQuery("tree")
	f.Expect(search.Matches()[0].Name == "tree", "the exact name match first, though it is refused")
	search.SetQuery("no such thing")
	f.Expect(!search.Accept() && search.IsActive(), "nothing to choose")
	search.SetQuery("moment")
	search.MoveCursor(9)
	f.Expect(search.Accept() && sess.Store.Requested().Construction == "modp" && !search.IsActive(),
		"the last match, and an empty field")
}
