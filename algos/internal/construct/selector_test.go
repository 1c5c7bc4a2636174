package construct

import (
	"testing"

	"grid3d/model"
)

func TestMinVolumeSelectorKeepsFirstMinimum(t *testing.T) {
	var s MinVolumeSelector[string]
	s.Consider("large", NewSize(3, 3, 3))
	s.Consider("first", NewSize(2, 0, 6))
	s.Consider("second", NewSize(3, 2, 2))
	if s.Best != "first" || s.Size != (model.Size{2, 1, 6}) || s.CandidateCount != 3 {
		t.Errorf("%+v", s)
	}
}
