package main

import (
	"bufio"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/go-audio/audio"

	"github.com/pulsecode/pulsecode/bitstream"
	"github.com/pulsecode/pulsecode/codec"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/pulsepos"
)

// asDecoder makes this binary someone's decoder. The next argument names its fault.
const asDecoder = "as-decoder"

func runDecoder(fault string) {
	decoder, pcm, out := codec.NewDecoder(), make([]int16, codec.FrameSamples), bufio.NewWriter(os.Stdout)
	frames := 0
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		if strings.HasPrefix(lines.Text(), "code ") {
			runCustomDecoder(fault, lines)
			return
		}
		if setting, found := strings.CutPrefix(lines.Text(), "postfilter "); found {
			decoder.SetPostfilter(setting == "on" || fault == "postfilter")
			continue
		}
		if frame, err := hex.DecodeString(lines.Text()); err != nil || decoder.Decode(pcm, frame) != nil {
			_ = decoder.Conceal(pcm)
		}
		if fault == "sample" && frames == 2 {
			pcm[7]++
		}
		_ = binary.Write(out, binary.LittleEndian, pcm)
		frames++
	}
	_ = out.Flush()
}

// runCustomDecoder goes on from a first line that names a code.
func runCustomDecoder(fault string, lines *bufio.Scanner) {
	words := strings.SplitN(lines.Text()+" ", " ", 5)
	rate, _ := strconv.Atoi(words[1])
	grids, _ := strconv.Atoi(words[2])
	code, _ := codespec.Parse(words[3], "", words[4]).Build()
	layout, _ := bitstream.NewCustomLayout(code.Book, grids, rate)
	if code.Format != nil {
		layout, _ = bitstream.NewFormatLayout(code.Format, grids, rate)
	}
	decoder, out := codec.NewCustomDecoder(layout), bufio.NewWriter(os.Stdout)
	var pcm audio.IntBuffer
	for number := 0; lines.Scan(); number++ {
		frame, _ := hex.DecodeString(lines.Text())
		err := decoder.Decode(&pcm, frame)
		if fault == "sample" && number == 1 || fault == "grid" && errors.Is(err, bitstream.ErrField) ||
			fault == "index" && err != nil && strings.Contains(err.Error(), "subframe") && errors.Is(err, pulsepos.ErrIndex) {
			pcm.Data[7] ^= 1
		}
		for _, sample := range pcm.Data {
			_, _ = out.Write([]byte{byte(sample), byte(sample >> 8)})
		}
	}
	_ = out.Flush()
}

// examine runs verify with some flags on a script, in which $PULSECODE is the command.
func (d *desk) examine(flags, script string, status int, mentions ...string) string {
	d.Helper()
	command := d.command("verify " + flags + " --")
	command.Args = append(command.Args, testenv.Program(d, "bash"), "-c", script)
	stdout, _ := d.check(command, status, mentions...)
	return stdout
}

func TestOurOwnCommandsPassAsPrograms(t *testing.T) {
	d := newDesk(t)
	for _, code := range []string{"combination --order lex -n 30 -k 6", "combination -n 5 -k 0", "stacked -n 20 -k 30", "amr-wb-52"} {
		for _, run := range []string{"rank", "unrank"} {
			d.expect(d.examine("--count 5 --run "+run+" --code "+code, "$PULSECODE "+run+" --code "+code, 0), "ok    "+run)
		}
	}
	// This one reads all before it writes, more than a pipe holds, and has Windows line ends.
	d.examine("--run unrank --code stacked -n 80 -k 7 --count 9000", `tac | tac | $PULSECODE unrank --code stacked -n 80 -k 7 | sed 's/$/\r/'`, 0)
}

