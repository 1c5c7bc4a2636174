package main

import (
	"fmt"
	"io"
	"strings"
)

// listResourceFiles returns the header from which grid3d.rc takes the version number.
func listResourceFiles(number string) fileSet {
	components := strings.ReplaceAll(strings.TrimSuffix(number, "-dev"), ".", ",")
	return fileSet{"version.h": func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "#define VERSION_COMPONENTS %s,0\n#define VERSION_TEXT %q\n", components, number)
		return err
	}}
}
