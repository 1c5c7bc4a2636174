//go:build cgo

package desktop_test

import "testing"

func TestLessonStepsDespiteTextFieldAndShowsComparison(t *testing.T) {
	v := startViewer(t, "gen:cycle:4")
	focusSearch := func() {
		v.PressKeys("ctrl+shift+f")
		v.WaitUntilIdle("the search field", func(s state) bool { return s.Typing })
	}
	focusSearch()
	v.Click("Lesson")
	v.WaitUntilIdle("the lesson", func(s state) bool { return s.Step == 0 })
	v.PressKeys("Right")
	v.WaitUntilIdle("an arrow key's step", func(s state) bool { return s.Step == 1 })
	focusSearch()
	v.PressKeys("Next")
	before := v.WaitUntilIdle("a clicker's step", func(s state) bool { return s.Step == 2 })
	v.Click("Compare")
	v.WaitUntil("the table below the lesson", func(s state) bool {
		return s.Step == 2 && s.ComparisonRows > 0 && s.Controls["scene"].Dy() < before.Controls["scene"].Dy()
	})
}
