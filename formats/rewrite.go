package formats

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"grid3d/formats/internal/archive"
	"grid3d/formats/internal/drawing"
	"grid3d/formats/internal/gml"
	"grid3d/formats/internal/graphml"
	"grid3d/internal/atomicfile"
	"grid3d/model"
)

// CheckRewrite returns the reason why [RewriteDrawing] would refuse the file at path, or nil. It accepts a drawing
// file named .json, and a .graphml or .gml file exactly as grid3d wrote it.
func CheckRewrite(ctx context.Context, path string, opts Options) error {
	_, _, err := loadForRewrite(ctx, path, opts)
	return err
}

// RewriteDrawing replaces the drawing in the file at path by d, a modified copy with the same vertices and edges.
// Unlike [SaveDrawing] it keeps everything else in the file, including unknown keys. If it cannot, it returns an error
// and leaves the file unchanged. opts says how to read the file.
func RewriteDrawing(ctx context.Context, path string, d *model.Drawing, opts Options) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		original, base, err := loadForRewrite(ctx, path, opts)
		if err != nil {
			return err
		}
		text, err := encodeDrawing(path, d)
		if err == nil && original != base {
			text, err = mergeDrawing(ctx, path, original, base, text)
		}
		if err == nil {
			_, err = io.WriteString(w, text)
		}
		return err
	})
}

// loadForRewrite returns the text of the file at path, and the text that SaveDrawing would write for its drawing.
// original equals base if the two differ only in how a release encoded the drawing.
func loadForRewrite(ctx context.Context, path string, opts Options) (original, base string, err error) {
	extension := strings.ToLower(filepath.Ext(path))
	if findWriter(path) == nil || extension == ".tracks" {
		return "", "", errors.New("only a .json, .graphml or .gml drawing can be rewritten in place")
	}
	if opts.VerticesPath != "" {
		return "", "", errors.New("a table of vertices (--vertices) changes its vertices")
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return "", "", err
	}
	raw := string(content)
	if archive.IsCompressed(raw) || archive.IsArchive(raw) {
		return "", "", errors.New("it is compressed or an archive")
	}
	opts.OnProgress = nil
	s, err := readSource(ctx, strings.NewReader(raw), path, opts)
	if err != nil {
		return "", "", err
	}
	doc, err := readDocument(s)
	switch {
	case err != nil:
		return "", "", err
	case doc.Drawing == nil:
		return "", "", errors.New("it is not a grid3d drawing")
	case len(doc.Doubts) > 0:
		return "", "", errors.New(doc.Doubts[0])
	}
	base, err = encodeDrawing(path, doc.Drawing)
	switch {
	case err != nil || s.Text == base || doc.Format == "drawing" && extension == ".json":
		return s.Text, base, err
	case extension == ".graphml" && graphml.IsReleasedOutput(s.Text, doc.Drawing),
		extension == ".gml" && gml.IsReleasedOutput(s.Text, doc.Drawing):
		return base, base, nil
	}
	return "", "", fmt.Errorf("it has content that grid3d does not write to a %s file", extension)
}

func encodeDrawing(path string, d *model.Drawing) (string, error) {
	var text strings.Builder
	err := findWriter(path)(&text, d)
	return text.String(), err
}

// mergeDrawing calls drawing.Merge, and checks that the result reads back as updated. It does not if a key that was
// ignored takes effect after the modification.
func mergeDrawing(ctx context.Context, path, original, base, updated string) (string, error) {
	merged, err := drawing.Merge(ctx, original, base, updated)
	if err != nil {
		return "", err
	}
	doc, err := Read(strings.NewReader(merged), path, Options{Format: "drawing"})
	if err != nil {
		return "", err
	}
	if text, err := encodeDrawing(path, doc.Drawing); err != nil || text != updated {
		return "", errors.New("the modified drawing conflicts with other keys in the file")
	}
	return merged, nil
}
