package batch

import (
	"path/filepath"
	"slices"
	"testing"
)

func TestEachInputGetsAnOutputOfItsOwn(t *testing.T) {
	folder, c := t.TempDir(), Conversion{From: []string{".wav"}, To: ".pulse"}
	beside, err := new(Batch).plan([]string{"a.WAV", "b.take2"}, c)
	if err != nil || !slices.Equal(beside, []job{{"a.WAV", "a.pulse", nil}, {"b.take2", "b.take2.pulse", nil}}) {
		t.Errorf("%v, %v", beside, err)
	}
	into, err := (&Batch{Output: folder}).plan([]string{"x/a.wav", "y/a.wav"}, c)
	if err != nil || into[0] != (job{"x/a.wav", filepath.Join(folder, "a.pulse"), nil}) || into[1].err == nil {
		t.Errorf("%v, %v", into, err)
	}
	if _, err := (&Batch{Output: "one.pulse"}).plan([]string{"a.wav", "b.wav"}, c); err == nil {
		t.Error("two inputs share an output")
	}
}
