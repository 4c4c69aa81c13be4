package output

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// exitSignal plus the number of a signal is the exit status, as shells have it.
const exitSignal = 128

// interrupted holds a signal once one has come. Nothing takes it out.
var interrupted = make(chan os.Signal, 1)

// WatchSignals makes Ctrl-C, a kill or a closed pipe remove the unfinished outputs.
func WatchSignals() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE} {
		// What nohup or a script's & has set to be ignored must stay so.
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
			signal.Notify(interrupted, s)
		}
	}
	go func() {
		s := <-signals
		abandon()
		// A shell ends its loop only if the command dies of the signal itself.
		signal.Reset(s)
		if self, err := os.FindProcess(os.Getpid()); s != syscall.SIGPIPE && err == nil && self.Signal(s) == nil {
			time.Sleep(time.Second)
		}
		number, _ := s.(syscall.Signal)
		os.Exit(exitSignal + int(number))
	}()
}

// WaitIfInterrupted never returns once a signal has come, so that the signal alone decides how the command
// ends. Ctrl-C also ends the program that feeds a pipe, and that early end of the input must not pass for the real one.
func WaitIfInterrupted() {
	// Stop returns only when the signals that the process has received are delivered.
	flush := make(chan os.Signal, 1)
	signal.Notify(flush, syscall.SIGTERM)
	signal.Stop(flush)
	if len(interrupted) > 0 {
		time.Sleep(time.Minute) // the watcher exits long before
	}
}
