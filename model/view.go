package model

import (
	"encoding/hex"
	"fmt"
	"image/color"
	"maps"
	"slices"
	"strings"
)

// View holds the display settings of a drawing. It is saved with the drawing, so that a figure can be reproduced.
//
// The field names of View, and of the structs in it, are keys of the viewer's settings.json.
type View struct {
	Camera    Camera
	Style     Style
	ColourBy  Colouring
	TrueScale bool // do not stretch the axes
	Show      DisplayOptions

	// BallSize and TubeSize multiply the default radii of vertices and edges, which depend on the drawing's spacing; 0
	// means 1.
	BallSize, TubeSize float64
	// ColourAttribute and SizeAttribute name an attribute of the vertices, or Degree, or are "". The first
	// overrides ColourBy.
	ColourAttribute, SizeAttribute string
	// EdgeColourAttribute and EdgeWidthAttribute name an attribute of the edges, or are "".
	EdgeColourAttribute, EdgeWidthAttribute string
	// LegendTitles is indexed by Channel. An empty title stands for the name of the attribute.
	LegendTitles [ChannelCount]string
	// MaxLabelCount limits the vertex labels in the picture to those of highest priority; 0 means no limit. A label
	// that the user selected, wrote or moved is shown regardless.
	MaxLabelCount int

	Stereo bool // for red-cyan glasses
	Slab   Slab
	Figure FigureSettings
}

// Degree is the name of the implicit attribute that every drawing has, unless it defines one of that name.
const Degree = "degree"

// Slab clips the picture to the region between two planes perpendicular to Axis. Its zero value clips nothing.
type Slab struct {
	Axis     int
	From, To float64 // fractions of the drawing's extent along the axis
}

// IsEnabled reports whether s clips the picture.
func (s Slab) IsEnabled() bool { return s.From < s.To }

// Camera is a viewpoint on the scene, which is the stretched drawing, centred and scaled to fit the unit sphere.
type Camera struct {
	// degrees anticlockwise about z; at 0 the camera is on the −y side and x increases rightwards
	Azimuth      float64
	Elevation    float64    // degrees above the xy-plane, from −90 to 90
	Zoom         float64    // at 1 the unit sphere just fits; 0 means that the camera is unset
	Target       [3]float64 // the scene point at the centre of the picture
	Orthographic bool
	Roll         float64 // degrees by which the picture is rotated clockwise; at 90 the z axis points right
}

// Style is the name of a colour scheme.
type Style string

// The styles.
const (
	StyleColour    Style = "colour"
	StyleGreyscale Style = "greyscale"
	StyleDark      Style = "dark"
	// StyleInk is black-and-white line art for print.
	StyleInk Style = "ink"
)

// Colouring selects the property that determines the colour of a vertex.
type Colouring string

// The colourings.
const (
	ByTrack Colouring = "track"
	ByLevel Colouring = "level"
)

// DisplayOptions enable the optional parts of a picture.
type DisplayOptions struct {
	Rods, Labels, Bends, Grid, Box, Faces, Guides bool
	Dimensions                                    bool // the lengths of the box's sides
	Legend                                        bool
	// FreeFormBox and FreeFormDimensions replace Box and Dimensions for a drawing that [Drawing.IsFreeForm].
	FreeFormBox, FreeFormDimensions bool
}

// SetBox shows or hides the bounding box of every drawing, free-form or not.
func (o *DisplayOptions) SetBox(show bool) { o.Box, o.FreeFormBox = show, show }

// SetDimensions shows or hides the dimensions of every drawing, free-form or not.
func (o *DisplayOptions) SetDimensions(show bool) { o.Dimensions, o.FreeFormDimensions = show, show }

// IsFreeForm reports whether the bounding box of d is incidental, and therefore hidden by default: d is to scale, and
// has no tracks and no constraint that relates it to the grid.
func (d *Drawing) IsFreeForm() bool {
	return d.ToScale && len(d.Tracks) == 0 && d.Constraints == Constraints{Upward: d.Constraints.Upward}
}

// DefaultView returns the view of a drawing that has none saved. Its camera is unset.
func DefaultView() View {
	return View{
		Style:    StyleColour,
		ColourBy: ByTrack,
		Show:     DisplayOptions{Rods: true, Bends: true, Box: true, Faces: true, Guides: true, Dimensions: true},
	}
}

// FigureSettings configure the content and print size of an exported figure. The zero value is the whole 3D drawing, at
// the default size of the format.
type FigureSettings struct {
	// Width is the width of the printed figure, and FontSize the size of its labels, in points of 1/72 inch; 0 selects
	// the default. Package figure's ParseLength parses them from text such as "8.5cm".
	Width, FontSize float64
	Serif           bool // use a serif font similar to Times
	// Maths typesets labels such as v_1, u_{i+1}, x^2, v' and \alpha as mathematics, in the window too.
	Maths bool
	// AsOnScreen keeps the camera's zoom and target, and crops the figure to the shape of the window's pane, whose
	// width divided by its height is Aspect; 0 means 4:3.
	AsOnScreen bool
	Aspect     float64
	// TrackLayout shows only the 2D track layout, instead of the 3D drawing.
	TrackLayout bool
	// Panels applies to one drawing file, so it is not among the viewer's settings.
	Panels PanelSettings `json:"-"`
}

// namedColours maps names to the colours of the default palette and a few other common ones.
var namedColours = map[string]string{
	"blue": "#0072b2", "orange": "#e69f00", "green": "#009e73", "pink": "#cc79a7", "sky": "#56b4e9",
	"purple": "#4b3aa0", "olive": "#999933", "brown": "#85603f", "yellow": "#f0e442", "red": "#d7301f",
	"black": "#000000", "grey": "#808080", "gray": "#808080", "white": "#ffffff",
}

// ParseColour parses an opaque colour: #rrggbb, #rgb, or a name such as blue.
func ParseColour(text string) (color.NRGBA, error) {
	digits := strings.ToLower(strings.TrimSpace(text))
	if named, ok := namedColours[digits]; ok {
		digits = named
	}
	digits, hasHash := strings.CutPrefix(digits, "#")
	if hasHash && len(digits) == 3 {
		digits = string([]byte{digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]})
	}
	rgb, err := hex.DecodeString(digits)
	if err != nil || len(rgb) != 3 {
		return color.NRGBA{}, fmt.Errorf("%.40q is not a colour: write #rrggbb, or one of %s",
			text, strings.Join(slices.Sorted(maps.Keys(namedColours)), ", "))
	}
	return color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 255}, nil
}
