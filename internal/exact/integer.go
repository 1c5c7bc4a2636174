package exact

import (
	"math/big"
	"math/bits"
)

// int128 is a signed 128-bit integer. It holds a sum of a few products of two coordinate differences.
type int128 struct {
	high int64
	low  uint64
}

func multiply(a, b int64) int128 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	return int128{int64(high) - a>>63&b - b>>63&a, low}
}

func (x int128) sub(y int128) int128 {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	return int128{x.high - y.high - int64(borrow), low}
}

func (x int128) sign() int {
	if x == (int128{}) {
		return 0
	}
	return int(x.high>>63 | 1)
}

func (x int128) toFloat() float64 {
	// Interpreting the low word as signed avoids cancellation between the two terms.
	return float64(x.high+int64(x.low>>63))*0x1p64 + float64(int64(x.low))
}

func (x int128) toBigInt() *big.Int {
	if x.high == int64(x.low)>>63 {
		return big.NewInt(int64(x.low))
	}
	high := big.NewInt(x.high)
	return high.Add(high.Lsh(high, 64), new(big.Int).SetUint64(x.low))
}

// int192 is a 192-bit integer in two's complement, least significant word first. It holds a sum of a few products of
// three coordinate differences.
type int192 [3]uint64

func (s *int192) addProduct(x int128, c int64) {
	if c < 0 {
		x, c = int128{}.sub(x), -c
	}
	middle, low := bits.Mul64(x.low, uint64(c))
	upper := multiply(x.high, c)
	middle, carry := bits.Add64(middle, upper.low, 0)
	s[2] += uint64(upper.high) + carry
	s[0], carry = bits.Add64(s[0], low, 0)
	s[1], carry = bits.Add64(s[1], middle, carry)
	s[2] += carry
}

func (s *int192) isNegative() bool { return int64(s[2]) < 0 }

// absFloat returns |s|, rounded to a float64.
func (s *int192) absFloat() float64 {
	signMask := uint64(int64(s[2]) >> 63)
	return float64(signMask&1) + float64(s[0]^signMask) + float64(s[1]^signMask)*0x1p64 + float64(s[2]^signMask)*0x1p128
}

// GCD returns the non-negative greatest common divisor of a and b. GCD(0, 0) is 0.
func GCD[N int | int64](a, b N) N {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// PrimeAtLeast returns the smallest prime p ≥ n. By Bertrand's postulate it is at most 2n, for n ≥ 1.
func PrimeAtLeast(n int) int {
	p := max(n, 2)
	for !big.NewInt(int64(p)).ProbablyPrime(0) { // exact below 2^64
		p++
	}
	return p
}
