package output

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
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
		case err != nil || isSpecial(target) && strings.HasPrefix(absolute, "/proc/"):
			return target, noDescriptor, nil
		case filepath.IsAbs(link):
			target = link
		default:
			target = folder + string(filepath.Separator) + link // Join would cancel a link against ".."
		}
	}
	return "", noDescriptor, fmt.Errorf("%s: too many links", path)
}

// isSpecial reports whether path is a device or a pipe.
func isSpecial(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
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
