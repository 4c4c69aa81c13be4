package testvectors

import (
	"bytes"
	"errors"
	"io/fs"
	"path"
	"strings"

	"github.com/pulsecode/pulsecode/internal/textio"
)

// A set is an input, the file of what it must give, and how to compare them.
type set struct {
	input, expected string
	check           func(r *Result, name string, input, expected []byte) error
}

func (s set) run(files fs.FS, r *Result) error {
	input, err := fs.ReadFile(files, s.input)
	if err != nil {
		return err
	}
	expected, err := fs.ReadFile(files, s.expected)
	if err != nil {
		return err
	}
	return s.check(r, s.input, input, expected)
}

// findSets returns the sets in a folder, or the one of a file.
func findSets(files fs.FS, name string) (sets []set, err error) {
	info, err := fs.Stat(files, name)
	if err != nil {
		return nil, err
	}
	root := name
	if !info.IsDir() {
		root = path.Dir(name)
	}
	err = fs.WalkDir(files, root, func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && file != root && !info.IsDir():
			return fs.SkipDir
		case entry.IsDir() || !info.IsDir() && stem(file) != stem(name):
			return nil
		}
		s, ok := setOf(files, file)
		if ok && (info.IsDir() || name == s.input || name == s.expected) {
			sets = append(sets, s)
		}
		return nil
	})
	return sets, err
}

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// setOf returns the set whose input a file is. Half of a pair is a set too, which fails.
func setOf(files fs.FS, file string) (s set, ok bool) {
	if isStream(files, file) {
		return set{file, stem(file) + ".jsonl", checkStream}, true
	}
	switch strings.ToLower(path.Ext(file)) {
	case ".tsv":
		return tableSet(files, file, table.isHeading, table.isRow, table.startsAsRow)
	case ".csv", ".txt":
		// Many other files have these extensions. So a first word is not enough, and a pipe or a broken link is no set.
		if info, err := fs.Stat(files, file); err != nil || !info.Mode().IsRegular() {
			return set{}, false
		}
		return tableSet(files, file, table.isHeading, table.isRow)
	case ".jsonl":
		orphan := !hasStream(files, file) && looksLike(files, file, isFrameRecord)
		return set{stem(file) + ".g7231", file, checkStream}, orphan
	case ".frames":
		return set{file, stem(file) + ".pcm", checkFrames}, true
	case ".payloads":
		return set{file, file, checkPayloads}, true
	case ".pulse":
		return set{file, stem(file) + ".pcm", checkFile}, true
	}
	return set{}, false
}

// tableSet returns the set of a file if it is a table. The signs that tell which kind are tried in turn.
func tableSet(files fs.FS, file string, signs ...func(t table, line string) bool) (s set, ok bool) {
	for _, sign := range signs {
		if looksLike(files, file, func(line string) bool { return sign(indexTable, line) }) {
			return set{file, file, checkIndices}, true
		}
		if looksLike(files, file, func(line string) bool { return sign(formatTable, line) }) {
			return set{file, file, checkFormats}, true
		}
	}
	return set{}, false
}

// looksLike reports whether any line of a text file passes a test. That tells vectors, even damaged
// ones, from other files with their extension. A file that cannot be read passes, so that it is
// reported when its set runs.
func looksLike(files fs.FS, file string, test func(line string) bool) bool {
	text, err := fs.ReadFile(files, file)
	return err != nil || anyLine(text, test)
}

func anyLine(text []byte, test func(line string) bool) bool {
	found := errors.New("found")
	return errors.Is(textio.Lines(bytes.NewReader(text), func(_ int, line string) error {
		if test(line) {
			return found
		}
		return nil
	}), found)
}
