package console

import (
	"os"
	"sync/atomic"
)

// Stdout and Stderr are for text. They remember a failure to write, so that no print needs its own check.
var (
	Stdout = &Stream{file: os.Stdout}
	Stderr = &Stream{file: os.Stderr}
)

// A Stream is standard output or standard error.
type Stream struct {
	file *os.File
	err  atomic.Pointer[error]
}

// Write writes to the stream.
func (s *Stream) Write(text []byte) (int, error) {
	n, err := s.file.Write(text)
	if err != nil {
		s.err.CompareAndSwap(nil, &err)
	}
	return n, err
}

// Print writes a line.
func (s *Stream) Print(line string) { _, _ = s.Write([]byte(line + "\n")) }

// Err returns the first failure to write, if there was one.
func (s *Stream) Err() error {
	if err := s.err.Load(); err != nil {
		return *err
	}
	return nil
}
