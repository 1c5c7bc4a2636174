package export

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"grid3d/algos"
	"grid3d/formats"
	"grid3d/model"
	"grid3d/scene"
	"grid3d/ui/internal/state/document"
)

// The limits on a link's data, when it is written and when it is read.
const (
	maxEncodedLength = 16_000    // characters in the link
	maxDecodedSize   = 1_000_000 // bytes of JSON
)

var errTooLarge = fmt.Errorf("the data exceeds the limit of %d characters, or %d bytes uncompressed",
	maxEncodedLength, maxDecodedSize)

// compressionDictionary is the zlib preset dictionary. Existing links depend on every byte of it.
const compressionDictionary = `"selection":[{"kind":"vertex","index":"annotations":[{"vertex":"highlight":true,` +
	`"side":{"algorithm":"seed":1},"name":"gen:"drawing":"tracks":[{"x":0,"y":0,"name":"T_1"}],"track":0},` +
	`{"id":"1","at":[0,0,0]}],"edges":[{"source":"0","target":"1"},"zoomed":true,"chart":true,` +
	`{"display":{"format":"grid3d-drawing","version":1,"view":{"camera":{"azimuth":0,"elevation":0,"zoom":0,` +
	`"target":[0,0,0],"orthographic":false},"style":"colour","colour_by":"track","true_scale":false,` +
	`"show":{"rods":true,"labels":false,"bends":true,"grid":false,"box":true,"faces":true,"guides":true,` +
	`"dimensions":true,"legend":false,"free_form_box":false,"free_form_dimensions":false}},"tracks":[],` +
	`"direction":"undirected","vertices":[],"edges":[]}}`

// LinkData is the compressed part of a link. Its JSON keys are a stored format.
type LinkData struct {
	Name    string           `json:"name,omitzero"`    // of the document, if Drawing is set
	Drawing *EmbeddedDrawing `json:"drawing,omitzero"` // replaces the family
	// Display has only a view and annotations. The view's camera is unset if ShareLink.View determines it.
	Display       *EmbeddedDrawing `json:"display,omitzero"`
	IsZoomed      bool             `json:"zoomed,omitzero"`   // the camera is not fitted to the pane
	IsRotating    bool             `json:"rotating,omitzero"` // the camera orbits automatically
	ShowsChart    bool             `json:"chart,omitzero"`
	HidesLabels   bool             `json:"hide_labels,omitzero"` // those that a lesson shows by default
	Side          *SideData        `json:"side,omitzero"`
	ExerciseGraph *EmbeddedDrawing `json:"exercise_graph,omitzero"` // if it differs from the graph that is drawn

	Selection           []LinkItem `json:"selection,omitempty"`
	IsolatedTracks      []LinkItem `json:"isolated,omitempty"`
	NeighbourhoodCentre string     `json:"centre,omitzero"`
	NeighbourhoodRadius int        `json:"radius,omitzero"` // 0 shows the whole graph
}

// View returns the display options and the camera.
func (d LinkData) View() model.View {
	if d.Display == nil || d.Display.View == nil {
		return model.DefaultView()
	}
	return *d.Display.View
}

// EmbeddedDrawing is a drawing whose JSON is a drawing file.
type EmbeddedDrawing model.Drawing

// MarshalJSON implements json.Marshaler.
func (d *EmbeddedDrawing) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	err := formats.WriteDrawing(&text, (*model.Drawing)(d))
	return text.Bytes(), err
}

// UnmarshalJSON implements json.Unmarshaler.
func (d *EmbeddedDrawing) UnmarshalJSON(text []byte) error {
	doc, err := formats.Read(bytes.NewReader(text), "its drawing", formats.Options{Format: "drawing"})
	if err == nil {
		*d = EmbeddedDrawing(*doc.Drawing)
	}
	return err
}

