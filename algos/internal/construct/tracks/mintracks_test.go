package tracks

import (
	"strconv"
	"strings"
	"testing"

	"grid3d/algos/internal/construct"
	"grid3d/internal/gen"
	"grid3d/internal/testutil/oracle"
)

func TestMinTracksReportsTrackCountAndProofStatus(t *testing.T) {
	for name, want := range map[string]string{
		"bipartite:4x4": "5, proved fewest", "random:300:500": ", not proved fewest",
	} {
		g, err := gen.Graph("gen:"+name, 1)
		if err != nil {
			t.Fatal(err)
		}
		result, err := buildMinTracks(t.Context(), construct.Input{Graph: g})
		if err != nil {
			t.Fatal(err)
		}
		layout, proofStatus := result.Drawing.Layout(), result.Facts[0].Value
		if err := oracle.CheckLayout(g, layout, true); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if !strings.HasSuffix(proofStatus, want) || !strings.HasPrefix(proofStatus, strconv.Itoa(len(layout))+",") ||
			strings.Contains(proofStatus, "not") != (len(result.Notes) == 1) {
			t.Errorf("%s: %d rods, %q, %q", name, len(layout), proofStatus, result.Notes)
		}
	}
}
