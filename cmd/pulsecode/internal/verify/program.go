package verify

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"time"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
)

// A Program is someone's implementation. It is started without a shell.
type Program struct {
	// Command is its path and its arguments.
	Command []string
	// Patience is how long it may go without reading or answering.
	Patience time.Duration
}

// errTooMuch ends the reading of a program's output.
var errTooMuch = errors.New("it says too much")

// A listener reads a program's output. It calls heard after each answer, and returns an error
// to have the program ended.
type listener func(output io.Reader, heard func()) error

// converse runs the program on some lines of input. It returns an error unless the program read some of them,
// satisfied the listener, and ended by itself with the status 0. Its standard error is ours.
func (p Program) converse(lines []string, listen listener) error {
	r, err := p.start()
	if err != nil {
		return err
	}
	defer r.close()
	progress, listened, exited := make(chan struct{}, 1), make(chan error, 1), make(chan error, 1)
	note := func() {
		select {
		case progress <- struct{}{}:
		default:
		}
	}
	// Writing and reading go on side by side, so the program may read all first, or answer as it goes.
	go r.feed(lines, note)
	go func() { listened <- listen(r.stdout, note) }()
	go func() { exited <- r.command.Wait() }()

	var hung, unheard, failed error
	stop := func() {
		kill(r.command)
		_ = r.stdout.Close() // in case something that it started has escaped
	}
	for timer := time.NewTimer(p.Patience); listened != nil || exited != nil; {
		select {
		case <-progress:
			timer.Reset(p.Patience)
		case <-timer.C:
			hung = fmt.Errorf("it hangs: it neither read, answered nor ended for %v, and was ended (--timeout allows more)", p.Patience)
			stop()
		case unheard = <-listened:
			listened = nil
			if unheard != nil {
				stop()
			}
		case failed = <-exited:
			exited = nil
			kill(r.command) // what it left running may hold its output open
		}
	}
	length := len(lines) // of their line ends
	for _, line := range lines {
		length += len(line)
	}
	return verdict(length > len(lines) && r.unread() == length, hung, unheard, failed)
}

// verdict names the first cause of a failure, if there is any.
func verdict(neverRead bool, hung, unheard, failed error) error {
	var cause error
	switch {
	case hung != nil:
		cause = hung
	case unheard != nil:
		cause = unheard
	case failed != nil:
		cause = fmt.Errorf("it failed: %w", failed)
	case neverRead:
		return errors.New("it never read its input")
	}
	if cause != nil && neverRead {
		return fmt.Errorf("%w; it never read its input", cause)
	}
	return cause
}

// A running is a program with its pipes.
type running struct {
	command *exec.Cmd
	forget  func()
	// We keep the program's end of its input too, to count what it leaves there.
	stdin, itsStdin, stdout *os.File
}

func (p Program) start() (r *running, err error) {
	r = &running{command: exec.Command(p.Command[0], p.Command[1:]...), forget: func() {}}
	var itsStdout *os.File
	r.itsStdin, r.stdin, err = os.Pipe()
	if err == nil {
		r.stdout, itsStdout, err = os.Pipe()
	}
	if err == nil {
		r.command.Stdin, r.command.Stdout, r.command.Stderr = r.itsStdin, itsStdout, os.Stderr
		separate(r.command)
		r.forget, err = output.UndoOnSignal(r.command.Start, func() { kill(r.command) })
		_ = itsStdout.Close() // the program has its own
	}
	if err != nil {
		r.close()
		return nil, fmt.Errorf("it cannot be started: %w", err)
	}
	return r, nil
}

// feed writes the lines in pieces, each of which is progress.
func (r *running) feed(lines []string, note func()) {
	const piece = 4096
	out := bufio.NewWriterSize(r.stdin, piece)
	for _, line := range lines {
		for part := range slices.Chunk([]byte(line+"\n"), piece) {
			if _, err := out.Write(part); err == nil {
				note()
			}
		}
	}
	_ = out.Flush() // a program that has stopped reading is judged by its answers
	_ = r.stdin.Close()
}

// unread returns the bytes of input that a program which has ended did not take.
func (r *running) unread() int {
	n, _ := io.Copy(io.Discard, r.itsStdin)
	return int(n)
}

func (r *running) close() {
	r.forget()
	for _, file := range []*os.File{r.stdin, r.itsStdin, r.stdout} {
		_ = file.Close() // some are closed already, or nil
	}
}
