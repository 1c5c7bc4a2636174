// Command webpage writes grid3d.html: the viewer, compiled to WebAssembly, compressed, and embedded in one page with
// its scripts.
package main

import (
	"bytes"
	"embed"
	"encoding/base64"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"text/template"

	"grid3d/internal/atomicfile"
	"grid3d/internal/version"
)

//go:embed page.html *.js
var templateFiles embed.FS

const (
	partSize = 1 << 18 // the page updates its progress bar after each part of this many bytes
	// Blocks are decompressed in parallel, but each additional block lowers the compression ratio.
	blockCount = 4
)

// compressedBlock is an independently compressed chunk of the WebAssembly module.
type compressedBlock struct {
	Parts []string // base64-encoded
	Size  int      // uncompressed, in bytes
}

// templateData is the data of the template page.html.
type templateData struct {
	Runtime              string // Go's wasm_exec.js
	Version              string
	Blocks               []compressedBlock
	Size, CompressedSize int
}

func main() {
	output := flag.String("o", "dist/grid3d.html", "the `file` to write")
	flag.Parse()
	log.SetFlags(0)
	if err := buildPage(*output); err != nil {
		log.Fatal(err)
	}
}

func buildPage(path string) error {
	program, err := compileViewer()
	if err != nil {
		return err
	}
	goRoot, err := runGo("env", "GOROOT")
	if err != nil {
		return err
	}
	runtime, err := os.ReadFile(filepath.Join(goRoot, "lib", "wasm", "wasm_exec.js"))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	data := templateData{Runtime: string(runtime), Version: version.Number, Size: len(program)}
	for chunk := range slices.Chunk(program, len(program)/blockCount+1) {
		compressed, err := compressLZMA(chunk)
		if err != nil {
			return err
		}
		b := compressedBlock{Size: len(chunk)}
		for part := range slices.Chunk(compressed, partSize) {
			b.Parts = append(b.Parts, base64.StdEncoding.EncodeToString(part))
		}
		data.Blocks, data.CompressedSize = append(data.Blocks, b), data.CompressedSize+len(compressed)
	}
	pageTemplate := template.Must(template.ParseFS(templateFiles, "page.html", "*.js"))
	return atomicfile.Write(path, func(w io.Writer) error { return pageTemplate.Execute(w, data) })
}

// compressLZMA returns data as the raw LZMA stream that lzma.js decodes. It runs xz, because no Go library has an
// equally good match finder.
func compressLZMA(data []byte) ([]byte, error) {
	command := exec.Command("xz", "--format=raw", "--lzma1=preset=6,lc=3,lp=0,pb=0", "--stdout")
	command.Stdin, command.Stderr = bytes.NewReader(data), os.Stderr
	compressed, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("compressing the WebAssembly module with xz: %w", err)
	}
	return compressed, nil
}