func TestCommonMistakesAreNamed(t *testing.T) {
	d := newDesk(t)
	const lex, stacked = " --code combination --order lex -n 12 -k 4", " --code stacked -n 6 -k 3"
	each := func(change string) string { return "awk '{ for (i = 1; i <= NF; i++) $i = " + change + "; print }'" }
	for _, c := range [][3]string{
		{"rank" + lex, "$PULSECODE rank --code combination -n 12 -k 4", "fit the order colex, not lex"},
		{"unrank" + lex, "$PULSECODE unrank --code combination --order revlex -n 12 -k 4", "fit the order revlex"},
		{"rank" + stacked, "$PULSECODE rank --code pvq -n 6 -k 3", "the order of the code pvq"},
		{"rank" + lex, "$PULSECODE rank" + lex + " | " + each("$i + 1"), "off by one: all its indices are 1 too high"},
		{"unrank" + lex, each("$i < 494 ? $i + 1 : 0") + " | $PULSECODE unrank" + lex, "off by one: all its indices are 1 too low"},
		{"unrank" + lex, "$PULSECODE unrank" + lex + " | " + each("$i + 1"), "count from 1"},
		{"rank" + stacked, "$PULSECODE rank" + stacked + " | " + each("291 - $i"), "from the other end"},
		{"unrank --code g729-17", "$PULSECODE unrank --code g729-17 | " + each("0 - $i"), "signs are reversed"},
	} {
		d.expect(d.examine("--run "+c[0], c[1], exitFailure), "FAIL", "wrong answers in", c[2])
	}
	report := d.examine("--run rank"+lex, "$PULSECODE rank"+lex+" | sed 3s/.*/9/", exitFailure)
	d.expect(report, "1 wrong answer in", "case 3: 0 1 2 5\n        expected 2\n        got      9\n")
	if strings.Contains(report, "All its") {
		t.Errorf("one slip gets a diagnosis: %s", report)
	}
}

func TestBrokenProgramsFailWithTheirCause(t *testing.T) {
	d := newDesk(t)
	const code = " --code combination -n 12 -k 4"
	const right = "$PULSECODE rank" + code
	d.write("answers", []byte(d.feed("rank"+code, regexp.MustCompile(`(?m)^(?:.*\t(.*)\t\d+|.*)\n`).ReplaceAllString(
		strings.ReplaceAll(d.run("export vectors"+code, 0), "\terror\t", "\t\t"), "$1\n"), 0)))
	for script, cause := range map[string]string{
		right + "; exit 3":       "it failed: exit status 3",
		"read; kill -SEGV $$":    "segmentation fault",
		right + " | sed 8,999d":  "it stops short\n      It answered 7 of",
		right + "; echo 5":       "it says too much: 5 after the last answer",
		"yes 0":                  "it says too much",
		"yes ''":                 "it says too much: over",
		"cat /dev/zero":          "not text",
		"cat answers":            "it never read its input",
		right + " | sed s/^/x/ ": "got      x0",
	} {
		d.expect(d.examine("--run rank"+code, script, exitFailure), "FAIL  rank", cause)
	}
	d.examine("--run rank"+code, "echo its own words >&2", exitFailure, "its own words")
	d.expect(d.run("verify --run rank"+code+" -- ./missing", exitFailure), "cannot be started")
	d.expect(d.examine("--run rank --invalid"+code, right+" 2>&-", exitFailure), "exit status 1", "The next was: ")
	d.expect(d.examine("--run unrank --invalid"+code, "while read i; do echo Error: no; done", exitFailure), "got      error")
}

// Each child would keep the test's pipe open, and so hold it up, if it were left running.
func TestAProgramThatHangsIsEnded(t *testing.T) {
	d := newDesk(t)
	const flags = "--timeout 0.3 --run rank --code combination -n 300 -k 8"
	d.expect(d.examine(flags, "sleep 999 & sleep 999", exitFailure), "it hangs", "it never read its input")
	d.expect(d.examine(flags, "cat >/dev/null; while echo '# working'; do sleep 0.05; done", exitFailure), "it hangs")
	d.examine("--run rank --code pvq -n 2 -k 1", "sleep 999 & $PULSECODE rank --code pvq -n 2 -k 1", 0)
	d.examine("--run rank --code pvq -n 2 -k 1", "kill $PPID; sleep 999", -1)
}

