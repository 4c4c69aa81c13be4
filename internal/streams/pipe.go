package streams

import (
	"cmp"
	"io"
	"time"
)

// patience is how long a Pipe waits for input, in all, between two calls of its hooks. It is a variable for the sake of tests.
var patience = 500 * time.Millisecond

// A Pipe reads an input that may be live, such as tcpdump's output. Packets that are held back to be
// put in order would never come out of a live stream in time, so a Pipe reports when it has been kept waiting.
type Pipe struct {
	In io.Reader
	// Flush shows what has been written so far. It is called before each wait.
	Flush func() error

	onWait func() error
	waited time.Duration
	buffer []byte
}

type readResult struct {
	n   int
	err error
}

func (p *Pipe) Read(data []byte) (int, error) {
	if err := p.Flush(); err != nil {
		return 0, err
	}
	if p.onWait == nil {
		return p.In.Read(data)
	}
	// The read may outlive this call if a hook fails, so it has a buffer of its own.
	if len(p.buffer) < len(data) {
		p.buffer = make([]byte, len(data))
	}
	done := make(chan readResult, 1)
	go func(buffer []byte) {
		n, err := p.In.Read(buffer)
		done <- readResult{n, err}
	}(p.buffer[:len(data)])
	for {
		start := time.Now()
		select {
		case result := <-done:
			p.waited += time.Since(start)
			return copy(data, p.buffer[:result.n]), result.err
		case <-time.After(patience - p.waited):
			p.waited = 0
			if err := cmp.Or(p.onWait(), p.Flush()); err != nil {
				p.buffer = nil
				return 0, err
			}
		}
	}
}
