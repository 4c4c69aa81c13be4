package main

import (
	"encoding/xml"
	"io/fs"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/testvectors"
)

func TestAFailureEndsWithACommandThatExplainsIt(t *testing.T) {
	d := newDesk(t)
	for code, want := range map[string]string{
		"tracks -n 6 --tracks 1,1 --track-slots 0,1,5/2,3": "case 2: 0:1 3:1\n        expected 1\n        got      0, which stands for 0:1 2:1\n        wrong    the positions on track 1\n",
		"amr-wb-12":                             "wrong    the positions on track 1\n",
		"mpvq -n 3 -k 2":                        "wrong    the signs\n",
		"multilevel --order split --counts 2,1": "got      0\n",
	} {
		report := d.examine("--run rank --code "+code, "$PULSECODE rank --code "+code+" | sed 2s/.*/0/", exitFailure)
		d.expect(report, want, "To see how the index of case 2 comes about:\n        pulsecode rank --explain")
		lines := strings.Split(strings.TrimSpace(report), "\n")
		steps, _ := d.check(d.script(lines[len(lines)-1]), 0)
		if !strings.HasSuffix(steps, "\n1\n") {
			t.Errorf("%s: the steps do not end in the index 1:\n%s", code, steps)
		}
	}
	const unrank = "--run unrank --code stacked -n 3 -k 1"
	d.expect(d.examine(unrank, "sed 's/.*/0 0 -1/'", exitFailure), "expected 0:1\n        got      2:-1\n        wrong    the positions and the signs\n")
	d.expect(d.examine(unrank, "sed 's/.*/1 0/'", exitFailure), "wrong    it has 2 values, and a whole vector has 3")
	d.expect(d.examine("--run rank --code stacked -n 3 -k 1", "sed 's/.*/6/'", exitFailure), "wrong    invalid index")
}

func TestUnsortedCatchesARankerThatDoesNotSort(t *testing.T) {
	d := newDesk(t)
	const flags, neverSorts = "--run rank --code combination -n 9 -k 2", "awk '{ print $1 + $2 * ($2 - 1) / 2 }'"
	d.examine(flags, neverSorts, 0)
	d.expect(d.examine("--unsorted "+flags, neverSorts, exitFailure), "so sort them first")
	for _, code := range []string{"combination -n 9 -k 1", "multiset -n 5 -k 4", "repeats -n 5 --category 1,2", "category -n 5 -k 4"} {
		d.examine("--unsorted --run rank --code "+code, "$PULSECODE rank --code "+code, 0)
	}
}

func TestADecoderGetsTheUsersOwnSets(t *testing.T) {
	d := newDesk(t)
	builtIn := func(name string) []byte {
		data, _ := fs.ReadFile(testvectors.Embedded(), name)
		return data
	}
	frames, pcm := string(builtIn("codec/pauses-no-postfilter.frames")), builtIn("codec/pauses-no-postfilter.pcm")
	d.write("mine/a.frames", []byte("\uFEFF# saved on Windows\r\n\r\n"+strings.ToUpper(strings.ReplaceAll(frames, "\n", " \r\n"))))
	d.write("mine/a.pcm", pcm)
	d.write("mine/deeper/b.pulse", builtIn("files/pauses-damaged.pulse"))
	decoder := "$PULSECODE " + asDecoder
	d.expect(d.examine("--run decode mine", decoder+" none", 0, "2 passed, 0 failed"), "a.frames: 28 frames", "b.pulse: 82 frames")
	d.expect(d.examine("--run decode mine/a.pcm mine/deeper/b.pulse", decoder+" sample", exitFailure, "0 passed, 2 failed"),
		"b.pulse: frame 2, sample 7", "That frame is the line: ")

	d.write("bad/alone.frames", []byte(frames))
	d.write("bad/line.frames", []byte("lost\nnonsense\n"))
	d.write("bad/line.pcm", pcm)
	d.write("bad/other.frames", []byte(strings.Replace(frames, "postfilter off\n", "", 1)))
	d.write("bad/other.pcm", pcm)
	d.write("bad/wrong.pulse", builtIn("files/one-rate.pulse"))
	d.write("bad/wrong.pcm", pcm)
	d.expect(d.examine("--run decode bad speech.wav missing", decoder+" none", exitFailure, "0 passed, 6 failed"),
		"alone.pcm", `line 2: "nonsense"`, "check its .pcm file", "wrong.pcm is not what", "speech.wav: no vectors", "FAIL  missing")
}

