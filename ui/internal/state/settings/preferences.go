package settings

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"

	"grid3d/internal/atomicfile"
	"grid3d/model"
)

// Preferences are the settings that persist between runs. Unknown keys are ignored, and missing keys keep their
// defaults.
type Preferences struct {
	View             model.View        `json:"view"` // its camera is not used
	Motion           bool              `json:"motion"`
	ShowChart        bool              `json:"show_chart"`
	RecentFiles      []string          `json:"recent"`
	Width            int               `json:"width"`
	Height           int               `json:"height"`
	CollapsedGroups  []string          `json:"folded_groups,omitempty"`
	WelcomeDismissed bool              `json:"welcomed"` // the first start's hint was dismissed
	SiteURL          string            `json:"site,omitempty"`
	Export           ExportPreferences `json:"export,omitzero"`
	// RecentVertexTables maps each of RecentFiles that was read with a table of vertices to the path of that table.
	RecentVertexTables map[string]string `json:"recent_vertex_tables,omitempty"`
}

// ExportPreferences are the fields of the export dialog that persist, but are not saved with a drawing.
type ExportPreferences struct {
	Size        string `json:"size"` // in pixels, such as "1600x1200"; or ""
	Transparent bool   `json:"transparent"`
}

// DefaultPreferences returns the preferences of a first run.
func DefaultPreferences() Preferences {
	return Preferences{View: model.DefaultView(), Motion: true, Width: 1280, Height: 800}
}

func preferencesPath() (string, error) {
	dir, err := os.UserConfigDir()
	return filepath.Join(dir, "grid3d", "settings.json"), err
}

// LoadPreferences reads the user's settings file. It returns the defaults if the file is missing or unreadable.
func LoadPreferences() Preferences {
	path, err := preferencesPath()
	if err != nil {
		return DefaultPreferences()
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return DefaultPreferences()
	}
	return ParsePreferences(data)
}

// ParsePreferences decodes the JSON in data. It returns the defaults if data is invalid.
func ParsePreferences(data []byte) Preferences {
	preferences := DefaultPreferences()
	if json.Unmarshal(data, &preferences) != nil {
		return DefaultPreferences()
	}
	return preferences
}

// Save writes the user's settings.
func (p Preferences) Save() error {
	path, err := preferencesPath()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(p)
	})
}
