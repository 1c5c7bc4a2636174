package document

import (
	"context"
	"image"
	"slices"
	"time"

	"grid3d/algos"
	"grid3d/algos/verify"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/scene/figure"
)

// MaxFaults is the maximum number of faults that the window marks and lists.
const MaxFaults = 5000

// A stored drawing with more than maxEdgesVerifiedBeforeDisplay edges is displayed before it has been verified.
const maxEdgesVerifiedBeforeDisplay = 5000

// DrawingSpec is every input that determines a drawing. The undo history stores specs and not drawings, so switching
// constructions costs no memory.
type DrawingSpec struct {
	Document     *Document
	Construction string // "" selects the document's stored drawing
	Settings     map[string]string
	Seed         uint64
	Budget       time.Duration
	Compact      bool
}

// Options converts spec to the options of package algos.
func (spec DrawingSpec) Options() algos.Options {
	options := algos.Options{
		Settings: spec.Settings, Seed: spec.Seed, Budget: spec.Budget, Compact: spec.Compact,
		Points: spec.Document.points, Decomposition: spec.Document.decomposition, MaxFaults: MaxFaults,
		DrawCrossed: true,
		Previous:    spec.Document.previous,
	}
	if layout := spec.Document.layout; layout != nil {
		options.Tracks = layout.Tracks
	}
	return options
}

// UsesTracks reports whether spec draws the document's track layout.
func (spec DrawingSpec) UsesTracks() bool {
	entry, _ := spec.CatalogueEntry()
	return entry.UsesTracks
}

// CatalogueEntry returns the catalogue entry of spec's construction, and whether there is one.
func (spec DrawingSpec) CatalogueEntry() (algos.Construction, bool) {
	entry, err := algos.Find(spec.Construction)
	return entry, err == nil
}

// Title returns the title of spec's construction or stored drawing.
func (spec DrawingSpec) Title() string {
	if entry, ok := spec.CatalogueEntry(); ok {
		return entry.Title
	}
	return spec.Document.StoredTitle()
}

// Caption returns Title, with a suffix if the drawing is compacted.
func (spec DrawingSpec) Caption() string {
	if spec.Compact {
		return spec.Title() + ", compacted"
	}
	return spec.Title()
}

// Draw computes and verifies the drawing. onProgress may be nil if spec has a construction.
func (spec DrawingSpec) Draw(ctx context.Context, onProgress func(algos.Progress)) (VerifiedDrawing, error) {
	return spec.DrawWithPreviews(ctx, onProgress, nil)
}

// DrawWithPreviews is Draw that passes onPreview, unless it is nil, the intermediate layouts of the construction.
func (spec DrawingSpec) DrawWithPreviews(
	ctx context.Context, onProgress func(algos.Progress), onPreview func(*model.Drawing),
) (VerifiedDrawing, error) {
	options := spec.Options()
	options.OnProgress, options.OnPreview = onProgress, onPreview
	entry, ok := spec.CatalogueEntry()
	if !ok {
		return verifyStored(ctx, spec.Document.stored, options)
	}
	result, err := algos.Run(ctx, entry.Name, spec.Document.graph, options)
	if err != nil {
		return VerifiedDrawing{}, err
	}
	displayed := NewVerifiedDrawing(result)
	displayed.IsReproducible = ctx.Err() == nil && (spec.Budget == 0 || !entry.IsSearch && !spec.Compact)
	return displayed, nil
}

// verifyStored verifies or compacts the stored drawing d. A large one is first reported as progress, for display.
func verifyStored(ctx context.Context, d *model.Drawing, options algos.Options) (VerifiedDrawing, error) {
	if options.Compact {
		verified, err := algos.Compact(ctx, d, options)
		return VerifiedDrawing{Verified: verified}, err
	}
	if len(d.Edges) > maxEdgesVerifiedBeforeDisplay {
		options.OnProgress(algos.Progress{Text: "Verifying", Best: d})
	}
	displayed := NewUnverified(d)
	var err error
	displayed.Report, err = verify.Check(ctx, d, verify.Options{
		MaxFaults:  options.MaxFaults,
		OnProgress: func(done float64) { options.OnProgress(algos.Progress{Text: "Verifying", Fraction: done}) },
	})
	return displayed, err
}

