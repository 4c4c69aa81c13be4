package output

import (
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"
)

// exitSignal plus the number of a signal is the exit status, as shells have it.
const exitSignal = 128

// interrupted holds a signal once one has come. Nothing takes it out.
var interrupted = make(chan os.Signal, 1)

// WatchSignals makes Ctrl-C, Ctrl-\, a kill or a closed pipe remove the unfinished outputs.
func WatchSignals() {
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGPIPE, syscall.SIGQUIT, syscall.SIGABRT} {
		// What nohup or a script's & has set to be ignored must stay so.
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
			signal.Notify(interrupted, s)
		}
	}
	go func() {
		s := <-signals
		abandon()
		runCleanUps()
		// A shell ends its loop only if the command dies of the signal itself. Of the other signals, Go
		// would ignore the first, and answer the rest with a dump of its stacks.
		signal.Reset(s)
		fatal := s != syscall.SIGPIPE && s != syscall.SIGQUIT && s != syscall.SIGABRT
		if self, err := os.FindProcess(os.Getpid()); fatal && err == nil {
			if err := self.Signal(s); err == nil {
				time.Sleep(time.Second)
			}
		}
		number, _ := s.(syscall.Signal)
		os.Exit(exitSignal + int(number))
	}()
}

// cleanUps holds the functions that UndoOnSignal was given.
var cleanUps = struct {
	sync.Mutex
	funcs map[*func()]bool
}{funcs: map[*func()]bool{}}

// UndoOnSignal calls do. If that succeeds, a signal calls undo before it ends the command, until forget
// is called. A signal that comes during do waits for it, so that nothing is done and not undone.
func UndoOnSignal(do func() error, undo func()) (forget func(), err error) {
	cleanUps.Lock()
	defer cleanUps.Unlock()
	if err = do(); err == nil {
		cleanUps.funcs[&undo] = true
	}
	return func() {
		cleanUps.Lock()
		defer cleanUps.Unlock()
		delete(cleanUps.funcs, &undo)
	}, err
}

// runCleanUps keeps the lock, so that the command gets no further.
func runCleanUps() {
	cleanUps.Lock()
	for f := range cleanUps.funcs {
		(*f)()
	}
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
