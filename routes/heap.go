package routes

import "cmp"

// minHeap is a binary heap. Unlike container/heap, it does not allocate for each push.
type minHeap[K cmp.Ordered, V any] []heapItem[K, V]

type heapItem[K cmp.Ordered, V any] struct {
	key   K
	value V
}

func (h *minHeap[K, V]) push(key K, value V) {
	items := append(*h, heapItem[K, V]{key, value})
	for i := len(items) - 1; i > 0; {
		parent := (i - 1) / 2
		if items[parent].key <= items[i].key {
			break
		}
		items[parent], items[i] = items[i], items[parent]
		i = parent
	}
	*h = items
}

func (h *minHeap[K, V]) pop() (K, V) {
	items := *h
	top, last := items[0], len(items)-1
	items[0] = items[last]
	items = items[:last]
	for i := 0; ; {
		child := 2*i + 1
		if child+1 < last && items[child+1].key < items[child].key {
			child++
		}
		if child >= last || items[i].key <= items[child].key {
			break
		}
		items[child], items[i] = items[i], items[child]
		i = child
	}
	*h = items
	return top.key, top.value
}
