package console

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestAStreamRemembersAFailure(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "out"))
	if err != nil {
		t.Fatal(err)
	}
	s := &Stream{file: file}
	s.Print("written")
	if errors.Join(s.Err(), file.Close()) != nil {
		t.Fatal(s.Err())
	}
	s.Print("lost")
	if !errors.Is(s.Err(), os.ErrClosed) {
		t.Error(s.Err())
	}
}

func TestPrintableKeepsOnlyText(t *testing.T) {
	if got := Printable("ça va\xe9\x01\n"); got != "ça va\uFFFD\uFFFD\uFFFD" {
		t.Errorf("%q", got)
	}
}
