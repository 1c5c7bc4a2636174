package viewport

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/task"
)

// faultZoom is the minimum zoom at which a fault is shown.
const faultZoom = 2.2

// Navigator moves the camera to elements of the main pane: the selection, a fault, a vertex by name, a gap or an angle.
type Navigator struct {
	tasks     *task.Runner
	notifier  *task.Notifier
	viewport  *Viewport
	camera    *Camera
	selection *Selection

	lastQuery   string       // repeating this query selects the next match
	closeUpPose model.Camera // the pose for the last gap or angle
}

// NewNavigator returns a Navigator for the main pane of vp.
func NewNavigator(
	tasks *task.Runner, notifier *task.Notifier, vp *Viewport, camera *Camera,
	selection *Selection,
) *Navigator {
	return &Navigator{tasks: tasks, notifier: notifier, viewport: vp, camera: camera, selection: selection}
}

// FindBestView searches in the background for the view direction with the least occlusion.
func (n *Navigator) FindBestView() {
	d, options, from := n.viewport.Main().Displayed().Drawing, n.viewport.MainOptions(), n.camera.TargetPose()
	n.tasks.Start(task.BestViewSlot, "Finding the best view", func(t *task.Task) error {
		best := scene.BuildContext(t.Context(), d, options).FindBestView(t.Context(), from)
		t.Post(func() { n.camera.AutoFitFrom(best) })
		return nil
	})
}

// Zoom multiplies the zoom by factor, about the centre of the main pane.
func (n *Navigator) Zoom(factor float64) {
	if main := n.viewport.Main(); main.Scene() != nil {
		view := n.viewport.Projection(main)
		n.camera.ZoomAt(view, factor, view.Target)
	}
}

// itemCentre returns the centre of item in the scene coordinates of p.
func itemCentre(p *Pane, item scene.Item) scene.Vec {
	displayed, frame := p.Displayed(), p.Frame()
	if point, ok := displayed.PointOf(item); ok {
		return frame.Place(point)
	}
	switch item.Kind {
	case scene.EdgeItem:
		path := displayed.Drawing.AppendPath(nil, int(item.Index))
		return midpoint(frame.Place(path[item.Part]), frame.Place(path[item.Part+1]))
	case scene.FaultItem:
		return frame.PlaceFraction(displayed.Faults()[item.Index].At)
	default:
		track := scene.LookupTrack(displayed.Drawing, int(item.Index))
		point := frame.Place(model.Point{track.X, track.Y, 0})
		return scene.Vec{X: point.X, Y: point.Y}
	}
}

// CentreOnSelection makes the centroid of the selection the camera's target.
func (n *Navigator) CentreOnSelection() {
	main, items := n.viewport.Main(), n.selection.Items()
	if len(items) == 0 || main.Scene() == nil {
		return
	}
	var centre scene.Vec
	for _, item := range items {
		centre = r3.Add(centre, r3.Scale(1/float64(len(items)), itemCentre(main, item)))
	}
	n.camera.CentreOn(centre, 0)
}

// GoToVertex selects a vertex and centres it.
func (n *Navigator) GoToVertex(v int) { n.goToItem(scene.NewItem(scene.VertexItem, v, 0)) }

func (n *Navigator) goToItem(item scene.Item) {
	n.selection.Click(item, false)
	if n.selection.Neighbourhood().Enabled {
		n.camera.Fit()
	} else {
		n.CentreOnSelection()
	}
}

// ToggleNeighbourhood shows only the neighbourhood of the selected vertex, or the whole graph again.
func (n *Navigator) ToggleNeighbourhood() {
	if neighbourhood := n.selection.Neighbourhood(); neighbourhood.Enabled {
		n.selection.EndNeighbourhood()
		n.camera.Fit()
	} else {
		n.SetNeighbourhoodRadius(neighbourhood.Radius)
	}
}

// SetNeighbourhoodRadius shows only the vertices within radius edges of the selected vertex, and fits the camera.
func (n *Navigator) SetNeighbourhoodRadius(radius int) {
	if n.selection.ShowNeighbourhood(radius) {
		n.camera.Fit()
	}
}

// GoToFault selects the fault at index and centres it.
func (n *Navigator) GoToFault(index int) {
	main := n.viewport.Main()
	if faults := main.Displayed().Faults(); len(faults) > 0 && main.Scene() != nil {
		item := scene.NewItem(scene.FaultItem, index%len(faults), 0)
		n.selection.EndNeighbourhood()
		n.selection.Select(item)
		n.camera.CentreOn(itemCentre(main, item), max(faultZoom, 0.02/main.Scene().Unit))
	}
}

// GoToNextFault selects and centres the fault after the selected one, cyclically.
func (n *Navigator) GoToNextFault() {
	next := 0
	if n.selection.IsExactly(scene.FaultItem, 1) {
		next = int(n.selection.Items()[0].Index) + 1
	}
	n.GoToFault(next)
}

// SearchVertex selects the next vertex whose name or id matches, or the next element to which the user gave a matching
// label, and centres it. An exact match comes first.
func (n *Navigator) SearchVertex(query string) {
	lowerQuery := strings.ToLower(strings.TrimSpace(query))
	matches := matchItems(n.viewport.Main().Displayed().Drawing, lowerQuery)
	if len(matches) == 0 || lowerQuery == "" {
		n.notifier.ShowError(fmt.Errorf("no vertex is called %q", query))
		return
	}
	next := 0
	if items := n.selection.Items(); len(items) == 1 && n.lastQuery == lowerQuery {
		next = (slices.Index(matches, items[0]) + 1) % len(matches)
	}
	n.lastQuery = lowerQuery
	n.goToItem(matches[next])
	n.notifier.Dismiss()
	if len(matches) > 1 {
		n.notifier.ShowInfo("Match %d of %d; press Enter for the next", next+1, len(matches))
	}
}

func matchItems(d *model.Drawing, lowerQuery string) []scene.Item {
	var exact, partial []scene.Item
	match := func(kind scene.ItemKind, index int, id string, names ...string) {
		isEqual := func(name string) bool { return strings.EqualFold(name, lowerQuery) }
		contains := func(name string) bool { return strings.Contains(strings.ToLower(name), lowerQuery) }
		if isEqual(id) || slices.ContainsFunc(names, isEqual) {
			exact = append(exact, scene.NewItem(kind, index, 0))
		} else if slices.ContainsFunc(names, contains) {
			partial = append(partial, scene.NewItem(kind, index, 0))
		}
	}
	annotations := d.ResolveAnnotations()
	for i, v := range d.Vertices {
		match(scene.VertexItem, i, v.ID, v.Name(), annotations.Vertices[i].Label)
	}
	for _, i := range slices.Sorted(maps.Keys(annotations.Edges)) {
		match(scene.EdgeItem, i, "", annotations.Edges[i].Label)
	}
	for _, i := range slices.Sorted(maps.Keys(annotations.Tracks)) {
		match(scene.RodItem, i, "", annotations.Tracks[i].Label)
	}
	return append(exact, partial...)
}
