package docs

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

const root = "../.."

var (
	// A block is fenced, and comes with the line of text before it, if there is one.
	block = regexp.MustCompile("(?m)^(?:(.*)\n\n)?```(\\w+)\n((?:.*\n)*?)```")
	// A listing whose text names a source file is saved as that file.
	sourceName = regexp.MustCompile("`(\\w+\\.(?:c|py))`")
	link       = regexp.MustCompile(`\]\(([^)#:]*)(#[^)]*)?\)`)
	heading    = regexp.MustCompile(`(?m)^#+ (.*)`)
	notInLinks = regexp.MustCompile(`[^\pL\d _-]`)
)

// pages returns the README, and then the pages in the order of its table.
func pages(t *testing.T) []string {
	list := []string{"README.md"}
	for _, match := range regexp.MustCompile(`(?m)^\| \[\w+\]\((docs/\w+\.md)\)`).FindAllSubmatch(testenv.ReadFile(t, root+"/README.md"), -1) {
		list = append(list, string(match[1]))
	}
	if all, _ := filepath.Glob(root + "/docs/*.md"); len(list) != 1+len(all) {
		t.Fatalf("the README's table has %q, and the folder %q", list[1:], all)
	}
	return list
}

// freshCopy returns a folder with the files that git tracks, and nothing beside it.
func freshCopy(t *testing.T) string {
	folder := filepath.Join(t.TempDir(), "pulsecode")
	for _, name := range strings.Split(strings.TrimSuffix(string(testenv.Run(t, "git", "-C", root, "ls-files", "-z")), "\x00"), "\x00") {
		info, err := os.Stat(filepath.Join(root, name))
		if err == nil {
			err = os.MkdirAll(filepath.Dir(filepath.Join(folder, name)), 0o777)
		}
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, name), testenv.ReadFile(t, filepath.Join(root, name)), info.Mode())
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestTheCommandsRunAsPrinted(t *testing.T) {
	for _, program := range strings.Fields("bash cc chromium espeak-ng ffmpeg jq python3 sox tshark") {
		testenv.Program(t, program)
	}
	folder, programs, ran := freshCopy(t), t.TempDir(), 0
	for _, page := range pages(t) {
		text := string(testenv.ReadFile(t, filepath.Join(root, page)))
		scripts := 0
		for _, match := range block.FindAllStringSubmatch(text, -1) {
			before, language, body := match[1], match[2], match[3]
			if name := sourceName.FindStringSubmatch(before); name != nil && (language == "c" || language == "python") {
				if err := os.WriteFile(filepath.Join(folder, name[1]), []byte(body), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if language != "sh" {
				continue
			}
			scripts++
			if strings.HasPrefix(body, "# Needs ") {
				continue
			}
			// .ci/run has run the tests, with what they need.
			command := exec.Command("bash", "-e", "-o", "pipefail", "-c", strings.Replace(body, "go test ./...\n", "", 1))
			command.Dir = folder
			command.Env = append(os.Environ(), "CI=", "GOBIN="+programs, "PATH="+programs+string(os.PathListSeparator)+os.Getenv("PATH"))
			if output, err := command.CombinedOutput(); err != nil {
				t.Errorf("%s:\n%s%v\n%s", page, body, err, output[max(len(output)-2000, 0):])
			}
			ran++
		}
		if want := strings.Count(text, "```sh\n"); scripts != want {
			t.Errorf("%s has %d blocks of commands, and %d were found", page, want, scripts)
		}
	}
	t.Logf("%d blocks ran", ran)
}

func TestEveryLinkLeadsSomewhere(t *testing.T) {
	for _, page := range append(pages(t), "CONTRIBUTING.md") {
		for _, match := range link.FindAllStringSubmatch(string(testenv.ReadFile(t, filepath.Join(root, page))), -1) {
			target := filepath.Join(root, page)
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(target), match[1])
			}
			if err := check(target, match[2]); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}

// check returns an error unless a file exists, and has the heading of the anchor if there is one.
func check(path, anchor string) error {
	if anchor == "" {
		_, err := os.Stat(path)
		return err
	}
	text, err := os.ReadFile(path)
	for _, match := range heading.FindAllStringSubmatch(string(text), -1) {
		if anchor == "#"+strings.ReplaceAll(notInLinks.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-") {
			return nil
		}
	}
	if err == nil {
		err = fmt.Errorf("%s has no heading %s", path, anchor)
	}
	return err
}