// SideData is the second pane: a drawing, or else a construction for the graph of the first.
type SideData struct {
	Drawing      *EmbeddedDrawing  `json:"drawing,omitzero"`
	Construction string            `json:"algorithm,omitzero"`
	Settings     map[string]string `json:"set,omitempty"`
	Seed         uint64            `json:"seed,omitzero"`
	Compact      bool              `json:"compact,omitzero"`
}

// Spec returns the spec of the second pane, given the document of the first.
func (s SideData) Spec(doc *document.Document) document.DrawingSpec {
	if s.Drawing != nil {
		return document.DrawingSpec{Document: document.NewFromLink((*model.Drawing)(s.Drawing))}
	}
	return document.DrawingSpec{
		Document: doc.WithPrevious(nil), Construction: s.Construction, Settings: s.Settings, Seed: s.Seed,
		Compact: s.Compact,
	}
}

// LinkItem is a selected item.
type LinkItem struct {
	Kind  string `json:"kind"`
	Index int    `json:"index"`
	Part  int    `json:"part,omitzero"`
}

var itemKindNames = map[scene.ItemKind]string{
	scene.VertexItem: "vertex", scene.EdgeItem: "edge", scene.BendItem: "bend", scene.RodItem: "rod",
	scene.FaultItem: "fault",
}

// Resolve returns the item of displayed that i refers to, and whether there is one.
func (i LinkItem) Resolve(displayed document.VerifiedDrawing) (scene.Item, bool) {
	d, kind, count, partCount := displayed.Drawing, scene.NoItem, 0, 1
	for candidate, name := range itemKindNames {
		if name == i.Kind {
			kind = candidate
		}
	}
	switch kind {
	case scene.VertexItem:
		count = len(d.Vertices)
	case scene.EdgeItem, scene.BendItem:
		count = len(d.Edges)
	case scene.RodItem:
		count = len(d.Layout())
	case scene.FaultItem:
		count = len(displayed.Faults())
	}
	if i.Index < 0 || i.Index >= count {
		return scene.Item{}, false
	}
	switch kind {
	case scene.EdgeItem:
		partCount = len(d.Edges[i.Index].Bends) + 1
	case scene.BendItem:
		partCount = len(d.Edges[i.Index].Bends)
	}
	return scene.NewItem(kind, i.Index, i.Part), i.Part >= 0 && i.Part < partCount
}

// encode returns d as JSON, compressed with zlib, in URL-safe base64; or "" if d is empty.
func (d LinkData) encode() (string, error) {
	text, err := json.Marshal(d)
	if err != nil || string(text) == "{}" {
		return "", err
	}
	if len(text) > maxDecodedSize {
		return "", errTooLarge
	}
	encoded, err := compressText(text)
	if len(encoded) > maxEncodedLength {
		return "", errTooLarge
	}
	return encoded, err
}

func compressText(text []byte) (string, error) {
	var compressed bytes.Buffer
	w, err := zlib.NewWriterLevelDict(&compressed, zlib.BestCompression, []byte(compressionDictionary))
	if err != nil {
		return "", err
	}
	_, _ = w.Write(text) // Close reports any error
	err = w.Close()
	return base64.RawURLEncoding.EncodeToString(compressed.Bytes()), err
}

func decodeLinkData(encoded string) (d LinkData, err error) {
	if len(encoded) > maxEncodedLength {
		return d, errTooLarge
	}
	var text []byte
	compressed := base64.NewDecoder(base64.RawURLEncoding, bytes.NewReader([]byte(encoded)))
	r, err := zlib.NewReaderDict(compressed, []byte(compressionDictionary))
	if err == nil {
		text, err = io.ReadAll(io.LimitReader(r, maxDecodedSize+1))
	}
	switch {
	case err != nil:
		return d, errors.New("its data is truncated or corrupt; copy the whole link again")
	case len(text) > maxDecodedSize:
		return d, errTooLarge
	}
	if err := json.Unmarshal(text, &d); err != nil {
		return d, fmt.Errorf("its data is invalid: %w", err)
	}
	if d.Side != nil && d.Side.Drawing == nil {
		_, err = algos.Find(d.Side.Construction)
	}
	return d, err
}
