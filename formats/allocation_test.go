package formats_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"grid3d/formats"
)

// checkFailsWithSmallAllocation checks that read returns an error and allocates at most 4 MiB.
func checkFailsWithSmallAllocation(t *testing.T, text string, read func() error) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := read()
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > 4<<20 {
		t.Errorf("%q allocated %d bytes, with the error %v", text, allocated, err)
	}
}

func TestDeclaredCountsAreNotAllocatedBeforeValidation(t *testing.T) {
	for _, text := range []string{
		"p edge 10000000 5\ne 1 2\n",
		"p edge 10000000 5\nv 10000000 1 2 3\n",
		"p tw 10000000 40000000\n1 2\n",
		"*Vertices 10000000\n10000000 \"last\" 1 2 3\n*Edges\n1 x\n",
		"*Vertices 10000000\n*Matrix\n0 1\n",
		"*Vertices 10000000\n*Vertices 10000000\n*Partition p\n*Vertices 10000000\n1\n*Nonsense\n",
		"%%MatrixMarket matrix coordinate pattern general\n10000000 10000000 5\n1 2\n",
		"%%MatrixMarket matrix coordinate pattern general\n4000000 6000000 5\n1 2\n",
		"%%MatrixMarket matrix array real general\n10000000 10000000\n1\n",
		">>sparse6<<:~~??eHY?\n!\n",
		">>graph6<<~~??eHY?\n",
	} {
		checkFailsWithSmallAllocation(t, text, func() error {
			_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
			return err
		})
	}
}

func TestSharedLabelsAndSplinesAreBounded(t *testing.T) {
	vertexList := strings.Repeat("a,", 999) + "a"
	for _, text := range []string{
		`graph { node [label="` + strings.Repeat(`\N`, 20_000) + `"] ` + strings.Repeat("n", 20_000) + " }",
		`graph { edge [pos="` + strings.Repeat("1,1 ", 1000) + `"] ` + vertexList + "--" + vertexList + " }",
	} {
		checkFailsWithSmallAllocation(t, text[:30], func() error {
			_, err := formats.Read(strings.NewReader(text), "input", formats.Options{})
			return err
		})
	}
}

func TestDeclaredBagsAreNotAllocated(t *testing.T) {
	const text = "s td 10000000 2 3\nb 10000000 1 2\n"
	g, path := newPathABC(t), filepath.Join(t.TempDir(), "a.td")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	checkFailsWithSmallAllocation(t, text, func() error {
		_, err := formats.Options{}.ReadDecomposition(path, g)
		return err
	})
}

func TestDeclaredVerticesMayBeListedInAnyOrder(t *testing.T) {
	readCase{
		text: "*Vertices 3\n3 c 5 6\n1 a 1 2\n2 b 3 4\n", format: "pajek",
		graph: "1=a@[1 2 0] 2=b@[3 4 0] 3=c@[5 6 0] |",
	}.check(t, "input")
}

func TestArchiveEntriesAreNotAllInMemory(t *testing.T) {
	const entryCount, entryBytes = 20, 1 << 20
	var namesAndTexts []string
	for i := range entryCount {
		namesAndTexts = append(namesAndTexts, fmt.Sprint(i, ".txt"), "a b\n# "+strings.Repeat("x", entryBytes))
	}
	input := buildZip(t, namesAndTexts...)
	measureHeap := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	baseline, peak := measureHeap(), int64(0)
	options := formats.Options{OnProgress: func(float64) { peak = max(peak, measureHeap()) }}
	_, err := formats.Read(strings.NewReader(input), "input.zip", options)
	requireNoError(t, err)
	if peak == 0 || peak-baseline > entryCount*entryBytes/3 {
		t.Errorf("the heap grew from %d to %d bytes", baseline, peak)
	}
}

func TestJSONLinksAllocateNothingEach(t *testing.T) {
	const nodeCount, linkCount = 300, 300 * 299 / 2
	var nodes, links []string
	for v := range nodeCount {
		nodes = append(nodes, fmt.Sprintf(`{"id": %d}`, v))
		for u := range v {
			links = append(links, fmt.Sprintf(`{"source": %d, "target": %d}`, u, v))
		}
	}
	input := `{"nodes": [` + strings.Join(nodes, ",") + `], "links": [` + strings.Join(links, ",") + `]}`
	allocationCount := testing.AllocsPerRun(1, func() { mustRead(t, "input.json", input, formats.Options{}) })
	if allocationCount > linkCount/2 {
		t.Errorf("%v allocations for %d links", allocationCount, linkCount)
	}
}

func TestRefusedFamilyIsNotAllocated(t *testing.T) {
	options := formats.Options{CheckFamilySize: func(n, m int) error { return fmt.Errorf("refused %d, %d", n, m) }}
	for _, spec := range []string{"gen:complete:8944", "gen:random:10000000:0", "gen:triangulation:5000000"} {
		checkFailsWithSmallAllocation(t, spec, func() error {
			_, err := formats.Open(spec, options)
			return err
		})
	}
}
