// Package obj writes a figure as Wavefront OBJ meshes, with a sidecar .mtl file of materials.
package obj

import (
	"context"
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"slices"
	"strconv"

	"grid3d/internal/atomicfile"
	"grid3d/internal/typeface"
	"grid3d/scene"
	"grid3d/scene/figure/internal/layout"
	"grid3d/scene/figure/internal/mesh"
	"grid3d/scene/figure/internal/textfmt"
)

// Write writes the scene with its axis scaling applied and y up. The materials are written last, so that an earlier
// failure leaves both files unchanged.
func Write(ctx context.Context, w io.Writer, job layout.Job) error {
	s := job.Scene
	fmt.Fprintf(w, "# A drawing by grid3d.\nmtllib %s\n", filepath.Base(materialsPath(job.Path)))
	for _, label := range s.Labels {
		if label.Role != scene.DimensionLabel {
			text := typeface.Sanitise(label.Text.Main + label.Text.Subscript + label.Text.Tail)
			fmt.Fprintf(w, "# label %s at%s\n", text, appendVec(nil, label.Anchors[0], 6))
		}
	}
	var materials []color.NRGBA
	var prev mesh.Solid
	var text []byte
	nextVertex, nextNormal := 1, 1
	err := mesh.ForEachSolid(ctx, s, job.ReportProgress, func(solid mesh.Solid) {
		if solid.Name != prev.Name {
			fmt.Fprintln(w, "o", solid.Name)
		}
		if solid.Name != prev.Name || solid.Colour != prev.Colour {
			fmt.Fprintln(w, "usemtl", mesh.MaterialName(solid.Colour))
		}
		if !slices.Contains(materials, solid.Colour) {
			materials = append(materials, solid.Colour)
		}
		m := solid.Tessellate(mesh.SelectResolution(s))
		text = appendMesh(text[:0], m, nextVertex, nextNormal)
		_, _ = w.Write(text)
		prev, nextVertex, nextNormal = solid, nextVertex+len(m.Vertices), nextNormal+len(m.Normals)
	})
	if err == nil {
		_, err = w.Write(nil) // returns any error that w has recorded
	}
	if err != nil {
		return err
	}
	return atomicfile.Write(materialsPath(job.Path), func(w io.Writer) error { return writeMaterials(w, materials) })
}

func appendVec(text []byte, v scene.Vec, decimals int) []byte {
	v = mesh.ToYUp(v)
	for _, c := range [3]float64{v.X, v.Y, v.Z} {
		text = append(append(text, ' '), textfmt.Decimal(c, decimals)...)
	}
	return text
}

// appendMesh appends m to text. firstVertex and firstNormal are the OBJ indices of its first vertex and normal.
func appendMesh(text []byte, m mesh.Mesh, firstVertex, firstNormal int) []byte {
	for _, vertex := range m.Vertices {
		text = append(appendVec(append(text, 'v'), vertex, 6), '\n')
	}
	for _, normal := range m.Normals {
		text = append(appendVec(append(text, "vn"...), normal, 3), '\n')
	}
	for _, face := range m.Faces {
		text = append(text, 'f')
		for _, i := range face {
			text = strconv.AppendInt(append(text, ' '), int64(firstVertex+i), 10)
			if m.Normals != nil {
				text = strconv.AppendInt(append(text, "//"...), int64(firstNormal+i), 10)
			}
		}
		text = append(text, '\n')
	}
	return text
}
