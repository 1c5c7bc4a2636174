package document_test

import (
	"slices"
	"testing"

	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/statetest"
)

func TestWithGraphKeepsPointsAndDoesNotMutate(t *testing.T) {
	f := statetest.New(t)
	points := []model.Point{{0, 0, 0}, {5, 1, 1}}
	before := f.ReadSpec("gen:path:2").Document.WithPoints(points, "a test").WithDecomposition([][]int{{0, 1}})
	after := document.DrawingSpec{Document: before.WithGraph(f.ReadSpec("gen:path:3").Document.Graph())}.Options()
	f.Expect(slices.Equal(after.Points, append(points, model.Point{6, 1, 1})), "the new vertex beside the others")
	f.Expect(after.Decomposition == nil && before.Decomposition() != nil,
		"only the new document to lose its decomposition")
}
