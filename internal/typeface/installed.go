package typeface

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"sync"
	"unicode"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/font/opentype/tables"
	"github.com/go-text/typesetting/fontscan"
)

const windowsSansFamilies = `arial|segoeui|msyh|msjh|malgun|yugoth|nirmala`

// Patterns that classify a font by its file name.
var (
	extensionPattern = regexp.MustCompile(`(?i)\.([ot]t[fc]|dfont|woff)$`)
	sansPattern      = regexp.MustCompile(`(?i)sans|gothic|hei|helvetica|pingfang|segoe|` + windowsSansFamilies)
	stylePattern     = regexp.MustCompile(`(?i)bold|italic|oblique|light|thin|black|medium|condensed|mono|lastresort`)
	// Windows abbreviates the style: arialbd.ttf, segoeuiz.ttf, YuGothL.ttc.
	windowsStylePattern = regexp.MustCompile(`(?i)^(` + windowsSansFamilies + `)[bdilmnsz]{1,3}\.`)
)

// installedFile is a file in a font directory. It is read only when the files before it lack a character.
type installedFile struct {
	path  string
	fonts func() []installedFont // empty if the file is unreadable or not a font
}

// installedFont is one font of an installedFile.
type installedFont struct {
	cmap font.Cmap
	load func() (*font.Font, error)
}

// installedFiles returns the system's font files in a deterministic order, regular sans-serif ones first. The first
// call lists them, which is when an embedded font first lacks a character. It does not use fontscan's index, which is
// empty if any file is unreadable or the cache is unwritable.
var installedFiles = sync.OnceValue(func() (files []installedFile) {
	if runtime.GOOS == "js" { // a browser exposes no font files
		return nil
	}
	var paths []string
	dirs, _ := fontscan.DefaultFontDirectories(log.New(io.Discard, "", 0))
	for _, dir := range dirs {
		// The trailing separator follows a symbolic link at dir.
		_ = filepath.WalkDir(dir+string(filepath.Separator), func(path string, _ fs.DirEntry, _ error) error {
			if extensionPattern.MatchString(path) {
				paths = append(paths, path)
			}
			return nil // an unreadable entry is skipped
		})
	}
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		files = append(files, installedFile{path, sync.OnceValue(func() []installedFont { return readFonts(path) })})
	}
	slices.SortStableFunc(files, func(a, b installedFile) int {
		return cmp.Compare(stylePenalty(a.path), stylePenalty(b.path))
	})
	return files
})

// stylePenalty estimates from the file name in path how much a font differs from Go Regular: 1 if it is not sans-serif,
// plus 2 if it is not the regular style.
func stylePenalty(path string) (penalty int) {
	name := filepath.Base(path)
	if !sansPattern.MatchString(name) {
		penalty++
	}
	if stylePattern.MatchString(name) || windowsStylePattern.MatchString(name) {
		penalty += 2
	}
	return penalty
}

// findFonts returns the fonts of f that map r to a glyph, with or without an outline.
func (f installedFile) findFonts(r rune) (fonts []installedFont) {
	for _, candidate := range f.fonts() {
		if index, ok := candidate.cmap.Lookup(r); ok && index != 0 {
			fonts = append(fonts, candidate)
		}
	}
	return fonts
}

// findGlyph returns the glyph for r, or nil if no font of f has an outline for r.
func (f installedFile) findGlyph(r rune) *glyph {
	for _, candidate := range f.findFonts(r) {
		if loaded, err := candidate.load(); err == nil {
			// A font of layered colour glyphs has empty outlines.
			if g := loadNominalGlyph(loaded, r); g != nil && (len(g.contours) > 0 || !unicode.IsSymbol(r)) {
				return g
			}
		}
	}
	return nil
}

// readFonts reads the character maps of the fonts in the file at path, and skips any that is invalid.
func readFonts(path string) (fonts []installedFont) {
	_ = withLoaders(path, func(loaders []*opentype.Loader) error {
		for i, loader := range loaders {
			raw, _ := loader.RawTable(opentype.MustNewTag("cmap"))
			table, _, parseErr := tables.ParseCmap(raw)
			if cmap, _, err := font.ProcessCmap(table, tables.FPNone); parseErr == nil && err == nil {
				load := sync.OnceValues(func() (*font.Font, error) { return loadFont(path, i) })
				fonts = append(fonts, installedFont{cmap, load})
			}
		}
		return nil
	})
	return fonts
}

// loadFont parses the font at index in the file at path. It does not use x/image's sfnt, which rejects fonts with
// unaligned tables, such as WenQuanYi Micro Hei.
func loadFont(path string, index int) (loaded *font.Font, err error) {
	err = withLoaders(path, func(loaders []*opentype.Loader) (err error) {
		if index >= len(loaders) {
			return fmt.Errorf("font index %d is out of range in %s", index, path)
		}
		loaded, err = font.NewFont(loaders[index])
		return err
	})
	return loaded, err
}

// withLoaders calls read with a loader for each font in the file at path, while that is open.
func withLoaders(path string, read func([]*opentype.Loader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // read-only
	loaders, err := opentype.NewLoaders(file)
	if err != nil {
		return err
	}
	return read(loaders)
}
