package source

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// minCachedRun is the length from which a run of white space is cached.
const minCachedRun = 1 << 12

// spaceRunCache records the long runs of white space in a text. A source shares it with its clones, because format
// detection passes over the same run dozens of times.
type spaceRunCache struct {
	text string
	// endByBlock has the end of the run that covers a whole block of minCachedRun bytes, by the index of the block.
	endByBlock   map[int]int
	scannedBytes int // for tests
}

// SkipSpace advances *offset past white space.
func (b *Buffer) SkipSpace(offset *int) {
	for ; *offset < len(b.Text); *offset++ {
		switch c := b.Text[*offset]; {
		case c >= utf8.RuneSelf:
			*offset = len(b.Text) - len(strings.TrimLeftFunc(b.Text[*offset:], unicode.IsSpace))
			return
		case !isASCIISpace(c):
			return
		case *offset%minCachedRun == 0:
			*offset = b.spaceRuns.findRunEnd(b.Text, *offset) - 1
		}
	}
}

func isASCIISpace(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }

// findRunEnd returns the end of the ASCII white space in text from start, which is the start of a block.
func (c *spaceRunCache) findRunEnd(text string, start int) int {
	if c.text != text { // constant time for the same string
		c.text, c.endByBlock = text, map[int]int{}
	}
	end, isCached := c.endByBlock[start/minCachedRun]
	if isCached {
		return end
	}
	for end = start; end < len(text) && isASCIISpace(text[end]); {
		end++
	}
	c.scannedBytes += end - start
	for block := start / minCachedRun; block < end/minCachedRun; block++ {
		c.endByBlock[block] = end
	}
	return end
}

// SkipBlankLines returns the start of the first line from offset that is not blank, or the length of the text. offset
// is the start of a line, or the end of the previous one.
func (b *Buffer) SkipBlankLines(offset int) int {
	end := min(offset, len(b.Text))
	if b.SkipSpace(&end); end == len(b.Text) {
		return end
	}
	return offset + strings.LastIndexByte(b.Text[offset:end], '\n') + 1
}
