package obj

import (
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"image/color"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"

	"grid3d/internal/atomicfile"
	"grid3d/scene/figure/internal/mesh"
	"grid3d/scene/figure/internal/textfmt"
)

// SidecarPaths returns the additional files that Write creates for path.
func SidecarPaths(path string) []string { return []string{materialsPath(path)} }

// materialsPath returns the path of the .mtl file, with a name that is valid in an mtllib statement. Importers split
// that line at spaces, truncate it at #, treat a backslash as a path separator or line continuation, and share no
// quoting syntax. Such characters become underscores, and a checksum of the name is appended, so that "my fig.obj" does
// not overwrite the materials of "my_fig.obj".
func materialsPath(path string) string {
	dir, name := filepath.Split(strings.TrimSuffix(path, filepath.Ext(path)))
	safe := strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.IsControl(r) || strings.ContainsRune(`#\"`, r) {
			return '_'
		}
		return r
	}, name)
	if safe != name {
		safe += fmt.Sprintf("-%04x", uint16(crc32.ChecksumIEEE([]byte(name))))
	}
	return dir + safe + ".mtl"
}

var materialHeader = regexp.MustCompile(`(?m)^newmtl colour_([0-9A-F]{8})$`)

// CheckSidecars rejects path if Write would replace a materials file that is not exactly its own output. The name of
// a material determines its definition, so the expected content is generated again from the names.
func CheckSidecars(path string) error {
	path = materialsPath(path)
	if !atomicfile.IdentifyPath(path).Exists() {
		return nil
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text := strings.ReplaceAll(string(content), "\r\n", "\n")
	var colours []color.NRGBA
	for _, match := range materialHeader.FindAllStringSubmatch(text, -1) {
		c, _ := hex.DecodeString(match[1]) // materialHeader matched eight hexadecimal digits
		colours = append(colours, color.NRGBA{R: c[0], G: c[1], B: c[2], A: c[3]})
	}
	var expected strings.Builder
	if err := writeMaterials(&expected, colours); err != nil || text == expected.String() {
		return err
	}
	return fmt.Errorf("it would overwrite %s, which has materials that grid3d did not write; choose another name", path)
}

func writeMaterials(w io.Writer, colours []color.NRGBA) error {
	for _, c := range colours {
		rgb := mesh.ToLinearRGB(c)
		_, err := fmt.Fprintf(w, "newmtl %s\nKd %s %s %s\nKs 0.4 0.4 0.4\nNs 300\nd %s\nillum 2\n\n",
			mesh.MaterialName(c), textfmt.Decimal(rgb[0], 4), textfmt.Decimal(rgb[1], 4),
			textfmt.Decimal(rgb[2], 4), textfmt.Opacity(c))
		if err != nil {
			return err
		}
	}
	return nil
}
