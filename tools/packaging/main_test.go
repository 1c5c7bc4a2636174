package main

import (
	"bytes"
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"grid3d/internal/version"
	"grid3d/ui/cli"
)

func TestManPagesAndVersionFlagAgree(t *testing.T) {
	var output strings.Builder
	root, want := cli.NewRootCommand(nil), "grid3d "+version.Number
	root.SetOut(&output)
	root.SetArgs([]string{"--version"})
	if err := root.Execute(); err != nil || !strings.HasPrefix(output.String(), want) {
		t.Errorf("--version printed %q, %v; want %q", &output, err, want)
	}
	pages := listManPages(cli.NewRootCommand(nil))
	if pages["man/man1/grid3d.1.gz"] == nil {
		t.Error("the root command has no manual page")
	}
	for name, write := range pages {
		var compressed bytes.Buffer
		if err := write(&compressed); err != nil {
			t.Fatal(err)
		}
		reader, err := gzip.NewReader(&compressed)
		if err != nil {
			t.Fatal(err)
		}
		if page, err := io.ReadAll(reader); err != nil || !bytes.Contains(page, []byte(`"`+want+`"`)) {
			t.Errorf("%s starts with %.100q, %v; want the source %q", name, page, err, want)
		}
	}
}

func TestResourceHeaderHasFourComponents(t *testing.T) {
	for _, number := range []string{"1.20.3", "1.20.3-dev"} {
		var header strings.Builder
		want := "#define VERSION_COMPONENTS 1,20,3,0\n#define VERSION_TEXT \"" + number + "\"\n"
		if err := listResourceFiles(number)["version.h"](&header); err != nil || header.String() != want {
			t.Errorf("version.h = %q, %v; want %q", &header, err, want)
		}
	}
}
