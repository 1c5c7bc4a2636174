package formats_test

import (
	"os"
	"reflect"
	"regexp"
	"testing"

	"grid3d/formats"
)

// The fields of Options and Document are declared in internal packages, so go doc shows only the list in each type's
// comment.
func TestDocCommentsListEveryField(t *testing.T) {
	fieldLine := regexp.MustCompile(`(?m)^//\t(\w+) +(func\(.*?\)(?: error)?|\S+)`)
	for file, structType := range map[string]reflect.Type{
		"options.go": reflect.TypeFor[formats.Options](), "open.go": reflect.TypeFor[formats.Document](),
	} {
		content, err := os.ReadFile(file)
		requireNoError(t, err)
		got, want := map[string]string{}, map[string]string{}
		for _, match := range fieldLine.FindAllStringSubmatch(string(content), -1) {
			got[match[1]] = match[2]
		}
		for field := range structType.Fields() {
			want[field.Name] = field.Type.String()
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("the comment of %v lists %v, want %v", structType, got, want)
		}
	}
}
