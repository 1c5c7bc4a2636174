package viewport

import (
	"slices"

	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// Selection holds the selected and hovered items of the main pane's drawing, and its isolated tracks or neighbourhood.
type Selection struct {
	notifier *task.Notifier
	clicked  task.Signal

	displayed     *task.Value[document.VerifiedDrawing] // the drawing that the items index
	items         *task.List[scene.Item]
	hover         *task.Value[scene.Item]
	isolated      *task.List[int]
	neighbourhood *task.Value[Neighbourhood]
	// Cached, since computing them from the fields above takes a pass over the edges.
	details, hoverDetails SelectionDetails
}

// NewSelection returns an empty selection.
func NewSelection(changes *task.ChangeCounter, notifier *task.Notifier) *Selection {
	return &Selection{
		notifier:  notifier,
		displayed: task.NewValue(changes, document.NewUnverified(&model.Drawing{})),
		items:     task.NewList[scene.Item](changes), hover: task.NewValue(changes, scene.Item{}),
		isolated: task.NewList[int](changes), neighbourhood: task.NewValue(changes, Neighbourhood{Radius: 1}),
	}
}

// OnClick subscribes handler to clicks on an item.
func (s *Selection) OnClick(handler func()) { s.clicked.Subscribe(handler) }

// RemapTo moves the selection to displayed, keeping the items that have a counterpart there.
func (s *Selection) RemapTo(displayed document.VerifiedDrawing) {
	items := RemapItems(s.Items(), s.displayed.Get(), displayed)
	s.displayed.Set(displayed)
	s.SetHover(scene.Item{})
	s.Select(items...)
}

// Items lists what is selected.
func (s *Selection) Items() []scene.Item { return s.items.Get() }

// IsEmpty reports whether nothing is selected.
func (s *Selection) IsEmpty() bool { return s.items.Len() == 0 }

// Has reports whether an item is selected.
func (s *Selection) Has(item scene.Item) bool { return slices.Contains(s.Items(), item) }

// IsExactly reports whether the selection consists of count items of the given kind.
func (s *Selection) IsExactly(kind scene.ItemKind, count int) bool {
	isOther := func(item scene.Item) bool { return item.Kind != kind }
	return s.items.Len() == count && !slices.ContainsFunc(s.Items(), isOther)
}

// Details returns the description of the selection.
func (s *Selection) Details() SelectionDetails { return s.details }

// Select replaces the selection.
func (s *Selection) Select(items ...scene.Item) {
	s.items.Set(items)
	s.details = describe(s.displayed.Get(), items)
	s.updateNeighbourhoodCentre()
}

// Click selects item, which may be the zero Item. If add is true, it toggles item's membership of the selection
// instead.
func (s *Selection) Click(item scene.Item, add bool) {
	items := s.Items()
	index := slices.IndexFunc(items, func(other scene.Item) bool {
		return other == item || other.Kind == scene.EdgeItem && item.Kind == other.Kind && other.Index == item.Index
	})
	switch {
	case item.Kind == scene.NoItem:
		if !add {
			s.Select()
		}
		return
	case !add:
		s.Select(item)
	case index >= 0:
		s.Select(slices.Delete(items, index, index+1)...)
	default:
		s.Select(append(items, item)...)
	}
	s.clicked.Emit()
}

// Hover returns the item under the pointer.
func (s *Selection) Hover() scene.Item { return s.hover.Get() }

// SetHover sets the item under the pointer.
func (s *Selection) SetHover(item scene.Item) {
	if item.Kind == scene.EdgeItem {
		item.Part = 0
	}
	if item != s.Hover() {
		s.hover.Set(item)
		s.hoverDetails = describeItem(s.displayed.Get(), item)
		if s.displayed.Get().IsSketch {
			s.hoverDetails.Rows = slices.DeleteFunc(s.hoverDetails.Rows, func(r DetailRow) bool {
				return r.isGeometric
			})
		}
	}
}

// HoverLine returns a short description of the item under the pointer, or nil if there is none.
func (s *Selection) HoverLine() []TextSpan {
	const maxRows = 3
	if s.hoverDetails.Title.Text == "" {
		return nil
	}
	line := []TextSpan{s.hoverDetails.Title}
	for _, row := range s.hoverDetails.Rows[:min(maxRows, len(s.hoverDetails.Rows))] {
		line = append(line, TextSpan{row.Name + " " + row.Value.Text, row.Value.Symbolic})
	}
	return line
}

// FindItem returns the vertex id if other is "", and otherwise the edge between id and other; or the zero Item.
func (s *Selection) FindItem(id, other string) scene.Item {
	d := s.displayed.Get().Drawing
	v := findVertexByID(d, id)
	if other == "" && v >= 0 {
		return scene.NewItem(scene.VertexItem, v, 0)
	}
	if e := document.FindEdge(d, v, findVertexByID(d, other)); e >= 0 {
		return scene.NewItem(scene.EdgeItem, e, 0)
	}
	return scene.Item{}
}

// IDs lists the ids of the selected vertices and of the ends of the selected edges.
func (s *Selection) IDs() (ids []string) {
	d := s.displayed.Get().Drawing
	for _, item := range s.Items() {
		switch item.Kind {
		case scene.VertexItem:
			ids = append(ids, d.Vertices[item.Index].ID)
		case scene.EdgeItem, scene.BendItem:
			e := d.Edges[item.Index]
			ids = append(ids, d.Vertices[e.Source].ID, d.Vertices[e.Target].ID)
		}
	}
	return ids
}

// ListEdgeRefs lists the selected edges, and those of the selected bends.
func (s *Selection) ListEdgeRefs() (refs []model.ElementRef) {
	for _, item := range s.Items() {
		if item.Kind == scene.EdgeItem || item.Kind == scene.BendItem {
			refs = append(refs, s.displayed.Get().Drawing.ElementRef(model.EdgeElement, int(item.Index)))
		}
	}
	return refs
}

func findVertexByID(d *model.Drawing, id string) int {
	return slices.IndexFunc(d.Vertices, func(v model.Vertex) bool { return v.ID == id })
}

// RemapItems maps items of the drawing from to the drawing to, by vertex id, omitting those without a counterpart.
func RemapItems(items []scene.Item, from, to document.VerifiedDrawing) (found []scene.Item) {
	// Drawings with one report differ only in their annotations.
	if from.Report == to.Report && (from.Drawing == to.Drawing || from.Report != nil) {
		return items
	}
	var refs []model.ElementRef
	items = slices.DeleteFunc(slices.Clone(items), func(item scene.Item) bool {
		return item.Kind != scene.VertexItem && item.Kind != scene.EdgeItem && item.Kind != scene.BendItem
	})
	for _, item := range items {
		ref, _ := item.ElementRef(from.Drawing)
		refs = append(refs, ref)
	}
	for i, index := range to.Drawing.FindIndices(refs) {
		item := items[i]
		if index == model.None {
			continue
		}
		if item.Kind != scene.VertexItem &&
			len(to.Drawing.Edges[index].Bends) != len(from.Drawing.Edges[item.Index].Bends) {
			item.Kind, item.Part = scene.EdgeItem, 0
		}
		found = append(found, scene.NewItem(item.Kind, index, int(item.Part)))
	}
	return found
}

// Tracks lists the tracks of the selected rods and vertices, and those that a selected edge joins.
func (s *Selection) Tracks() (tracks []int) {
	d := s.displayed.Get().Drawing
	for _, item := range s.Items() {
		switch item.Kind {
		case scene.RodItem:
			tracks = append(tracks, int(item.Index))
		case scene.VertexItem:
			tracks = append(tracks, d.Vertices[item.Index].Track)
		case scene.EdgeItem, scene.BendItem:
			e := d.Edges[item.Index]
			tracks = append(tracks, d.Vertices[e.Source].Track, d.Vertices[e.Target].Track)
		}
	}
	slices.Sort(tracks)
	return slices.DeleteFunc(slices.Compact(tracks), func(t int) bool { return t == model.None })
}

// IsolatedTracks lists the only visible tracks; if it is empty, all tracks are visible.
func (s *Selection) IsolatedTracks() []int { return s.isolated.Get() }

// EndIsolation shows every track.
func (s *Selection) EndIsolation() { s.isolated.Set(nil) }

// ToggleIsolation shows only the selected track, or the strip between two; or shows everything again.
func (s *Selection) ToggleIsolation() {
	switch tracks := s.Tracks(); {
	case s.isolated.Len() > 0:
		s.EndIsolation()
	case len(tracks) == 0:
		s.notifier.ShowInfo("Select a rod, a vertex or an edge first")
	default:
		s.EndNeighbourhood()
		s.isolated.Set(tracks)
	}
	s.Select()
}

// MaxNeighbourhoodRadius is the maximum of Neighbourhood.Radius.
const MaxNeighbourhoodRadius = 12

// Neighbourhood is the set of vertices within Radius edges of Centre. While it is enabled, nothing else is visible.
type Neighbourhood struct {
	Enabled bool
	Centre  string // a vertex id, so that it is valid in every drawing of the graph
	Radius  int
}

// VerticesIn lists the neighbourhood's vertices in d, the centre first; nil if it is disabled or d lacks the centre.
func (n Neighbourhood) VerticesIn(d *model.Drawing) []int {
	if !n.Enabled {
		return nil
	}
	centre := findVertexByID(d, n.Centre)
	if centre < 0 {
		return nil
	}
	return scene.Neighbourhood(d, centre, n.Radius)
}

// Neighbourhood returns the visible part of the graph. Its centre is the vertex that was last selected alone.
func (s *Selection) Neighbourhood() Neighbourhood { return s.neighbourhood.Get() }

// ShowNeighbourhood shows only the vertices within radius edges of the selected vertex, and reports whether there is
// one.
func (s *Selection) ShowNeighbourhood(radius int) bool {
	if !s.Neighbourhood().Enabled && !s.IsExactly(scene.VertexItem, 1) {
		s.notifier.ShowInfo("Select a vertex first")
		return false
	}
	s.EndIsolation()
	s.neighbourhood.Modify(func(n *Neighbourhood) {
		n.Enabled, n.Radius = true, max(1, min(MaxNeighbourhoodRadius, radius))
	})
	s.updateNeighbourhoodCentre()
	return true
}

// EndNeighbourhood shows the whole graph.
func (s *Selection) EndNeighbourhood() {
	s.neighbourhood.Set(Neighbourhood{Radius: s.Neighbourhood().Radius})
}

// updateNeighbourhoodCentre centres the neighbourhood on the selected vertex, or disables it if its centre was deleted.
func (s *Selection) updateNeighbourhoodCentre() {
	switch current := s.Neighbourhood(); {
	case !current.Enabled:
	case s.IsExactly(scene.VertexItem, 1):
		s.neighbourhood.Modify(func(n *Neighbourhood) { n.Centre = s.IDs()[0] })
	case findVertexByID(s.displayed.Get().Drawing, current.Centre) < 0:
		s.EndNeighbourhood()
	}
}
