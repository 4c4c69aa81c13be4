package output

import (
	"errors"
	"io"
	"testing"
)

func TestASignalUndoesWhatIsBeingDone(t *testing.T) {
	var undone string
	register := func(name string, do func() error) (forget func(), err error) {
		return UndoOnSignal(do, func() { undone += name })
	}
	forget, _ := register("forgotten", func() error { return nil })
	forget()
	if _, err := register("failed", func() error { return io.EOF }); !errors.Is(err, io.EOF) {
		t.Errorf("a failure gives %v", err)
	}

	cleaned := make(chan struct{})
	forget, _ = register("under way", func() error {
		if cleanUps.TryLock() {
			cleanUps.Unlock()
			t.Error("a signal would not wait")
		}
		go func() {
			runCleanUps()
			close(cleaned)
		}()
		return nil
	})
	<-cleaned
	cleanUps.Unlock() // the command would end here
	forget()
	if undone != "under way" {
		t.Errorf("it undoes %q", undone)
	}
}
