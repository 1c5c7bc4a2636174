package model

import "slices"

// MaxPanels is the maximum number of drawings in one figure: one for each letter from (a) to (z).
const MaxPanels = 26

// NoCaption is the element of PanelSettings.Captions that omits a caption.
const NoCaption = "none"

// PanelSettings configure a figure of several drawings. Its lists are arrays, so that a View is comparable.
type PanelSettings struct {
	// Beside holds the paths of the drawings after the first, relative to the directory of the first's file. The list
	// ends at the first "".
	Beside [MaxPanels - 1]string
	// Captions is indexed by panel. "" selects the default caption.
	Captions [MaxPanels]string
	Columns  int  // the number of panels in a row; 0 selects the default
	Fit      bool // scale each panel separately, instead of sharing one grid unit on each axis
	// MatchColours gives each vertex the colour that the vertex with its id has in the first panel.
	MatchColours bool
}

// BesidePaths returns the paths in s.Beside.
func (s PanelSettings) BesidePaths() []string {
	if count := slices.Index(s.Beside[:], ""); count >= 0 {
		return s.Beside[:count]
	}
	return s.Beside[:]
}

// SetBesidePaths replaces s.Beside with paths, of which it keeps at most MaxPanels - 1.
func (s *PanelSettings) SetBesidePaths(paths ...string) {
	clear(s.Beside[copy(s.Beside[:], paths):])
}
