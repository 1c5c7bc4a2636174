package main

import (
	"strings"
	"testing"
)

// Package textfmt of scene/figure explains how much a template package would add to the page's size.
func TestViewerImportsNoTemplatePackage(t *testing.T) {
	imports, err := runGo("list", "-f", `{{if and .Module .Module.Main}}{{.Imports}}{{end}}`, "-deps", viewerPackage)
	if err != nil || strings.Contains(imports, "/template") || !strings.Contains(imports, "grid3d/scene") {
		t.Errorf("the viewer's packages import %s: %v", imports, err)
	}
}