// Previous returns the starting drawing of an incremental construction, or nil.
func (d *Document) Previous() *model.Drawing { return d.previous }

// WithPrevious returns d with previous, which may be nil, as the starting drawing of an incremental construction.
func (d *Document) WithPrevious(previous *model.Drawing) *Document {
	if previous == d.previous {
		return d
	}
	next := *d
	next.previous = previous
	return &next
}

// WithPreviousFrom returns d with displayed as its previous drawing, if current has an incremental construction.
func (d *Document) WithPreviousFrom(current DrawingSpec, displayed VerifiedDrawing) *Document {
	switch {
	case !current.UsesPrevious():
		return d
	case displayed.Result != nil:
		return d.WithPrevious(displayed.Result.Original)
	case current.Compact:
		return d
	default: // a large drawing is shown, and can be edited, before it has been verified
		return d.WithPrevious(displayed.Drawing)
	}
}

// WithFallback returns d with fallback as its stored drawing, for when an incremental construction has rejected an
// edit. The next graph edit retries the construction. A stored drawing with edited positions is kept, and serves as the
// fallback.
func (d *Document) WithFallback(fallback *model.Drawing) *Document {
	if d.EditedPositions() != nil {
		return d
	}
	next := d.WithStored(fallback)
	next.storedLineage, next.resumeFrom = lineage{}, d.previous
	return next
}

// UsesPrevious reports whether the construction is incremental: it draws an edit without moving anything else.
func (spec DrawingSpec) UsesPrevious() bool {
	entry, _ := spec.CatalogueEntry()
	return entry.UsesPrevious
}

// ForGraphEdit returns the spec that draws an edit of the graph. That is spec itself, unless it selects a stored
// drawing from which an incremental construction can resume.
func (spec DrawingSpec) ForGraphEdit() DrawingSpec {
	if previous := spec.Document.resumeFrom; previous != nil && spec.Construction == "" {
		spec.Document, spec.Construction = spec.Document.WithPrevious(previous), previous.Algorithm
	}
	return spec
}

// detectResumable lets the incremental construction that made a file's drawing resume from it, provided that redrawing
// moves nothing. That fails if the drawing has since been compacted or edited manually.
func (d *Document) detectResumable(ctx context.Context) {
	if d.stored == nil || !(DrawingSpec{Construction: d.stored.Algorithm}).UsesPrevious() {
		return
	}
	redrawn, err := algos.Draw(ctx, d.stored.Algorithm, d.graph, algos.Options{Previous: d.stored})
	sameBends := func(e, f model.Route) bool { return slices.Equal(e.Bends, f.Bends) }
	if err == nil && slices.Equal(redrawn.Positions(), d.stored.Positions()) &&
		slices.EqualFunc(redrawn.Edges, d.stored.Edges, sameBends) {
		d.previous, d.resumeFrom = d.stored, d.stored
	}
}

// The side length of a thumbnail in pixels, and the time budget of a search that draws one.
const (
	thumbnailSize   = 320
	thumbnailBudget = 200 * time.Millisecond
)

// RenderThumbnail is RenderImage at thumbnailSize.
func (spec DrawingSpec) RenderThumbnail(ctx context.Context, style model.Style) (image.Image, error) {
	return spec.RenderImage(ctx, style, thumbnailSize)
}

// RenderImage renders spec's drawing, without text, as an image of size × size pixels.
func (spec DrawingSpec) RenderImage(ctx context.Context, style model.Style, size int) (image.Image, error) {
	spec.Budget = thumbnailBudget
	displayed, err := spec.Draw(ctx, func(algos.Progress) {})
	if err != nil {
		return nil, err
	}
	view := model.DefaultView()
	view.Style, view.Show.Dimensions, view.Show.Guides = style, false, false
	s := scene.Build(displayed.Drawing, scene.Options{View: view, Faults: displayed.Faults()})
	s.Labels = nil
	options := figure.Options{Width: size, Height: size}
	return figure.Image(ctx, figure.Figure{Scene: s, Camera: scene.DefaultCamera()}, options)
}