func TestADecoderOfCustomCodes(t *testing.T) {
	d := newDesk(t)
	decoder := "$PULSECODE " + asDecoder
	d.expect(d.examine("--run decode --custom", decoder+" none", 0, "15 passed, 0 failed"), "custom/damaged.pulse: 36 frames", "custom/limits-")

	const shape = "--run decode -n 30 -k 6 --max-amplitude 1 --grids 3"
	d.expect(d.examine(shape, "tee lines | "+decoder+" sample", exitFailure, "0 passed, 5 failed"), "quiet frames: frame 1, sample 7 (sample 277 of the set)")
	d.expect(string(d.read("lines")), "code 8000 3 pulses n=30 k=6 max-amplitude=1\n")
	d.expect(d.examine(shape, decoder+" grid", exitFailure, "4 passed, 1 failed"), "FAIL  invalid frames")
	d.expect(d.examine("--run decode --code evs-track-3", decoder+" index", exitFailure, "4 passed, 1 failed"), "FAIL  invalid frames")
	d.examine("--run decode --tracks 1,2 --track-slots 0,5,9/1,2 --sample-rate 11025", decoder+" none", 0, "5 passed")
}

func TestJUnitReports(t *testing.T) {
	d := newDesk(t)
	type note struct {
		Message string `xml:"message,attr"`
		Text    string `xml:",chardata"`
	}
	type suite struct {
		Tests    int `xml:"tests,attr"`
		Failures int `xml:"failures,attr"`
		Skipped  int `xml:"skipped,attr"`
		Cases    []struct {
			Name    string `xml:"name,attr"`
			Failure *note  `xml:"failure"`
			Skipped *note  `xml:"skipped"`
		} `xml:"testcase"`
	}
	read := func() suite {
		var report struct {
			Suite suite `xml:"testsuite"`
		}
		if err := xml.Unmarshal(d.read("out/r.xml"), &report); err != nil || report.Suite.Tests != len(report.Suite.Cases) {
			t.Fatalf("%v in %s", err, d.read("out/r.xml"))
		}
		return report.Suite
	}
	d.write("a.tsv", []byte("combination\tlex\tn=5 k=3\t0 2 4\t4\n"))
	d.write("<b>.tsv", []byte("combination\tlex\tn=5 k=3\t0 2 4\t5\n"))
	d.run("verify --junit out/r.xml a.tsv <b>.tsv", exitFailure)
	if s := read(); s.Tests != 2 || s.Failures != 1 || s.Cases[0].Failure != nil || s.Cases[1].Name != "<b>.tsv" || !strings.Contains(s.Cases[1].Failure.Text, "expected 5") {
		t.Errorf("for two sets: %+v", s)
	}
	d.examine("--junit out/r.xml --run rank --code pvq -n 2 -k 1", `sed 's/.*/\x01]]>/'`, exitFailure)
	if s := read(); s.Tests != 1 || s.Cases[0].Failure.Message != "4 wrong answers in 4 cases" || !strings.Contains(s.Cases[0].Failure.Text, "rank --explain") {
		t.Errorf("for a ranker: %+v", s)
	}
	d.examine("--junit out/r.xml --run decode", "exit 3", exitFailure)
	if s := read(); s.Failures != 1 || s.Skipped != s.Tests-1 || s.Cases[1].Skipped == nil {
		t.Errorf("for a decoder that fails at once: %+v", s)
	}
	d.run("verify --junit a.tsv/r.xml a.tsv", exitFailure, "a.tsv")
}
