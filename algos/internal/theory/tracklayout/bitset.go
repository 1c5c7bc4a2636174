package tracklayout

import (
	"math/bits"

	"grid3d/model"
)

// bitSet is a hierarchical bit set of small integers, with fast predecessor and successor queries. Level 0 has a bit
// for each integer, and each further level a bit for each word of the previous one.
type bitSet [][]uint64

func newBitSet(size int) bitSet {
	s := bitSet{make([]uint64, size/64+1)}
	for size /= 64; size > 0; size /= 64 {
		s = append(s, make([]uint64, size/64+1))
	}
	return s
}

// add inserts i, and reports whether it was absent.
func (s bitSet) add(i int) bool {
	absent := s[0][i/64]>>(i%64)&1 == 0
	for _, level := range s {
		level[i/64] |= 1 << (i % 64)
		i /= 64
	}
	return absent
}

// clearWordsOf zeroes the word that covers i at each level. Calling it for every member empties the set.
func (s bitSet) clearWordsOf(i int) {
	for _, level := range s {
		i /= 64
		level[i] = 0
	}
}

// predecessor returns the maximum member less than i, or model.None.
func (s bitSet) predecessor(i int) int {
	for levelIndex, level := range s {
		if word := level[i>>6] & (1<<(i&63) - 1); word != 0 {
			for i = i&^63 + bits.Len64(word) - 1; levelIndex > 0; levelIndex-- {
				i = i<<6 + bits.Len64(s[levelIndex-1][i]) - 1
			}
			return i
		}
		i >>= 6
	}
	return model.None
}

// successor returns the minimum member greater than i, or model.None.
func (s bitSet) successor(i int) int {
	for levelIndex, level := range s {
		if word := level[i>>6] >> (i & 63) >> 1; word != 0 {
			for i += 1 + bits.TrailingZeros64(word); levelIndex > 0; levelIndex-- {
				i = i<<6 + bits.TrailingZeros64(s[levelIndex-1][i])
			}
			return i
		}
		i >>= 6
	}
	return model.None
}
