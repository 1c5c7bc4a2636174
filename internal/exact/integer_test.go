package exact

import "testing"

func TestPrimeAtLeast(t *testing.T) {
	for n, want := range map[int]int{-3: 2, 0: 2, 2: 2, 3: 3, 4: 5, 24: 29, 561: 563, 1_000_000: 1_000_003} {
		if got := PrimeAtLeast(n); got != want {
			t.Errorf("PrimeAtLeast(%d) = %d, want %d", n, got, want)
		}
	}
}
