package price

// queue is a binary heap of positions. Unlike container/heap, it does not
// allocate for each push.
type queue []entry

type entry struct {
	key float64
	at  int
}

func (q *queue) push(key float64, at int) {
	items := append(*q, entry{})
	i := len(items) - 1
	for ; i > 0 && items[(i-1)/2].key > key; i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i], *q = entry{key, at}, items
}

func (q *queue) pop() (key float64, at int) {
	items := *q
	top, n := items[0], len(items)-1
	last, i := items[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && items[child+1].key < items[child].key {
			child++
		}
		if last.key <= items[child].key {
			break
		}
		items[i], i = items[child], child
	}
	items[i], *q = last, items[:n]
	return top.key, top.at
}