func TestRunChecksADecoder(t *testing.T) {
	d := newDesk(t)
	decoder := func(fault string) string { return "$PULSECODE " + asDecoder + " " + fault }
	d.examine("--run decode", "tee -a all | "+decoder("none"), 0, "24 passed, 0 failed")
	if strings.Contains(string(d.read("all")), "code") {
		t.Error("a decoder of the tuned rates gets the line that names a custom code")
	}
	d.expect(d.examine("--run decode", decoder("sample"), exitFailure), "FAIL  codec/full-scale.frames: frame 2, sample 7 (sample 327 of the set): expected ")
	d.expect(d.examine("--run decode", decoder("postfilter"), exitFailure), "FAIL  codec/pauses-no-postfilter.frames", "ok    codec/pauses.frames")
	d.expect(d.examine("--run decode", decoder("none")+" | head -c 700", exitFailure, "23 not run"), "it stops short, in frame 2")
	d.expect(d.examine("--run decode", "cat >/dev/null; printf RIFF; cat /dev/zero", exitFailure), "says too much", "WAV header")
}

func TestRunRefusesWrongUsage(t *testing.T) {
	d := newDesk(t)
	for line, hint := range map[string]string{
		"verify --run rank --code pvq -n 2 -k 1":                             "after --",
		"verify --run rank --code pvq -n 2 -k 1 cat":                         "after --",
		"verify --run rank -- cat":                                           "give --code",
		"verify --run decode --invalid -- cat":                               "leave out --invalid",
		"verify --run decode --timeout 0 -- cat":                             "more than 0",
		"verify --code pvq":                                                  "give --run too",
		"export --code pvq":                                                  "vectors, table or c",
		"export vectors --code pvq -n 2 -k 1 -o a.txt":                       ".tsv or .h",
		"export vectors --code pvq -n 2 -k 1 --count -1":                     "want 0 to",
		"verify --run rank --code pvq -n 2 -k 1 mine -- cat":                 "its own cases",
		"verify --run rank --unsorted --code pvq -n 2 -k 1 -- cat":           "lists of slots",
		"verify --run rank --unsorted --code multilevel --counts 2,2 -- cat": "lists of slots",
		"verify --run unrank --unsorted --code multiset -n 3 -k 2 -- cat":    "for --run rank",
		"verify --run decode --custom mine -- cat":                           "leave out --custom",
		"verify --run decode -n 30 mine -- cat":                              "leave out --slots",
		"verify --run decode --code multiset -n 3 -k 1 -- cat":               "no signed pulses",
		"verify --run rank --code pvq -n 2 -k 1 --grids 2 -- cat":            "for --run decode",
		"verify --junit mine.tsv":                                            "end in .xml",
		"export vectors --code pvq -n 2 -k 1 --count 1 --seed -1":            "0 or more",
	} {
		d.run(line, exitUsage, hint)
	}
}

