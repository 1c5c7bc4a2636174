package archive

import (
	"archive/tar"
	"archive/zip"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// Member is a file in an archive.
type Member struct {
	Name        string // its path, sanitised for display
	ReadContent func() (string, error)
}

// IsZip reports whether data starts with the signature of a zip archive, which may be empty.
func IsZip(data string) bool {
	return strings.HasPrefix(data, "PK\x03\x04") || strings.HasPrefix(data, "PK\x05\x06")
}

// IsArchive reports whether data starts with a zip or tar header.
func IsArchive(data string) bool {
	const blockSize, magicOffset = 512, 257
	if IsZip(data) || len(data) < blockSize || !strings.Contains(data[:blockSize], "\x00") {
		return IsZip(data)
	}
	_, err := tar.NewReader(strings.NewReader(data[:blockSize])).Next() // a V7 header has a checksum but no magic
	return err == nil || strings.HasPrefix(data[magicOffset:], "ustar")
}

// ListMembers returns the regular files of a zip or tar archive, in archive order.
func (x *Extractor) ListMembers(archive string) ([]Member, error) {
	if IsZip(archive) {
		return x.listZipMembers(archive)
	}
	return x.listTarMembers(archive)
}

func (x *Extractor) listZipMembers(archive string) (members []Member, err error) {
	r, err := zip.NewReader(strings.NewReader(archive), int64(len(archive)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is extracted to disk
		return nil, wrapCorrupt(errors.New("the zip archive or workbook is corrupt or truncated"))
	}
	const bzip2Method, encryptedFlag = 12, 1
	r.RegisterDecompressor(bzip2Method, func(r io.Reader) io.ReadCloser { return io.NopCloser(bzip2.NewReader(r)) })
	for _, file := range r.File {
		if !file.Mode().IsRegular() {
			continue
		}
		members = append(members, Member{sanitiseName(file.Name), func() (string, error) {
			switch {
			case file.Flags&encryptedFlag != 0:
				return "", wrapCorrupt(errors.New("the file is encrypted"))
			case file.Method != zip.Store && file.Method != zip.Deflate && file.Method != bzip2Method:
				return "", wrapCorrupt(fmt.Errorf("zip compression method %d is not supported; extract the file first",
					file.Method))
			case file.UncompressedSize64 > uint64(max(0, x.RemainingBytes)):
				return "", ErrTooLarge
			}
			return x.readMeasured(func() (io.Reader, error) { return file.Open() })
		}})
	}
	return members, nil
}

func (x *Extractor) listTarMembers(archive string) (members []Member, err error) {
	remaining := strings.NewReader(archive)
	r := tar.NewReader(remaining)
	for end := 0; x.Ctx.Err() == nil; {
		header, err := r.Next()
		if errors.Is(err, io.EOF) {
			// An archive without its final zero block may be truncated at a member boundary.
			if len(archive)-end < 512 {
				return nil, wrapCorrupt(io.ErrUnexpectedEOF)
			}
			return members, nil
		}
		if err != nil && !errors.Is(err, tar.ErrInsecurePath) {
			return nil, wrapCorrupt(err)
		}
		start := len(archive) - remaining.Len()
		end = start
		switch {
		case isSparse(header):
			members = append(members, Member{sanitiseName(header.Name), func() (string, error) {
				return "", wrapCorrupt(errors.New("it is stored as a sparse file; extract it first"))
			}})
		case header.Typeflag != tar.TypeReg:
		case header.Size > int64(remaining.Len()):
			return nil, wrapCorrupt(io.ErrUnexpectedEOF)
		default:
			end += int(header.Size)
			content := archive[start:end]
			members = append(members, Member{sanitiseName(header.Name), func() (string, error) {
				return content, x.CheckPrefix(content[:min(len(content), checkedPrefixSize)])
			}})
		}
	}
	return nil, x.Ctx.Err()
}

func isSparse(header *tar.Header) bool {
	for key := range header.PAXRecords {
		if strings.HasPrefix(key, "GNU.sparse.") {
			return true
		}
	}
	return header.Typeflag == tar.TypeGNUSparse
}

// sanitiseName normalises the separators of name, and replaces control characters and invalid UTF-8 by U+FFFD.
func sanitiseName(name string) string {
	return strings.TrimPrefix(strings.Map(func(r rune) rune {
		switch {
		case r == '\\':
			return '/'
		case unicode.IsControl(r):
			return unicode.ReplacementChar
		}
		return r
	}, name), "./")
}

var (
	// systemFilePattern matches the metadata files of operating systems and version control systems.
	systemFilePattern = regexp.MustCompile(`(?i)(^|/)(__MACOSX/|\.[^./]|~\$|thumbs\.db$|desktop\.ini$)`)
	// auxiliaryFilePattern matches the documentation, images and scripts that are distributed with a graph.
	auxiliaryFilePattern = regexp.MustCompile(`(?i)(^|/)read_?me[^/]*$` +
		`|(^|/)(licen[cs]e|copying|copyright|changelog|manifest|metadata|(md5|sha\d*|check)sums?)(\.txt)?$` +
		`|\.(md|rst|html?|pdf|docx?|rtf|tex|bib|cff|png|jpe?g|gif|svg|eps|mtl|py|ipynb|r|sh|md5|sha\d+)$`)
	// selfContainedPattern matches the extensions of formats that store a whole graph in one file.
	selfContainedPattern = regexp.MustCompile(`(?i)\.(gml|graphml|gexf|net|paj)$`)
)

// FilterMembers drops system files, and splits the other members into those that may contain a graph and the names of
// auxiliary files.
func FilterMembers(members []Member) (kept []Member, skipped []string) {
	members = slices.DeleteFunc(members, func(m Member) bool { return systemFilePattern.MatchString(m.Name) })
	hasPrefix := func(m Member, prefix string) bool { return strings.HasPrefix(path.Base(m.Name), prefix) }
	isKONECT := slices.ContainsFunc(members, func(m Member) bool { return hasPrefix(m, "out.") })
	descriptionFiles := map[string]bool{} // karate.txt describes karate.gml
	for _, m := range members {
		if stem := selfContainedPattern.ReplaceAllString(m.Name, ""); stem != m.Name {
			descriptionFiles[stem+".txt"] = true
		}
	}
	for _, m := range members {
		if auxiliaryFilePattern.MatchString(m.Name) || descriptionFiles[m.Name] ||
			isKONECT && (hasPrefix(m, "meta.") || hasPrefix(m, "ent.")) {
			skipped = append(skipped, m.Name)
		} else {
			kept = append(kept, m)
		}
	}
	return kept, skipped
}
