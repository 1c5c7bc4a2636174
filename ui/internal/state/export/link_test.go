package export

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"grid3d/algos"
	"grid3d/ui/internal/state/document"
)

func TestShareLinkRoundTripsEveryExample(t *testing.T) {
	for _, entry := range algos.Constructions() {
		for _, example := range entry.Examples {
			want := ShareLink{Family: example.Input, GraphSeed: 3, Step: 2, Spec: document.DrawingSpec{
				Construction: entry.Name, Settings: example.Settings, Seed: 7, Budget: time.Minute, Compact: true,
			}}
			got, err := ParseShareLink(want.String())
			if err != nil || got.String() != want.String() || got.Family != want.Family || got.GraphSeed != 3 ||
				len(got.Spec.Settings) != len(example.Settings) || got.Spec.Budget != time.Minute {
				t.Errorf("#%s gave %+v, %v", want, got, err)
			}
		}
	}
}

func TestParseShareLinkReportsInvalidFragment(t *testing.T) {
	for fragment, want := range map[string]string{
		"drawing":                      "needs either a family",
		"gen:petersen&max-volume=-1":   "max-volume takes a whole number",
		"gen:petersen&data=eJw":        "truncated or corrupt",
		"graph.gml":                    "must begin with a family",
		"gen:petersen&algorithm=nope":  "nope",
		"gen:petersen&set.nope=1":      `"nope"`,
		"gen:petersen&colour=red":      `"colour" is none of`,
		"gen:petersen&find=loop":       "find takes link or knot",
		"gen:petersen&step=0":          "step takes a number from 1",
		"gen:petersen&seed=-1":         "seed takes a whole number",
		"gen:petersen&budget=-1s":      "budget takes a time",
		"gen:petersen&step=1&step=2":   "step is given twice",
		"gen:petersen&algorithm=100%z": "hexadecimal",
	} {
		if _, err := ParseShareLink(fragment); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("#%s gave %v, want %q", fragment, err, want)
		}
	}
}

func TestParseShareLinkValidatesData(t *testing.T) {
	for text, want := range map[string]string{
		"{}" + strings.Repeat(" ", maxDecodedSize):         "exceeds the limit",
		`{"side":{"algorithm":"nope"}}`:                    "nope",
		`{"side":{}}`:                                      "construction",
		`{"drawing":{"vertices":[{"id":"a"}],"edges":[]}}`: "its drawing",
		`{"drawing":{"vertices":[],"edges":[]}}`:           "needs either a family",
		`{"display":7}`:                                    "its data is invalid",
	} {
		encoded, _ := compressText([]byte(text))
		if _, err := ParseShareLink("gen:petersen&data=" + encoded); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%.50s gave %v, want %q", text, err, want)
		}
	}
	if _, err := decodeLinkData(strings.Repeat("A", maxEncodedLength+1)); !errors.Is(err, errTooLarge) {
		t.Errorf("long data gave %v, want errTooLarge", err)
	}
}

func TestParseShareLinkReadsStoredLinks(t *testing.T) {
	for _, fragment := range []string{ // as release 9ae98c8 wrote them
		"gen:petersen", "gen:grid:5x5&algorithm=wrap&step=3", "gen:petersen&set.balance=off&compact",
		"gen:tree:9&algorithm=smallest&seed=2&graph-seed=3&budget=5s&find=link",
	} {
		if l, err := ParseShareLink(fragment + "."); err != nil || l.String() != fragment || l.HasView() {
			t.Errorf("#%s. gave #%s, %v", fragment, l, err)
		}
	}
	l, err := ParseShareLink("gen:petersen&data=ePlEd_CEqlbKLM7PSQSpQkrLRfkpiIRsVBtbCwgAAP__DBoNHQ")
	if want := []LinkItem{{Kind: "rod", Index: 2}}; err != nil || !slices.Equal(l.Data.IsolatedTracks, want) {
		t.Errorf("isolated tracks = %v, %v, want %v", l.Data.IsolatedTracks, err, want)
	}
}

func TestNormalisePageURLAcceptsCommonForms(t *testing.T) {
	for input, want := range map[string]string{
		"https://example.edu/a/view.html#gen:petersen": "https://example.edu/a/view.html",
		"https://example.edu/get?id=3":                 "https://example.edu/get?id=3",
		"example.edu":                                  "https://example.edu/grid3d.html",
		"example.edu/my course/":                       "https://example.edu/my%20course/grid3d.html",
		`C:\course\grid3d.html`:                        "file:///C:/course/grid3d.html",
		"/srv/course":                                  "file:///srv/course/grid3d.html",
		"grid3d.html":                                  "grid3d.html",
	} {
		if got := normalisePageURL(input); got != want {
			t.Errorf("%s gave %s, want %s", input, got, want)
		}
	}
}
