package polyline

import (
	"strconv"
	"testing"

	"grid3d/algos/internal/conformance"
	"grid3d/algos/internal/construct"
	"grid3d/algos/verify"
	"grid3d/internal/gen"
)

func buildVerified(
	t *testing.T, entry construct.Entry, family string, settings construct.Settings,
) (*construct.Result, verify.Measures) {
	t.Helper()
	g, err := gen.Graph(gen.Prefix+family, 1)
	if err != nil {
		t.Fatal(err)
	}
	result, err := conformance.Build(t.Context(), entry, construct.Input{Graph: g, Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	report, err := verify.Check(t.Context(), result.Drawing, verify.Options{MaxFaults: 1})
	measures := verify.Measure(result.Drawing)
	if err != nil || !report.OK() || !measures.Box.Within(result.Promise.Box) ||
		measures.MaxBends > result.Promise.Bends {
		t.Fatalf("%s of %s with %v: %+v, %+v, %v", entry.Name, family, settings, measures, report, err)
	}
	return result, measures
}

func TestBend1SelectsSmallestMethod(t *testing.T) {
	for family, want := range map[string]string{
		"petersen": lanesMethod, "complete:36": packetsMethod, "grid:16x16": queuesMethod,
	} {
		result, best := buildVerified(t, newBend1Entry(), family, nil)
		if result.Facts[0].Value != want {
			t.Errorf("%s: facts = %v, want method %s", family, result.Facts, want)
		}
		for _, method := range []string{lanesMethod, queuesMethod, packetsMethod} {
			_, measures := buildVerified(t, newBend1Entry(), family, construct.Settings{methodKey: method})
			if measures.Box.Smaller(best.Box) {
				t.Errorf("%s: method %s has size %v, smaller than the default's %v", family, method, measures.Box,
					best.Box)
			}
		}
	}
}

func TestBendLogUsesFewerBendsInLargerBase(t *testing.T) {
	// K_20 has 9 queues, excluding its spine edges.
	for base, bends := range map[int]int{2: 10, 3: 6, 8: 6, 9: 4, 1 << 40: 4} {
		result, measures := buildVerified(t, newBendLogEntry(), "complete:20",
			construct.Settings{baseKey: strconv.Itoa(base)})
		if result.Promise.Bends != bends || (len(result.Notes) > 0) != (base > 9) {
			t.Errorf("base %d: %+v, promise %+v, notes %q", base, measures, result.Promise, result.Notes)
		}
	}
}

func TestBend2FindsOneQueueForGrid(t *testing.T) {
	if result, _ := buildVerified(t, newBend2Entry(), "grid:9x12", nil); result.Facts[0].Value != "1" {
		t.Errorf("facts = %v, want 1 queue", result.Facts)
	}
}
