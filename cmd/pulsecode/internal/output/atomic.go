package output

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"sync"
	"syscall"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
)

// An atomicFile is written under a temporary name beside its own, until commit.
type atomicFile struct {
	*os.File
	given, path string // its name as the user gave it, and with the links followed
	replace     bool
	existed     bool
	direct      bool // a device, a pipe or a socket, written as it is
}

// open holds the files that are neither committed nor discarded.
var open = struct {
	sync.Mutex
	files map[*atomicFile]bool
}{files: map[*atomicFile]bool{}}

// create starts a file at path, which is not a link. If one is there already, that is an error unless
// replace is set.
func create(given, path string, replace bool) (*atomicFile, error) {
	f := &atomicFile{given: given, path: path, replace: replace}
	old, err := os.Stat(path)
	f.existed = err == nil
	switch {
	case !f.existed:
	case old.IsDir():
		return nil, fmt.Errorf("%s is a folder", path)
	case input.IsStream(old.Mode()):
		f.direct = true
		f.File, err = os.OpenFile(path, os.O_WRONLY, 0)
		return f, err
	case !replace:
		return nil, existsError(given)
	}

	open.Lock()
	defer open.Unlock()
	temporary := Within(folderOf(path), fmt.Sprintf(".pulsecode-%016x.tmp", rand.Uint64()))
	mode := fs.FileMode(0o666)
	if f.existed {
		mode = 0o600 // nobody else may open it before it has the old file's rights
	}
	if f.File, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return nil, f.explain(err)
	}
	if f.existed {
		inherit(f.File, path, old)
	}
	open.files[f] = true
	return f, nil
}

// explain puts the file's own name in place of the temporary one in an error.
func (f *atomicFile) explain(err error) error {
	var failure *fs.PathError
	if errors.As(err, &failure) && filepath.Ext(failure.Path) == ".tmp" && filepath.Dir(failure.Path) == filepath.Dir(f.path) {
		return &fs.PathError{Op: "write", Path: f.path, Err: failure.Err}
	}
	return err
}

// An existsError refuses to replace the file of that name.
type existsError string

func (name existsError) Error() string { return string(name) + " exists; use --force to replace it" }
func (existsError) Unwrap() error      { return fs.ErrExist }

// commit closes some files, and then gives them their names.
func commit(files ...*atomicFile) error {
	WaitIfInterrupted()
	var renamed []*atomicFile
	for _, f := range files {
		var err error
		if !f.direct {
			err = unlessUnsupported(f.Sync())
			renamed = append(renamed, f)
		}
		if err := cmp.Or(err, f.Close()); err != nil {
			return f.explain(err)
		}
	}
	if err := renameAll(renamed); err != nil {
		return err
	}
	for _, f := range renamed {
		if err := syncFolder(folderOf(f.path)); err != nil {
			return err
		}
	}
	return nil
}

// renameAll holds the lock throughout, so that no signal comes between the files. If one fails, it takes
// back those that are new.
func renameAll(files []*atomicFile) error {
	open.Lock()
	defer open.Unlock()
	for i, f := range files {
		err := f.rename()
		f.remove()
		if err == nil {
			continue
		}
		for _, done := range files[:i] {
			if !done.existed {
				_ = os.Remove(done.path) // the first failure is the one to report
			}
		}
		return f.explain(err)
	}
	return nil
}

// unlessUnsupported drops the answer of a file system that cannot sync, as some network and FUSE ones cannot.
func unlessUnsupported(err error) error {
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

func (f *atomicFile) rename() error {
	if !f.replace {
		// A link fails if the name was taken meanwhile. Not every file system has links.
		if err := os.Link(f.Name(), f.path); err == nil {
			return nil
		}
		if _, err := os.Lstat(f.path); err == nil {
			return existsError(f.given)
		}
	}
	return os.Rename(f.Name(), f.path)
}

// discard removes what was written. After commit it does nothing.
func (f *atomicFile) discard() {
	open.Lock()
	defer open.Unlock()
	f.remove()
}

func (f *atomicFile) remove() {
	_ = f.Close() // it may be closed already
	if open.files[f] {
		_ = os.Remove(f.Name()) // a rename has taken it away
		delete(open.files, f)
	}
}

// abandon discards every open file, for a process that is about to exit. All later
// calls into the package block, so that no file appears after it.
func abandon() {
	open.Lock()
	for f := range open.files {
		f.remove()
	}
}
