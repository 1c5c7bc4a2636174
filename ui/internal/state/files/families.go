package files

import (
	"context"
	"image"
	"slices"
	"strings"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/ui/internal/message"
	"grid3d/ui/internal/report"
	"grid3d/ui/internal/state/dialog"
	"grid3d/ui/internal/state/document"
	"grid3d/ui/internal/state/task"
)

const (
	previewSize          = 760 // pixels
	randomnessProbeCount = 6   // seeds compared by isRandom
)

// FamilyPreview describes the selected graph, or the error from generating it.
type FamilyPreview struct {
	Image             image.Image
	SizeText          string
	ConstructionTitle string
	IsRandom          bool // another seed gives another graph
	ErrorText         string
}

// FamilyDialog selects a graph from a parametric family, with a preview. It keeps its selection while it is closed.
type FamilyDialog struct {
	tasks   *task.Runner
	dialogs *dialog.Stack
	opener  Opener

	families      []formats.Family
	selectedIndex *task.Value[int]
	parameters    *task.List[int]
	seed          *task.Value[uint64]
	preview       *task.Value[FamilyPreview]
	construction  string
	style         model.Style
}

// NewFamilyDialog returns a closed FamilyDialog.
func NewFamilyDialog(
	changes *task.ChangeCounter, tasks *task.Runner, dialogs *dialog.Stack, opener Opener,
) *FamilyDialog {
	families := formats.Families()
	return &FamilyDialog{
		tasks: tasks, dialogs: dialogs, opener: opener, families: families,
		selectedIndex: task.NewValue(changes, 0), parameters: task.NewList(changes, defaultParameters(families[0])...),
		seed: task.NewValue[uint64](changes, report.DefaultSeed), preview: task.NewValue(changes, FamilyPreview{}),
	}
}

func defaultParameters(family formats.Family) (parameters []int) {
	for _, p := range family.Parameters {
		parameters = append(parameters, p.Default)
	}
	return parameters
}

// Kind implements dialog.Dialog.
func (*FamilyDialog) Kind() string { return "FamilyDialog" }

// Open shows the dialog. Previews use construction if it applies, and otherwise the default construction.
func (d *FamilyDialog) Open(construction string, style model.Style) {
	d.construction, d.style = construction, style
	d.dialogs.Open(d, func() {
		d.tasks.Cancel(task.PreviewSlot)
		d.preview.Set(FamilyPreview{})
	})
	d.refreshPreview()
}

// Families lists the available families.
func (d *FamilyDialog) Families() []formats.Family { return slices.Clone(d.families) }

// Family returns the selected family.
func (d *FamilyDialog) Family() formats.Family { return d.families[d.selectedIndex.Get()] }

// Parameters returns the value of each parameter of Family.
func (d *FamilyDialog) Parameters() []int { return d.parameters.Get() }

// Seed returns the seed for a random family.
func (d *FamilyDialog) Seed() uint64 { return d.seed.Get() }

// Input returns the input string of the selected graph, such as "gen:cycle:9".
func (d *FamilyDialog) Input() string { return d.Family().Input(d.Parameters()...) }

// Preview returns the last completed preview.
func (d *FamilyDialog) Preview() FamilyPreview { return d.preview.Get() }

// SelectFamily selects the named family, with its default parameters.
func (d *FamilyDialog) SelectFamily(name string) {
	if index := slices.IndexFunc(d.families, func(f formats.Family) bool { return f.Name == name }); index >= 0 {
		d.selectedIndex.Set(index)
		d.parameters.Set(defaultParameters(d.families[index]))
		d.preview.Set(FamilyPreview{})
		d.refreshPreview()
	}
}

// SetParameter sets the parameter at index to value.
func (d *FamilyDialog) SetParameter(index, value int) {
	d.parameters.Set(slices.Replace(d.Parameters(), index, index+1, value))
	d.refreshPreview()
}

// NextSeed increments the seed, which selects another graph of a random family.
func (d *FamilyDialog) NextSeed() {
	d.seed.Set(d.Seed() + 1)
	d.refreshPreview()
}

// Accept closes the dialog and opens the selected graph, unless its preview has an error. While a preview is running,
// the error is that of the previous parameters.
func (d *FamilyDialog) Accept() {
	if d.Preview().ErrorText != "" && !d.tasks.IsRunning(task.PreviewSlot) {
		return
	}
	request := d.openRequest()
	if entry, err := algos.Find(d.construction); err == nil && entry.Title == d.Preview().ConstructionTitle {
		request.Spec.Construction = entry.Name
	}
	d.dialogs.Close()
	d.opener.ConfirmDiscardAll("open "+request.Name(), func() { d.opener.StartOpen(request) })
}

func (d *FamilyDialog) openRequest() document.OpenRequest {
	return document.OpenRequest{
		Input: d.Input(), ReadOptions: formats.Options{Seed: d.Seed()}, Spec: document.DrawingSpec{Seed: d.Seed()},
	}
}

func (d *FamilyDialog) refreshPreview() {
	request, construction, style := d.openRequest(), d.construction, d.style
	d.tasks.Start(task.PreviewSlot, "", func(t *task.Task) error {
		preview, err := buildFamilyPreview(t.Context(), request, construction, style)
		if err != nil {
			preview.ErrorText = strings.TrimPrefix(message.FormatForViewer(err.Error()), request.Input+": ")
		}
		t.Post(func() { d.preview.Set(preview) })
		return nil
	})
}

func buildFamilyPreview(
	ctx context.Context, request document.OpenRequest, construction string, style model.Style,
) (FamilyPreview, error) {
	result, err := request.Read(ctx)
	if err != nil {
		return FamilyPreview{}, err
	}
	spec := result.Spec
	preview := FamilyPreview{
		SizeText: spec.Document.SizeText(), IsRandom: isRandom(ctx, request, spec.Document.Graph()),
	}
	if construction != "" {
		spec.Construction = construction
	}
	preview.Image, err = spec.RenderImage(ctx, style, previewSize)
	if algos.AsRefusal(err) != nil {
		spec = result.Spec
		preview.Image, err = spec.RenderImage(ctx, style, previewSize)
	}
	preview.ConstructionTitle = spec.Title()
	return preview, err
}

func isRandom(ctx context.Context, request document.OpenRequest, g *model.Graph) bool {
	for range randomnessProbeCount {
		request.ReadOptions.Seed++
		if other, err := request.Read(ctx); err == nil && !slices.Equal(other.Spec.Document.Graph().Edges(),
			g.Edges()) {
			return true
		}
	}
	return false
}
