package fast

// These step from one selection to the next in a few nanoseconds, however long its unranking
// would take. The slots must be ascending, and not the last selection.

// NextColex raises the lowest slot that has room, and moves those below it to the start.
func NextColex(slots []int) {
	i := 0
	for ; i+1 < len(slots) && slots[i]+1 == slots[i+1]; i++ {
		slots[i] = i
	}
	slots[i]++
}

// NextLex raises the highest slot that has room below n, and puts the slots above it right behind it.
func NextLex(slots []int, n int) {
	i := len(slots) - 1
	for slots[i] == n-len(slots)+i {
		i--
	}
	slots[i]++
	for ; i+1 < len(slots); i++ {
		slots[i+1] = slots[i] + 1
	}
}
