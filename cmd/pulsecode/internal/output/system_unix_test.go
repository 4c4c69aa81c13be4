//go:build unix

package output

import (
	"errors"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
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

func TestNobodyGainsAccess(t *testing.T) {
	for _, c := range []struct {
		mode, want         fs.FileMode
		sameGroup, sameACL bool
	}{{0o664, 0o664, true, true}, {0o664, 0o644, false, true}, {0o604, 0o600, false, true}, {0o764, 0o700, true, false}} {
		if got := inheritedMode(c.mode, c.sameGroup, c.sameACL); got != c.want {
			t.Errorf("%+v gives %v", c, got)
		}
	}
}

func TestAReplacedFileKeepsItsAccessControlList(t *testing.T) {
	testenv.Program(t, "setfacl")
	folder := t.TempDir()
	listed, plain := filepath.Join(folder, "listed"), filepath.Join(folder, "plain")
	must(t, errors.Join(os.WriteFile(listed, nil, 0o600), os.WriteFile(plain, nil, 0o640)))
	if said, err := exec.Command("setfacl", "-m", "u:4321:rw", listed).CombinedOutput(); err != nil {
		t.Skipf("this file system has no such lists: %s", said)
	}
	testenv.Run(t, "setfacl", "-d", "-m", "u:1234:rw", folder) // a new file would get this
	for _, path := range []string{listed, plain} {
		before := string(testenv.Run(t, "getfacl", "-pn", path))
		must(t, Target{Path: path, Force: true}.Write(text("new")))
		if after := string(testenv.Run(t, "getfacl", "-pn", path)); after != before {
			t.Errorf("before:\n%safter:\n%s", before, after)
		}
	}
}

func TestUpFromALinkIsUpFromItsTarget(t *testing.T) {
	folder := t.TempDir()
	must(t, errors.Join(os.MkdirAll(filepath.Join(folder, "far", "deep"), 0o777), os.Symlink("far/deep", filepath.Join(folder, "link"))))
	must(t, Target{Path: Within(folder+"/link/../", "one")}.Write(text("1")))
	must(t, Target{Path: folder + "/link/.."}.WriteSet(map[string][]byte{"two": []byte("2")}))
	if got := string(testenv.ReadFile(t, filepath.Join(folder, "far", "one"))) + string(testenv.ReadFile(t, filepath.Join(folder, "far", "two"))); got != "12" {
		t.Errorf("the files hold %q", got)
	}
}

// The link is someone else's, in a folder like /tmp.
func TestALinkIsFollowedOnlyIfTheSystemWould(t *testing.T) {
	folder := t.TempDir()
	link, victim := filepath.Join(folder, "link"), filepath.Join(t.TempDir(), "victim")
	must(t, errors.Join(os.Chmod(folder, 0o777|fs.ModeSticky), os.WriteFile(victim, []byte("old"), 0o666), os.Symlink(victim, link)))
	if err := os.Lchown(link, 4321, 4321); err != nil {
		t.Skip("only root can give a link away")
	}
	_, refused := os.ReadFile(link)
	t.Log("the system says:", refused)
	err := Target{Path: link, Force: true}.Write(text("new"))
	if want := map[bool]string{true: "new", false: "old"}[refused == nil]; (err == nil) != (refused == nil) || string(testenv.ReadFile(t, victim)) != want {
		t.Errorf("the system says %v, and we say %v", refused, err)
	}
}

func TestAFileSystemNeedNotSync(t *testing.T) {
	for cause, harmless := range map[syscall.Errno]bool{syscall.EINVAL: true, syscall.EOPNOTSUPP: true, syscall.ENOSYS: true, syscall.EIO: false, syscall.ENOSPC: false} {
		if err := unlessUnsupported(&fs.PathError{Op: "sync", Err: cause}); (err == nil) != harmless {
			t.Errorf("%v gives %v", cause, err)
		}
	}
}
