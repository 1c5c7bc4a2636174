package viewport

import (
	"maps"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

// SetGraph sets the graph of the drawings that are presented in the main pane, whose communities are cached.
func (v *Viewport) SetGraph(g *model.Graph) {
	if g != v.mainGraph {
		v.mainGraph = g
		v.tasks.Cancel(task.CommunitySlot)
		maps.DeleteFunc(v.communities, func(cached *model.Graph, _ []int) bool {
			return cached != g && (v.Side() == nil || cached != v.findGraph(v.Side()))
		})
	}
}

func (v *Viewport) findGraph(p *Pane) *model.Graph {
	if p == v.main {
		return v.mainGraph
	}
	return v.SideSpec().Document.Graph()
}

// attachCommunities returns displayed, a drawing of g, with the communities of g if they are cached.
func (v *Viewport) attachCommunities(displayed document.VerifiedDrawing, g *model.Graph) document.VerifiedDrawing {
	communities := v.communities[g]
	if communities != nil && len(communities) == len(displayed.Drawing.Vertices) {
		displayed.Drawing = new(*displayed.Drawing)
		displayed.Drawing.Communities = communities
	}
	return displayed
}

// canDetectCommunities reports whether p shows a drawing of its graph that lacks communities.
func (v *Viewport) canDetectCommunities(p *Pane) bool {
	d := p.Displayed().Drawing
	return d.LacksCommunities() && len(d.Vertices) > 0 && v.decorations().LessonStep == nil &&
		v.communities[v.findGraph(p)] == nil
}

// detectShownCommunities starts detecting the communities of p, if the view shows them.
func (v *Viewport) detectShownCommunities(p *Pane) {
	if v.settings.View().ShowsCommunities() && !v.tasks.IsRunning(task.CommunitySlot) && v.canDetectCommunities(p) {
		v.detectCommunities(p, func() {})
	}
}

// detectCommunities detects the communities of p in the background, shows them, and calls onDetect. If the user stops
// it, the view ceases to show communities, since that would start it again.
func (v *Viewport) detectCommunities(p *Pane, onDetect func()) {
	d, g := p.Displayed().Drawing, v.findGraph(p)
	v.tasks.Start(task.CommunitySlot, "Detecting communities", func(t *task.Task) error {
		communities, err := algos.DetectCommunities(t.Context(), d)
		t.Post(func() {
			if err != nil {
				v.hideCommunities()
				return
			}
			v.communities[g] = communities
			v.refreshPresented()
			if side := v.Side(); side != nil {
				side.setDrawing(v.attachCommunities(side.Displayed(), v.findGraph(side)), false)
			}
			onDetect()
		})
		return err
	})
}

func (v *Viewport) hideCommunities() {
	for _, channel := range []model.Channel{model.VertexColour, model.VertexSize} {
		if v.settings.View().AttributeName(channel) == model.Community {
			v.settings.SetAttribute(channel, "")
		}
	}
}
