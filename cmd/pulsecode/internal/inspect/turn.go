package inspect

import (
	"bytes"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
)

// A turn is one file's right to print. Until the files before it are done, its output and its messages
// wait in a queue. The zero turn never comes.
type turn struct {
	// ready is closed when the turn comes, and done is the next turn's ready.
	ready, done chan struct{}
	queue       []func()
	queuedBytes int
}

// maxQueuedBytes is how much output a file may hold back. Then its work waits too.
const maxQueuedBytes = 16 << 20

func newTurns(count int) []*turn {
	turns, ready := make([]*turn, count), make(chan struct{})
	close(ready)
	for i := range turns {
		turns[i] = &turn{ready: ready, done: make(chan struct{})}
		ready = turns[i].done
	}
	return turns
}

// hasCome reports whether the turn has come, and if so prints the queue.
func (t *turn) hasCome() bool {
	select {
	case <-t.ready:
	default:
		return false
	}
	for _, f := range t.queue {
		f()
	}
	t.queue = nil
	return true
}

// do calls f now or, if the turn has not come, later.
func (t *turn) do(f func()) {
	if t.hasCome() {
		f()
	} else {
		t.queue = append(t.queue, f)
	}
}

// Write writes to standard output.
func (t *turn) Write(text []byte) (int, error) {
	if t.queuedBytes > maxQueuedBytes {
		<-t.ready
	}
	if t.hasCome() {
		return console.Stdout.Write(text)
	}
	kept := bytes.Clone(text)
	t.queuedBytes += len(kept)
	t.queue = append(t.queue, func() { _, _ = console.Stdout.Write(kept) }) // it remembers a failure
	return len(text), nil
}

// finish waits for the turn, prints the queue, and passes the turn on.
func (t *turn) finish() {
	<-t.ready
	t.hasCome()
	close(t.done)
}
