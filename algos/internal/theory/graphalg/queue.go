package graphalg

import "container/heap"

// queueEntry is a vertex with its priority at the time it was queued.
type queueEntry struct{ vertex, priority, tieBreak int }

// vertexQueue is a binary heap ordered by decreasing priority, then decreasing tieBreak, then increasing vertex. A
// vertex whose priority increases is enqueued again, and the caller skips its stale entries.
type vertexQueue []queueEntry

func (q *vertexQueue) enqueue(v queueEntry) {
	*q = append(*q, v)
	heap.Fix(q, len(*q)-1)
}

func (q *vertexQueue) dequeue() int {
	v := (*q)[0].vertex
	heap.Pop(q)
	return v
}

func (q *vertexQueue) Len() int      { return len(*q) }
func (q *vertexQueue) Swap(i, j int) { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *vertexQueue) Push(v any)    { *q = append(*q, v.(queueEntry)) }

// Pop returns nil, because dequeue has already read the vertex and boxing it would allocate.
func (q *vertexQueue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

func (q *vertexQueue) Less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	if a.priority != b.priority {
		return a.priority > b.priority
	}
	if a.tieBreak != b.tieBreak {
		return a.tieBreak > b.tieBreak
	}
	return a.vertex < b.vertex
}
