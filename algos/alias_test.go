package algos_test

import (
	"os"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"grid3d/algos"
)

// go doc does not show the fields of an alias, so each alias lists them in its doc comment.
func TestAliasDocsListEveryField(t *testing.T) {
	fieldLine := regexp.MustCompile(`//\t\w+ +(\S+)`)
	for alias, file := range map[reflect.Type]string{
		reflect.TypeFor[algos.Progress](): "options.go",
		reflect.TypeFor[algos.Promise]():  "result.go",
		reflect.TypeFor[algos.Fact]():     "result.go",
		reflect.TypeFor[algos.Range]():    "result.go",
		reflect.TypeFor[algos.Refusal]():  "result.go",
	} {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		comment := regexp.MustCompile(`(//\t.*\n)+type ` + alias.Name() + ` = `).FindString(string(source))
		var got, want []string
		for _, match := range fieldLine.FindAllStringSubmatch(comment, -1) {
			got = append(got, match[1])
		}
		for field := range alias.Fields() {
			want = append(want, field.Type.String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("the comment on %s lists fields of types %v, want %v", alias.Name(), got, want)
		}
	}
}
