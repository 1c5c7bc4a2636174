// Package growth holds BenchmarkAnyShape, which measures every operation on every shape of graph at two sizes: the
// growth of its time and memory, its overrun of a budget, and its longest interval between cancellation checks. It
// runs on Linux only. docs/benchmarks.md has the method and the results.
package growth
