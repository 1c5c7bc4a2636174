// Package snapshot defines the state that the viewer reports to the tests that drive the real window. It is not a
// stable interface.
package snapshot

import (
	"image"

	"grid3d/model"
)

// EnvVar is the environment variable that names the file to which the window writes its State.
const EnvVar = "GRID3D_TEST_STATE"

// State is a snapshot of what the window shows.
type State struct {
	Title, Requested, Displayed string // the last two are names of constructions
	Vertices, Edges             int
	VisibleVertices             int   // the number of vertices that are rendered
	Faults                      int64 // −1 until verified
	Box                         model.Size
	View                        model.View
	Message, Problem            string
	Details, Dialog             string
	Step                        int      // −1 outside a lesson
	ComparisonRows              int      // the number of rows in the comparison
	Refused                     []string // the constructions that do not apply
	Unsaved, Busy               bool
	ChartZoom                   float64
	VertexPositions             map[string]image.Point // the window positions of the first vertices, by id

	Controls      map[string]image.Rectangle
	Focused       string // the id of the focused control
	BarrierCount  int    // the number of presses of the End key
	FrameCount    int
	Typing, Idle  bool
	ErrorMessages []string // every error message that has been shown, without repeats
}
