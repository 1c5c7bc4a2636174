package construct

import "grid3d/model"

// MinVolumeSelector keeps the first candidate of minimum volume. Its zero value has no candidate.
type MinVolumeSelector[T any] struct {
	Best           T
	Size           model.Size
	CandidateCount int
}

// Consider records candidate as s.Best if size is the smallest so far, and reports whether it did.
func (s *MinVolumeSelector[T]) Consider(candidate T, size model.Size) bool {
	s.CandidateCount++
	if s.CandidateCount > 1 && !size.Smaller(s.Size) {
		return false
	}
	s.Best, s.Size = candidate, size
	return true
}
