package graphalg

// UnionFind is a disjoint-set forest on the elements 0..n−1, in which each entry is the parent of an element. It uses
// path halving, so an operation takes O(log n) amortised time.
type UnionFind []int32

// NewUnionFind returns n singleton sets.
func NewUnionFind(n int) UnionFind {
	sets := make(UnionFind, n)
	for v := range sets {
		sets[v] = int32(v)
	}
	return sets
}

// Find returns the root of the set that contains v.
func (f UnionFind) Find(v int) int {
	for int(f[v]) != v {
		f[v] = f[f[v]]
		v = int(f[v])
	}
	return v
}

// Union merges the sets of u and v under the smaller of their roots, and reports whether they were distinct. If Union
// is the only merge operation used, every root is the minimum element of its set.
func (f UnionFind) Union(u, v int) bool {
	u, v = f.Find(u), f.Find(v)
	f[max(u, v)] = int32(min(u, v))
	return u != v
}

// MergeInto merges the sets of source and target under the root of target.
func (f UnionFind) MergeInto(source, target int) { f[f.Find(source)] = int32(f.Find(target)) }
