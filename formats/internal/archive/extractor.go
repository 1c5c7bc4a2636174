// Package archive decompresses files, and extracts archives and .xlsx workbooks, in memory and within the size limits.
package archive

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"

	"github.com/ulikunitz/xz"

	"grid3d/internal/limits"
)

// ErrTooLarge is returned when an input exceeds limits.Bytes.
var ErrTooLarge = fmt.Errorf("uncompressed size is too large: the limit is %d GiB", limits.MaxBytes>>30)

// ErrCorrupt is wrapped by every error from decompressing or extracting invalid data.
var ErrCorrupt = errors.New("extraction failed")

// Extractor applies one size limit to the total extracted from an input, over all its members and layers.
type Extractor struct {
	Ctx            context.Context
	RemainingBytes int64
	// CheckPrefix receives the first checkedPrefixSize bytes of each stream. An error rejects the stream before the
	// rest is read.
	CheckPrefix func(prefix string) error
}

const (
	xzMagic           = "\xfd7zXZ\x00"
	checkedPrefixSize = 1 << 13
)

// findDecompressor returns the decompressor for data, or nil if data is not compressed.
func findDecompressor(data string) func(compressed io.Reader) (io.Reader, error) {
	switch {
	case strings.HasPrefix(data, "\x1f\x8b"):
		return func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }
	case strings.HasPrefix(data, xzMagic):
		return func(r io.Reader) (io.Reader, error) { return xz.NewReader(r) }
	case len(data) >= 10 && data[:3] == "BZh" && (data[4:10] == "1AY&SY" || data[4:10] == "\x17rE8P\x90"):
		return func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }
	}
	return nil
}

// IsCompressed reports whether data starts with a gzip, bzip2 or xz signature.
func IsCompressed(data string) bool { return findDecompressor(data) != nil }

// ReadDecompressedPrefix returns up to maxBytes from the start of r, after decompression if r is gzip or bzip2. xz is
// not decompressed, because checkXZ needs the whole file.
func ReadDecompressedPrefix(r io.Reader, maxBytes int64) ([]byte, error) {
	buffered := bufio.NewReader(r)
	magic, _ := buffered.Peek(10) // a shorter input is not compressed
	r = buffered
	if decompress := findDecompressor(string(magic)); decompress != nil && !strings.HasPrefix(string(magic), xzMagic) {
		var err error
		if r, err = decompress(buffered); err != nil {
			return nil, err
		}
	}
	prefix, err := io.ReadAll(io.LimitReader(r, maxBytes))
	if err != nil {
		return nil, err
	}
	return prefix, nil
}

// Decompress removes one layer of compression.
func (x *Extractor) Decompress(compressed string) (string, error) {
	if strings.HasPrefix(compressed, xzMagic) {
		if err := checkXZ(compressed); err != nil {
			return "", err
		}
	}
	return x.readMeasured(func() (io.Reader, error) {
		return findDecompressor(compressed)(bufio.NewReader(contextReader{x.Ctx, strings.NewReader(compressed)}))
	})
}

// readMeasured reads the stream twice: first to measure it, then to store it. A decompression bomb is therefore
// rejected without being held in memory.
func (x *Extractor) readMeasured(open func() (io.Reader, error)) (string, error) {
	r, err := open()
	if err != nil {
		return "", wrapCorrupt(err)
	}
	size, err := x.copyLimited(io.Discard, corruptionReader{r})
	if err != nil {
		x.RemainingBytes -= size
		return "", err
	}
	r, err = open()
	if err != nil {
		return "", wrapCorrupt(err)
	}
	data, err := x.ReadAll(r, size)
	x.RemainingBytes -= size
	return data, err
}

// ReadAll reads r into a string. expectedSize is a capacity hint, or 0 if the size is unknown.
func (x *Extractor) ReadAll(r io.Reader, expectedSize int64) (string, error) {
	if expectedSize > x.RemainingBytes {
		return "", ErrTooLarge
	}
	var data strings.Builder
	data.Grow(int(expectedSize))
	_, err := x.copyLimited(&data, r)
	return data.String(), err
}

func (x *Extractor) copyLimited(w io.Writer, r io.Reader) (int64, error) {
	r = contextReader{x.Ctx, r}
	var prefix strings.Builder
	size, err := io.Copy(io.MultiWriter(w, &prefix), io.LimitReader(r, checkedPrefixSize))
	if err == nil {
		err = x.CheckPrefix(prefix.String())
	}
	if err != nil {
		return size, err
	}
	var rest int64
	if size == checkedPrefixSize { // otherwise r is at EOF, and reading a terminal again would block
		rest, err = io.Copy(w, io.LimitReader(r, x.RemainingBytes-size+1))
	}
	if size+rest > x.RemainingBytes {
		err = ErrTooLarge
	}
	return size + rest, err
}

type contextReader struct {
	ctx context.Context
	r   io.Reader
}

func (c contextReader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}

// corruptionReader wraps the errors of a decompressor in ErrCorrupt.
type corruptionReader struct{ r io.Reader }

func (c corruptionReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = wrapCorrupt(err)
	}
	return n, err
}

func wrapCorrupt(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("%w: unexpected end of file; it may be truncated", ErrCorrupt)
	}
	return fmt.Errorf("%w: %w", ErrCorrupt, err)
}

// checkXZ rejects two inputs that the xz library accepts: a file truncated between blocks, and a block whose dictionary
// size exceeds limits.Dictionary. Every offset is tested as a block header, so none is missed.
func checkXZ(compressed string) error {
	if !strings.HasSuffix(strings.TrimRight(compressed, "\x00"), "YZ") {
		return wrapCorrupt(io.ErrUnexpectedEOF)
	}
	for offset := range len(compressed) - 1 {
		const filterCountAndReservedBits = 0x3f
		if compressed[offset+1]&filterCountAndReservedBits != 0 {
			continue
		}
		if size := parseDictionarySize(compressed[offset:]); size > limits.MaxDictionaryBytes {
			return fmt.Errorf("xz dictionary size %d MiB exceeds the limit of %d MiB; decompress the file first",
				size>>20, limits.MaxDictionaryBytes>>20)
		}
	}
	return nil
}

// parseDictionarySize returns the dictionary size of the block header at the start of data, or 0 if there is no valid
// header. See "The .xz File Format", sections 3.1 and 5.3.1.
func parseDictionarySize(data string) int64 {
	length := 4 * int(data[0])
	if length == 0 || length+4 > len(data) {
		return 0
	}
	offset := 2
	// two optional sizes, and the filter id
	for _, hasMoreBytes := range []bool{data[1]&0x40 != 0, data[1]&0x80 != 0, true} {
		for hasMoreBytes && offset < length {
			hasMoreBytes = data[offset] >= 0x80
			offset++
		}
	}
	const maxSizeCode = 40
	if offset+2 > length || data[offset] != 1 || data[offset+1] > maxSizeCode {
		return 0
	}
	header := []byte(data[:length+4])
	if crc32.ChecksumIEEE(header[:length]) != binary.LittleEndian.Uint32(header[length:]) {
		return 0
	}
	code := data[offset+1]
	return int64(2|code&1) << (code/2 + 11)
}
