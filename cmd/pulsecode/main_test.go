package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// The tests run this binary as the command, with real files, pipes and exit statuses.
const asCommand = "PULSECODE_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if len(os.Args) == 3 && os.Args[1] == asDecoder {
		runDecoder(os.Args[2])
		return
	}
	if os.Getenv(asCommand) != "" {
		main()
		return
	}
	os.Exit(m.Run())
}

// A desk is a folder to work in, which starts with the sample as speech.wav.
type desk struct {
	*testing.T
	folder string
	speech []byte
}

func newDesk(t *testing.T) *desk {
	t.Parallel()
	d := &desk{t, t.TempDir(), testenv.ReadFile(t, "../../samples/speech.wav")}
	d.write("speech.wav", d.speech)
	return d
}

func (d *desk) path(name string) string { return filepath.Join(d.folder, name) }
func (d *desk) read(name string) []byte { return testenv.ReadFile(d, d.path(name)) }

func (d *desk) write(name string, data []byte) {
	if err := os.MkdirAll(filepath.Dir(d.path(name)), 0o777); err != nil {
		d.Fatal(err)
	}
	if err := os.WriteFile(d.path(name), data, 0o666); err != nil {
		d.Fatal(err)
	}
}

func (d *desk) pcm(name string) []int16 {
	pcm, err := wavio.ReadFile(d.path(name))
	if err != nil {
		d.Fatal(err)
	}
	return pcm
}

// files returns the names in the folder, hidden ones too.
func (d *desk) files() string {
	entries, _ := os.ReadDir(d.folder)
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return strings.Join(names, " ")
}

// command takes the words of line, in which _ stands for a space.
func (d *desk) command(line string) *exec.Cmd {
	self, err := os.Executable()
	if err != nil {
		d.Fatal(err)
	}
	command := exec.Command(self)
	for _, word := range strings.Fields(line) {
		command.Args = append(command.Args, strings.ReplaceAll(word, "_", " "))
	}
	command.Dir, command.Env = d.folder, append(os.Environ(), asCommand+"=1", "PULSECODE="+self)
	return command
}

// shell is command for a script, in which $PULSECODE is the command.
func (d *desk) shell(script string) *exec.Cmd {
	command := d.command("")
	command.Path, command.Args = testenv.Program(d, "bash"), []string{"bash", "-o", "pipefail", "-c", script}
	return command
}

// check runs command, and checks its exit status and that standard error mentions each text.
func (d *desk) check(command *exec.Cmd, status int, mentions ...string) (stdout, stderr string) {
	d.Helper()
	var out, errs bytes.Buffer
	command.Stdout, command.Stderr = &out, &errs
	if err := command.Run(); command.ProcessState.ExitCode() != status {
		d.Fatalf("%q: %v, want status %d: %s", command.Args[1:], err, status, &errs)
	}
	for _, text := range mentions {
		if !strings.Contains(errs.String(), text) {
			d.Errorf("%q: want %q in: %s", command.Args[1:], text, &errs)
		}
	}
	return out.String(), errs.String()
}

func (d *desk) run(line string, status int, mentions ...string) string {
	d.Helper()
	return d.feed(line, "", status, mentions...)
}

func (d *desk) feed(line, input string, status int, mentions ...string) string {
	d.Helper()
	command := d.command(line)
	command.Stdin = strings.NewReader(input)
	stdout, _ := d.check(command, status, mentions...)
	return stdout
}

func (d *desk) expect(got string, parts ...string) {
	d.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			d.Errorf("want %q in: %.600s", part, got)
		}
	}
}

func TestWrongUsageSaysWhatWouldBeRight(t *testing.T) {
	d := newDesk(t)
	for line, hint := range map[string]string{
		"":                                     "give a command",
		"completion nope":                      "bash, zsh",
		"encode speech.wav --output=":          "give a file name",
		"analyze speech.wav --start 1":         "--plot",
		"encod":                                "encode",
		"encode":                               "one or more WAV files",
		"encode speech.wav --rate 6300":        "5200, 6400, 8000 or 12000",
		"encode speech.wav --effort max":       "fast, default or best",
		"encode speech.wav --jobs -1":          "1 or more",
		"encode speech.wav --channel 0":        "count from 1",
		"encode speech.wav b.wav -o x.pulse":   "-o out/",
		"encode - speech.wav":                  "only input",
		"decode - --loss -":                    "cannot be both",
		"inspect x --format mp3":               "g7231, asterisk, wav, amr-rtp",
		"inspect x --json --csv":               "not both",
		"inspect x --octet-align":              "amr-rtp",
		"pack x":                               "-o edited.amr",
		"pack x -o -":                          "give --format",
		"analyze speech.wav -n 5 -k 6":         "as many pulses",
		"analyze speech.wav --plot x.jpg":      ".png or .svg",
		"rank -n 5 -k 2":                       "combination, multiset",
		"rank --code pulses -n 5 -k 2":         "-n and -k and --max-amplitude",
		"rank --code pvq --order lex -n 1 -k1": "one order",
		"unrank --code combination -n 2000000000 -k 1000000000 0": "limit",
		"unrank --code category -n 20 -k 500 0":                   "limit is K=50",
	} {
		d.run(line, exitUsage, hint)
	}
	if d.files() != "speech.wav" {
		t.Errorf("wrong usage leaves %s", d.files())
	}
}

func TestHelpVersionAndCompletion(t *testing.T) {
	d := newDesk(t)
	for _, name := range []string{"", "encode", "decode", "compare", "analyze", "inspect", "pack", "rank", "unrank", "size", "codes", "verify", "export", "export vectors", "export table", "export c"} {
		d.expect(d.run(name+" --help", 0), "Examples:\n  pulsecode "+name)
	}
	d.expect(d.run("--version", 0), "pulsecode version ")
	d.expect(d.run("completion bash", 0), "complete ")
	completion := d.command("")
	completion.Args = append(completion.Args, "__complete", "encode", "--rate", "")
	rates, _ := d.check(completion, 0)
	d.expect(rates, "5200\n6400\n8000\n12000\n")
}