func TestExportedHeadersCompileAndHoldTheCases(t *testing.T) {
	d := newDesk(t)
	for name, code := range map[string]string{"small": "combination -n 30 -k 6", "wide": "combination -n 100 -k 50", "none": "multiset -n 3 -k 0", "3-amr": "amr-wb-52"} {
		d.run("export vectors --code "+code+" -o "+name+".h", 0)
	}
	d.write("main.c", []byte(`#include <stdio.h>
#include "small.h"
#include "wide.h"
#include "none.h"
#include "3-amr.h"
int main(void) {
	const wide_case *last = &wide_cases[WIDE_CASES_COUNT - 1];
	printf("%d %lu; ", (int)small_cases[1].vector[5], (unsigned long)small_bad_indices[0].index);
	printf("%x %08x %08x %08x; ", last->index[3], last->index[2], last->index[1], last->index[0]);
	printf("%d %d %d\n", NONE_BAD_VECTORS_COUNT, VECTORS_3_AMR_UNRANK_ONLY_COUNT > 0, VECTORS_3_AMR_INDEX_LENGTH);
	return 0;
}
`))
	for _, compiler := range []string{"gcc -std=c99", "clang++ -x c++"} {
		testenv.Program(t, strings.Fields(compiler)[0])
		got, _ := d.check(d.shell(compiler+" -Wall -Wextra -pedantic -Werror main.c && ./a.out"), 0)
		d.expect(got, "6 593775; 1 45ff5d3b 1070380d c8085567; 0 1 4\n")
	}
	d.run("export vectors --code amr-wb-52 -o 3-amr.h", exitFailure, "--force")
}

func TestExplainAddsUpForEveryCode(t *testing.T) {
	d := newDesk(t)
	for _, code := range []string{
		"combination --order revlex -n 9 -k 3", "combination --order lex -n 4 -k 4", "multiset -n 4 -k 3", "multilevel --counts 2,0,1,2", "multilevel --order split --counts 2,0,1,2",
		"repeats -n 5 --category 1,2,2", "category -n 4 -k 5", "composition --order colex -n 3 -k 5", "composition -n 1 -k 2", "pulses -n 4 -k 3 --max-amplitude 5",
		"stacked -n 4 -k 5", "codebook -n 4 --amplitudes 2,1/3/", "tracks -n 7 --tracks 2,0,1",
		"tracks -n 8 --tracks 2,1 --track-slots 7,0,3/2,1", "pvq -n 4 -k 5", "mpvq -n 4 -k 5",
	} {
		// The command fails if its steps do not lead to the index, which is on a line of its own.
		script := `size=$($PULSECODE size --code ` + code + ` | awk 'END { print $1 }'); seq 0 $((size / 300 + 1)) $((size - 1)) >indices
			$PULSECODE unrank --code ` + code + ` <indices | $PULSECODE rank --explain --code ` + code + ` | grep -x '[0-9][0-9]*' | cmp - indices`
		d.check(d.shell(script), 0)
	}
	steps := strings.Join(strings.Fields(d.run("rank --explain --code stacked -n 7 -k 4 0 -2 0 1 0 0 1", 0)), " ")
	d.expect(steps, "1,1,1,1 560", "slot row column term 1 0 1 C(1,1) 1 3 1 2 C(3,2) 3 6 2 4 C(6,3) 20 sum 24", "positions 24 35 1*35 + 24 = 59", "560 + 59 = 619 619")
}

// blocks returns the code blocks of one language in a page of the manual.
func blocks(t *testing.T, page, language string) (list []string) {
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```$").FindAllStringSubmatch(string(testenv.ReadFile(t, "../../"+page)), -1) {
		list = append(list, match[1])
	}
	return list
}

// script is shell for the commands of the manual, which call the command by its name.
func (d *desk) script(commands string) *exec.Cmd {
	return d.shell(`set -e; pulsecode() { "$PULSECODE" "$@"; }` + "\n" + commands)
}

func TestTheManualsRankers(t *testing.T) {
	d := newDesk(t)
	testenv.Program(t, "cc")
	testenv.Program(t, "python3")
	const page = "docs/vectors.md"
	d.write("ranker.c", []byte(blocks(t, page, "c")[0]))
	d.write("ranker.py", []byte(blocks(t, page, "python")[0]))
	got, _ := d.check(d.script(strings.Join(blocks(t, page, "sh")[:4], "")), 0)
	d.expect(got, "ok    rank --code combination --order colex", "ok    rank --code combination --order lex", "ok    stacked.tsv",
		"All its answers fit the order colex, not lex. If that is what you want, give --order colex.")
}
