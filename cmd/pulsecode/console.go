package main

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

// A console writes progress, summaries and warnings to standard error, from any
// number of goroutines.
type console struct {
	quiet bool

	mutex       sync.Mutex
	total, done int64 // bytes of input; a total of −1 is unknown
	started     time.Time
	bar         *progressbar.ProgressBar
}

// barDelay is how long work must last to get a progress bar.
const barDelay = 300 * time.Millisecond

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func (c *console) print(line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.bar != nil {
		_ = c.bar.Clear() // it is drawn again with the next progress
	}
	fmt.Fprintln(os.Stderr, line)
}

func (c *console) summary(line string) {
	if !c.quiet {
		c.print(line)
	}
}

func (c *console) warn(name, warning string) {
	if warning != "" {
		c.print(fmt.Sprintf("pulsecode: %s: warning: %s", name, warning))
	}
}

// fail keeps quiet about a closed pipe, which only means that its reader has enough.
func (c *console) fail(err error) {
	if !errors.Is(err, syscall.EPIPE) {
		c.print("pulsecode: " + err.Error())
	}
}

// startProgress expects so many bytes to be read through track. Call stop at the end.
func (c *console) startProgress(total int64) (stop func()) {
	if !c.quiet && isTerminal(os.Stderr) {
		c.total, c.started = total, time.Now()
	}
	return func() {
		if c.bar != nil {
			_ = c.bar.Finish()
		}
	}
}

// track returns a reader whose reads count as progress.
func (c *console) track(r io.Reader) io.Reader {
	if c.started.IsZero() {
		return r
	}
	return io.TeeReader(r, c)
}

// Write counts progress.
func (c *console) Write(read []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.done += int64(len(read)); c.bar == nil && time.Since(c.started) > barDelay {
		c.bar = progressbar.NewOptions64(c.total, progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(), progressbar.OptionSetWidth(30),
			progressbar.OptionSetSpinnerChangeInterval(0))
	}
	if c.bar != nil {
		_ = c.bar.Set64(c.done) // an input that grows runs past the total
	}
	return len(read), nil
}
