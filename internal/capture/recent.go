package capture

import "iter"

// A recent is a map that forgets its oldest entries, so that no capture can fill the memory.
// It holds at least the last limit entries that were put, and at most twice as many.
type recent[K comparable, V media | []Packet | *datagram | *tcpFlow] struct {
	limit        int
	newer, older map[K]V
}

func (r *recent[K, V]) get(key K) (V, bool) {
	value, ok := r.newer[key]
	if !ok {
		value, ok = r.older[key]
	}
	return value, ok
}

func (r *recent[K, V]) put(key K, value V) {
	if r.newer == nil || len(r.newer) >= r.limit {
		r.older, r.newer = r.newer, map[K]V{}
	}
	delete(r.older, key)
	r.newer[key] = value
}

func (r *recent[K, V]) remove(key K) {
	delete(r.newer, key)
	delete(r.older, key)
}

func (r *recent[K, V]) all() iter.Seq2[K, V] {
	return func(yield func(K, V) bool) {
		for _, entries := range []map[K]V{r.older, r.newer} {
			for key, value := range entries {
				if !yield(key, value) {
					return
				}
			}
		}
	}
}
