package automaton

// A queue is a binary heap whose first entry has the earliest place. Package
// container/heap would allocate for every entry.
type queue []entry

type entry struct {
	place
	value int64
}

func (q *queue) push(e entry) {
	*q = append(*q, e)
	heap, i := *q, len(*q)-1
	for ; i > 0 && e.before(heap[(i-1)/2].place); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = e
}

func (q *queue) pop() entry {
	heap := *q
	first, last := heap[0], heap[len(heap)-1]
	*q = heap[:len(heap)-1]
	i := 0
	for child := 1; child < len(*q); child = 2*i + 1 {
		if heap[child+1].before(heap[child].place) {
			child++
		}
		if !heap[child].before(last.place) {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = last
	return first
}
