// Package nauty reads the formats of nauty and plantri: graph6, sparse6 and digraph6, the output of listg and showg,
// planar_code, and plantri's ASCII code. It also reads the sequences of 0/1 matrices that House of Graphs writes.
package nauty
