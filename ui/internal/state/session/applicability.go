package session

import (
	"maps"

	"grid3d/algos"
	"grid3d/model"
	"grid3d/ui/internal/state/task"
)

// Applicability holds the constructions that refuse the displayed graph, and those that are suggested for it.
type Applicability struct {
	tasks *task.Runner
	store *Store

	refusals             *task.Value[map[string]*algos.Refusal]
	suggestions          *task.List[algos.Suggestion]
	hasHiddenCommunities *task.Value[bool]
	isStale              bool // the graph has changed, and no task has been started for it
}

// NewApplicability returns an Applicability that is recomputed whenever store's graph changes.
func NewApplicability(changes *task.ChangeCounter, tasks *task.Runner, store *Store) *Applicability {
	a := &Applicability{
		tasks: tasks, store: store,
		refusals:             task.NewValueFunc[map[string]*algos.Refusal](changes, nil, maps.Equal),
		suggestions:          task.NewList[algos.Suggestion](changes),
		hasHiddenCommunities: task.NewValue(changes, false),
	}
	store.OnDraw(func(change Change) {
		if change.GraphChanged {
			a.invalidate()
		}
		// The first preview of a graph gets the processors to itself.
		if a.isStale && (!change.GraphChanged || !store.Displayed().IsPreview) {
			a.recompute()
		}
	})
	return a
}

// Refusal returns why the named construction does not apply to the graph; nil if it applies or that is not yet known.
func (a *Applicability) Refusal(name string) *algos.Refusal { return a.refusals.Get()[name] }

// Suggestions returns the constructions recommended for the graph; it is empty until they are computed.
func (a *Applicability) Suggestions() []algos.Suggestion { return a.suggestions.Get() }

// SuggestsCommunities reports whether algos.CommunitySettings would help, and are not yet requested. A file's own
// drawing that was saved coloured by community already shows them.
func (a *Applicability) SuggestsCommunities() bool {
	requested, savedView := a.store.requested.Get(), a.store.Displayed().Drawing.View
	if requested.Construction == "" && savedView != nil && savedView.ColourAttribute == model.Community {
		return false
	}
	return a.hasHiddenCommunities.Get() && a.Refusal(algos.Clear) == nil &&
		!algos.SeparatesCommunities(requested.Construction, requested.Settings)
}

// ListConstructions partitions the constructions, in catalogue order, by whether they apply to the graph.
func (a *Applicability) ListConstructions() (applicable, refused []algos.Construction) {
	for _, entry := range algos.Constructions() {
		if a.Refusal(entry.Name) == nil {
			applicable = append(applicable, entry)
		} else {
			refused = append(refused, entry)
		}
	}
	return applicable, refused
}

// invalidate discards the results and the tasks for the previous graph.
func (a *Applicability) invalidate() {
	doc := a.store.Document()
	a.isStale = true
	a.tasks.Cancel(task.ApplicabilitySlot)
	a.tasks.Cancel(task.CommunityHintSlot)
	if !doc.IsTyped() { // clearing them at every keystroke would make the list flicker
		a.refusals.Set(nil)
	}
	if doc.Graph() == doc.Source().Graph() { // an edit keeps them, so that the rows below them do not move
		a.suggestions.Set(nil)
		a.hasHiddenCommunities.Set(false)
	}
}

// recompute computes the refusals and suggestions for the graph in the background.
func (a *Applicability) recompute() {
	g, options := a.store.Document().Graph(), a.store.Current().Options()
	a.isStale = false
	a.tasks.Start(task.ApplicabilitySlot, "", func(t *task.Task) error {
		refusals, err := algos.Refusals(t.Context(), g, options)
		var suggestions []algos.Suggestion
		if err == nil {
			suggestions = algos.Suggest(g, refusals)
		}
		t.Post(func() {
			a.refusals.Set(refusals)
			a.suggestions.Set(suggestions)
		})
		return err
	})
	a.tasks.Start(task.CommunityHintSlot, "", func(t *task.Task) error {
		isHidden, err := algos.HasHiddenCommunities(t.Context(), g)
		t.Post(func() { a.hasHiddenCommunities.Set(isHidden) })
		return err
	})
}
