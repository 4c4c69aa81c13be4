//go:build unix

package output

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestAReplacedFileKeepsItsRights(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out")
	must(t, errors.Join(os.WriteFile(path, nil, 0o600), os.Chmod(path, 0o640)))
	owner := os.Getuid()
	if os.Chown(path, 4321, 4321) == nil {
		owner = 4321
	}
	must(t, Target{Path: path, Force: true}.Write(func(file *os.File) error {
		info, err := file.Stat()
		if stat, _ := info.Sys().(*syscall.Stat_t); info.Mode().Perm() != 0o640 || int(stat.Uid) != owner {
			t.Errorf("it is written as %v of %d", info.Mode(), stat.Uid)
		}
		return err
	}))
}

func TestALinkIsFollowedAndKept(t *testing.T) {
	folder := t.TempDir()
	link, target, loop := filepath.Join(folder, "link"), filepath.Join(folder, "sub", "target"), filepath.Join(folder, "loop")
	must(t, errors.Join(os.Mkdir(filepath.Dir(target), 0o777), os.Symlink("sub/target", link), os.Symlink("loop", loop)))
	if (Target{Path: link}).Write(text("")) == nil || (Target{Path: loop, Force: true}).Write(text("")) == nil || Identity(link) != Identity(target) {
		t.Error("a link to nothing passes for a free name")
	}
	for _, content := range []string{"new", "newer"} {
		must(t, Target{Path: link, Force: true}.Write(text(content)))
		holds(t, target, content)
	}
}

func TestAFileSystemNeedNotSync(t *testing.T) {
	for cause, harmless := range map[syscall.Errno]bool{syscall.EINVAL: true, syscall.EOPNOTSUPP: true, syscall.ENOSYS: true, syscall.EIO: false, syscall.ENOSPC: false} {
		if err := unlessUnsupported(&fs.PathError{Op: "sync", Err: cause}); (err == nil) != harmless {
			t.Errorf("%v gives %v", cause, err)
		}
	}
}
