// Pollgaps runs the construction named by its argument on large graphs. For each it prints a line with the shape, the
// maximum number of loop iterations between two cancellation checks, and the number from cancellation to the return,
// both for each vertex and edge. TestConstructionsCheckCancellation builds it with loopcount.BuildProgram.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"grid3d/algos"
	"grid3d/internal/budget"
	"grid3d/internal/testutil/corpus"
	"grid3d/internal/testutil/loopcount"
	"grid3d/model"
)

const (
	edgeCount     = 4000
	maxIterations = 5_000_000 // a run is cancelled at its first check after this many
	shapeCount    = 2         // the first that the construction accepts
)

var shapeNames = []string{"wheel", "components", "two-hubs", "star", "bipyramid", "caterpillar"}

func main() {
	c, err := algos.Find(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	// This run computes the constant tables that are initialised on first use.
	_, _ = algos.Run(context.Background(), c.Name, model.NewGraph(2, nil), algos.Options{Budget: time.Millisecond})
	var mutex sync.Mutex
	var lastPoll, maxGap int64
	var isCancelled bool
	var ctx context.Context
	var cancel context.CancelFunc
	budget.OnPoll = func() {
		mutex.Lock()
		defer mutex.Unlock()
		if count := loopcount.Count.Load(); !isCancelled {
			if lastPoll, maxGap = count, max(maxGap, count-lastPoll); count > maxIterations {
				isCancelled = true
				cancel()
			}
		}
	}
	shapes, runCount := corpus.Shapes(), 0
	for _, name := range shapeNames {
		shape := shapes[slices.IndexFunc(shapes, func(s corpus.Shape) bool { return s.Name == name })]
		g := shape.Generate(edgeCount, strings.HasPrefix(c.Class, "directed"))
		ctx, cancel = context.WithCancel(context.Background())
		loopcount.Count.Store(0)
		lastPoll, maxGap, isCancelled = 0, 0, false
		_, err := algos.Run(ctx, c.Name, g, algos.Options{Seed: 1})
		if err != nil && !isCancelled && algos.AsRefusal(err) == nil {
			log.Fatal(err)
		}
		cancel()
		elementCount := int64(g.Order() + g.Size())
		fmt.Println(name, maxGap/elementCount, (loopcount.Count.Load()-lastPoll)/elementCount)
		if algos.AsRefusal(err) == nil {
			if runCount++; runCount == shapeCount {
				return
			}
		}
	}
}
