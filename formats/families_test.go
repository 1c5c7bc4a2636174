package formats_test

import (
	"strings"
	"testing"

	"grid3d/formats"
	"grid3d/internal/gen"
)

func TestFamiliesListsEveryGenerator(t *testing.T) {
	families := formats.Families()
	if formats.FamilyPrefix != gen.Prefix || len(families) != len(gen.Families()) {
		t.Fatalf("%d families under %q differ from the generators in package gen", len(families), formats.FamilyPrefix)
	}
	for _, f := range families {
		if f.Name == "" || f.Description == "" || !strings.HasPrefix(f.Syntax, formats.FamilyPrefix+f.Name) {
			t.Errorf("%+v is incomplete", f)
		}
	}
}
