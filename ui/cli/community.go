package cli

import (
	"context"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/model"
)

// attachCommunities returns a copy of d, with its communities if its view or an annotation flag may refer to them. If
// ctx is cancelled meanwhile, the copy has none.
func (f *outputFlags) attachCommunities(ctx context.Context, d *model.Drawing) *model.Drawing {
	d = new(*d)
	view, _ := f.resolveView(d)
	mentionsCommunity := func(text string) bool { return strings.Contains(text, model.Community) }
	if d.LacksCommunities() &&
		(view.ShowsCommunities() || slices.ContainsFunc(slices.Concat(f.annotationArgs...), mentionsCommunity)) {
		m := startProgressMeter("Detecting communities")
		defer m.close()
		d.Communities, _ = algos.DetectCommunities(ctx, d) // the caller's next step reports the cancellation
	}
	return d
}

// suggestCommunities logs a note if algos.Clear has minimised stress, and so mixed the communities of g.
func suggestCommunities(ctx context.Context, name string, settings map[string]string, g *model.Graph) {
	if name != algos.Clear || algos.SeparatesCommunities(name, settings) {
		return
	}
	if isHidden, _ := algos.HasHiddenCommunities(ctx, g); isHidden { // it is false if ctx is cancelled
		logf("note: this graph has communities; to draw them apart, add --set objective=communities " +
			"--colour-by community")
	}
}
