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
)

// An atomicFile is written under a temporary name beside its own, until commit.
type atomicFile struct {
	*os.File
	path    string
	replace bool
	direct  bool // a device or a pipe, written as it is
}

// open holds the files that are neither committed nor discarded.
var open = struct {
	sync.Mutex
	files map[*atomicFile]bool
}{files: map[*atomicFile]bool{}}

// create starts a file at path, which is not a link. If one is there already, that is fs.ErrExist unless
// replace is set. A device or a named pipe is written to directly.
func create(path string, replace bool) (*atomicFile, error) {
	f := &atomicFile{path: path, replace: replace}
	old, err := os.Stat(path)
	switch {
	case err != nil:
		old = nil
	case old.IsDir():
		return nil, fmt.Errorf("%s is a folder", path)
	case !old.Mode().IsRegular():
		f.direct = true
		f.File, err = os.OpenFile(path, os.O_WRONLY, 0)
		return f, err
	case !replace:
		return nil, &fs.PathError{Op: "create", Path: path, Err: fs.ErrExist}
	}

	open.Lock()
	defer open.Unlock()
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".pulsecode-%016x.tmp", rand.Uint64()))
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // nobody else may open it before it has the old file's rights
	}
	if f.File, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
		return nil, f.explain(err)
	}
	if old != nil {
		inherit(f.File, old)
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

// commit closes the file and gives it its name.
func (f *atomicFile) commit() error {
	if f.direct {
		return f.Close()
	}
	err := cmp.Or(unlessUnsupported(f.Sync()), f.Close())
	if err == nil {
		err = f.rename()
	}
	if f.discard(); err != nil {
		return f.explain(err)
	}
	return syncFolder(filepath.Dir(f.path))
}

// unlessUnsupported drops the answer of a file system that cannot sync, as some network and FUSE ones cannot.
func unlessUnsupported(err error) error {
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

func (f *atomicFile) rename() error {
	open.Lock()
	defer open.Unlock()
	if !f.replace {
		// A link fails if the name was taken meanwhile. Not every file system has links.
		if err := os.Link(f.Name(), f.path); err == nil {
			return nil
		}
		if _, err := os.Lstat(f.path); err == nil {
			return &fs.PathError{Op: "create", Path: f.path, Err: fs.ErrExist}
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
