package output

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
)

const (
	noDescriptor, stdout = -1, 1
	maxLinks             = 40
)

// resolve follows links to the file that a path names, which need not exist, or to one of the process's descriptors.
func resolve(path string) (target string, descriptor int, err error) {
	if path == console.Stdio {
		return path, stdout, nil
	}
	own, _ := filepath.EvalSymlinks("/proc/self")
	target = path
	for range maxLinks {
		folder, name := filepath.Split(target)
		if folder, err = filepath.EvalSymlinks(cmp.Or(folder, ".")); err != nil {
			return target, noDescriptor, nil // making the file will say why
		}
		absolute, _ := filepath.Abs(folder)
		if number, err := strconv.Atoi(name); err == nil && number >= 0 &&
			(absolute == "/dev/fd" || own != "" && strings.HasPrefix(absolute, own+"/") && filepath.Base(absolute) == "fd") {
			return target, number, nil
		}
		target = filepath.Join(folder, name)
		link, err := os.Readlink(target)
		switch {
		case err != nil || isStream(target) && strings.HasPrefix(absolute, "/proc/"):
			return target, noDescriptor, nil
		case isForbidden(target):
			return "", noDescriptor, fmt.Errorf("%s: the system does not let you follow the link %s: %w", path, target, fs.ErrPermission)
		case filepath.IsAbs(link):
			target = link
		default:
			target = Within(folder, link)
		}
	}
	return "", noDescriptor, fmt.Errorf("%s: too many links", path)
}

// isForbidden asks the system whether it would follow a link. Linux refuses someone else's in a
// folder such as /tmp, where it may be a trap.
func isForbidden(link string) bool {
	_, err := os.Stat(link)
	return errors.Is(err, fs.ErrPermission)
}

func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && input.IsStream(info.Mode())
}

// Within returns the path of a name in a folder. Unlike filepath.Join it leaves ".." to the system,
// which goes up from where a link leads.
func Within(folder, name string) string {
	if folder == "" || os.IsPathSeparator(folder[len(folder)-1]) {
		return folder + name
	}
	return folder + string(filepath.Separator) + name
}

// folderOf is filepath.Dir, but leaves ".." to the system too.
func folderOf(path string) string {
	folder, _ := filepath.Split(path)
	return cmp.Or(folder, ".")
}

// IsStdout reports whether path is standard output, by any of its names.
func IsStdout(path string) bool {
	_, number, _ := resolve(path)
	return number == stdout
}

// Identity returns the same text for two names of one file, which need not exist.
func Identity(path string) string {
	target, number, err := resolve(path)
	if number != noDescriptor {
		return fmt.Sprint("descriptor ", number)
	}
	if err == nil {
		path = target
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		path = filepath.Join(folder, filepath.Base(path))
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		return strings.ToLower(path)
	}
	return path
}
