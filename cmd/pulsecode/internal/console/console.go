// Package console is how the command speaks to its user: progress, summaries and
// warnings on standard error, and the errors that decide the exit status.
package console

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"syscall"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// Stdio is the name of standard input and of standard output.
const Stdio = "-"

// A Console writes progress, summaries and warnings to standard error, from any
// number of goroutines.
type Console struct {
	// Quiet leaves only the warnings and errors.
	Quiet bool

	mutex       sync.Mutex
	total, done int64 // bytes of input; a total of −1 is unknown
	started     time.Time
	bar         *progressbar.ProgressBar
}

// barDelay is how long work must last to get a progress bar.
const barDelay = 300 * time.Millisecond

// IsTerminal reports whether a person sits behind file.
func IsTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func (c *Console) print(line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.bar != nil {
		_ = c.bar.Clear() // it is drawn again with the next progress
	}
	Stderr.Print(line)
}

// Summary prints a line, unless c is quiet.
func (c *Console) Summary(line string) {
	if !c.Quiet {
		c.print(line)
	}
}

// Warn prints a warning about a file.
func (c *Console) Warn(name, warning string) {
	c.print(fmt.Sprintf("pulsecode: %s: warning: %s", name, warning))
}

// Fail prints an error. It keeps quiet about a closed pipe, which only means that its reader has enough.
func (c *Console) Fail(err error) {
	if !errors.Is(err, syscall.EPIPE) {
		c.print("pulsecode: " + err.Error())
	}
}

// StartProgress expects total bytes to be read through Track. Call stop at the end.
func (c *Console) StartProgress(total int64) (stop func()) {
	if !c.Quiet && IsTerminal(os.Stderr) {
		c.total, c.started = total, time.Now()
	}
	return func() {
		if c.bar != nil {
			_ = c.bar.Finish()
		}
	}
}

// Track returns a reader whose reads count as progress.
func (c *Console) Track(r io.Reader) io.Reader {
	if c.started.IsZero() {
		return r
	}
	return io.TeeReader(r, c)
}

// Write counts progress.
func (c *Console) Write(read []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.done += int64(len(read))
	if c.bar == nil && time.Since(c.started) > barDelay {
		c.bar = progressbar.NewOptions64(c.total, progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(), progressbar.OptionSetWidth(30),
			progressbar.OptionSetSpinnerChangeInterval(0))
	}
	if c.bar != nil {
		_ = c.bar.Set64(c.done) // an input that grows runs past the total
	}
	return len(read), nil
}
