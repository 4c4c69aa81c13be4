package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

func text(content string) func(*os.File) error {
	return func(file *os.File) error {
		_, err := file.WriteString(content)
		return err
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// holds checks the content of a file, and that it is alone in its folder.
func holds(t *testing.T, path, want string) {
	t.Helper()
	entries, _ := os.ReadDir(filepath.Dir(path))
	if got := string(testenv.ReadFile(t, path)); got != want || len(entries) != 1 {
		t.Errorf("it holds %q among %v, want %q", got, entries, want)
	}
}

func TestAFileAppearsOnlyWhenItIsWhole(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, Target{Path: path}.Write(func(file *os.File) error {
		if _, err := os.Stat(path); err == nil {
			t.Error("it is there before it is written")
		}
		return text("old")(file)
	}))
	failure := errors.New("no more input")
	err := Target{Path: path, Force: true}.Write(func(file *os.File) error { return errors.Join(text("half")(file), failure) })
	if !errors.Is(err, failure) {
		t.Error(err)
	}
	holds(t, path, "old")
}

func TestOnlyForceReplaces(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	taken := Target{Path: path}.Write(func(*os.File) error { return os.WriteFile(path, []byte("theirs"), 0o666) })
	for _, err := range []error{taken, Target{Path: path}.Write(text("ours"))} {
		if err == nil || !strings.Contains(err.Error(), "use --force") {
			t.Error(err)
		}
	}
	holds(t, path, "theirs")
	must(t, Target{Path: path, Force: true}.Write(text("ours")))
	holds(t, path, "ours")
}

func TestErrorsNameTheFileAndNotItsTemporary(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "out")
	if err := (Target{Path: path}).Write(text("")); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path+":") {
		t.Error(err)
	}
}

func TestAGuardKnowsAnInputByAnyName(t *testing.T) {
	folder := t.TempDir()
	in, link, twin := filepath.Join(folder, "in"), filepath.Join(folder, "link"), filepath.Join(folder, "twin")
	must(t, errors.Join(os.WriteFile(in, []byte("a"), 0o666), os.WriteFile(twin, []byte("a"), 0o666), os.Link(in, link)))
	if guard := NewGuard(in); guard.Check(in) == nil || guard.Check(link) == nil || guard.Check(twin) != nil {
		t.Error("it protects the wrong files")
	}
	if Identity(folder+"/./new") != Identity(filepath.Join(folder, "new")) || Identity(in) == Identity(twin) {
		t.Error("Identity confuses names")
	}
}
