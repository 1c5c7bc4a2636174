package textfmt

import (
	"strings"
	"testing"
)

func TestExpandTemplateDoesNotExpandValues(t *testing.T) {
	var out strings.Builder
	err := ExpandTemplate(&out, "{{a}} {{b}} {c}", map[string]string{
		"a": "{{b}}", "b": WrapEach("<", []string{"{{a}}", "2"}, ">"),
	})
	if err != nil || out.String() != "{{b}} <{{a}}><2> {c}" {
		t.Errorf("output = %q, error = %v", &out, err)
	}
}
