package figuretest

import (
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"grid3d/scene/figure"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/internal/displaylist"
)

// LayOutPage lays out fig as for a PNG.
func LayOutPage(t *testing.T, fig figure.Figure, options figure.Options) *displaylist.DisplayList {
	t.Helper()
	job := layout.Job{Figure: layout.Figure(fig), Options: layout.Options(options)}
	page, err := job.LayOutPage(t.Context(), layout.CropExact)
	if err != nil {
		t.Fatal(err)
	}
	return page
}

// FilterShapes returns the shapes of page that have type T.
func FilterShapes[T displaylist.Shape](page *displaylist.DisplayList) (matches []T) {
	for _, shape := range page.Shapes {
		if shape, ok := shape.(T); ok {
			matches = append(matches, shape)
		}
	}
	return matches
}

// RenderImage rasterises fig.
func RenderImage(t *testing.T, fig figure.Figure, options figure.Options) *image.RGBA {
	t.Helper()
	img, err := figure.Image(t.Context(), fig, options)
	if err != nil {
		t.Fatal(err)
	}
	return img.(*image.RGBA)
}

// SaveTemp saves fig as name in a new temporary directory and returns its path.
func SaveTemp(t testing.TB, name string, fig figure.Figure, options figure.Options) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := figure.Save(t.Context(), path, fig, options); err != nil {
		t.Fatal(err)
	}
	return path
}

// ReadFile returns the content of the file at path.
func ReadFile(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// ReadPNG decodes the PNG file at path.
func ReadPNG(t *testing.T, path string) image.Image {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // read-only
	img, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// MeanDifference returns the mean absolute difference per channel, from 0 to 255, over the bounds of a.
func MeanDifference(a, b image.Image) float64 {
	total, size := 0.0, a.Bounds().Size()
	for y := range size.Y {
		for x := range size.X {
			p, q := color.RGBAModel.Convert(a.At(x, y)).(color.RGBA), color.RGBAModel.Convert(b.At(x, y)).(color.RGBA)
			for _, pair := range [4][2]uint8{{p.R, q.R}, {p.G, q.G}, {p.B, q.B}, {p.A, q.A}} {
				total += float64(max(pair[0], pair[1]) - min(pair[0], pair[1]))
			}
		}
	}
	return total / float64(4*size.X*size.Y)
}

// RunInFileDir runs program in the directory of path and returns its output. It skips the test if program is not
// installed.
func RunInFileDir(t *testing.T, path, program string, arguments ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	command := exec.CommandContext(t.Context(), program, arguments...)
	command.Dir = filepath.Dir(path)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
	return string(output)
}

// SiblingPath returns the path of the file name in the directory of path.
func SiblingPath(path, name string) string { return filepath.Join(filepath.Dir(path), name) }

// RunPDFLaTeX compiles the file at path and returns the path of the PDF.
func RunPDFLaTeX(t *testing.T, path string) string {
	t.Helper()
	if exec.CommandContext(t.Context(), "kpsewhich", "tikz.sty", "lmodern.sty").Run() != nil {
		t.Skip("TikZ or Latin Modern is not installed")
	}
	RunInFileDir(t, path, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", path)
	return strings.TrimSuffix(path, ".tex") + ".pdf"
}

// CheckPDFText checks that pdftotext extracts each of texts from the PDF at path.
func CheckPDFText(t *testing.T, path string, texts ...string) {
	t.Helper()
	got := RunInFileDir(t, path, "pdftotext", "-raw", "-enc", "UTF-8", path, "-")
	for _, text := range texts {
		if !strings.Contains(got, text) {
			t.Errorf("%q is not in %q", text, got)
		}
	}
}
