package task_test

import (
	"slices"
	"testing"

	"grid3d/ui/internal/state/task"
)

func TestValueCountsOnlyActualChanges(t *testing.T) {
	var changes task.ChangeCounter
	value := task.NewValue(&changes, 1)
	value.Set(1)
	value.Set(2)
	value.Modify(func(n *int) { *n *= 1 })
	value.Modify(func(n *int) { *n *= 3 })
	if value.Get() != 6 || changes.Count() != 2 {
		t.Errorf("value = %d, change count = %d; want 6, 2", value.Get(), changes.Count())
	}
}

func TestListCopiesInputAndOutput(t *testing.T) {
	var changes task.ChangeCounter
	list, input := task.NewList[int](&changes), []int{1, 2}
	list.Set(input)
	input[0], list.Get()[1] = 8, 9
	list.Set([]int{1, 2})
	list.Push(3)
	if last := list.Pop(); last != 3 || !slices.Equal(list.Get(), []int{1, 2}) || changes.Count() != 3 {
		t.Errorf("items = %v, popped = %d, change count = %d; want [1 2], 3, 3", list.Get(), last, changes.Count())
	}
}
