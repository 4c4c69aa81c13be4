package csource_test

import (
	"flag"
	"fmt"
	"math/rand"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/csource"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/verify"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/testenv"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/testvectors"
)

var thorough = flag.Bool("thorough", false, "try many more shapes, each with every compiler")

const warnings = " -Wall -Wextra -pedantic -Wconversion -Wshadow -Werror"

var compilers = []string{
	"gcc -std=c99 -fsanitize=address,undefined -fno-sanitize-recover=all",
	"clang -std=c99 -fsanitize=address,undefined,integer -fno-sanitize-recover=all",
	"g++ -x c++ -O2",
	"clang++ -x c++",
}

// edges has a shape for each part of the templates, and for their borders.
var edges = []string{
	"combination lex n=30 k=6", "combination revlex n=9 k=9", "combination colex n=300 k=1", "combination lex n=67 k=33", "combination colex n=5 k=0",
	"multilevel colex counts=4,0,2,3", "multilevel split counts=0,14,14,14", "pulses - n=32 k=32 max-amplitude=1", "pulses - n=8 k=8 max-amplitude=128",
	"stacked - n=24 k=6", "codebook - n=9 amplitudes=/2,1,1/32767", "tracks - n=41 tracks=2,0,1,9",
	"combination lex n=35 k=17",   // 33 bits
	"multilevel colex counts=0,5", // one vector, which is not of zeros
	"pvq - n=6 k=4", "mpvq - n=200 k=3", "stacked - n=200 k=3", "pulses - n=5 k=4 max-amplitude=3",
	"stacked - n=5 k=1100", // binomials past the table
	"codebook - n=13 amplitudes=3,2" + strings.Repeat(",1", 11), // the coder divides
	"tracks - n=12 tracks=2,0,1 track-slots=0,1,7/2/3,5,9,10",
}

var moreEdges = []string{
	"combination colex n=34 k=17", "combination lex n=32767 k=2", "combination revlex n=1 k=1", "multilevel split counts=",
	"multilevel colex counts=33,34", "multilevel split counts=1,900,1", "multilevel colex counts=1" + strings.Repeat(",1", 19), "pulses - n=64 k=64 max-amplitude=1",
	"pulses - n=1 k=1 max-amplitude=32767", "pulses - n=3 k=0 max-amplitude=2", "stacked - n=1 k=32767", "stacked - n=80 k=13", "stacked - n=16 k=58", "stacked - n=3 k=0",
	"codebook - n=64 amplitudes=1" + strings.Repeat(",1", 63), "codebook - n=3 amplitudes=", "tracks - n=64 tracks=4,4,4,4", "tracks - n=16 tracks=64,64,64,64,64,64,64,64",
	"tracks - n=32 tracks=1" + strings.Repeat(",1", 31), "tracks - n=5 tracks=0,0", "tracks - n=9 tracks=3", "tracks - n=9 tracks=0,1",
	"pvq - n=1 k=32767", "pvq - n=32767 k=1", "mpvq - n=32767 k=3", "pvq - n=500 k=2", "pvq - n=283 k=4", "mpvq - n=26 k=26", "pvq - n=4 k=0", "mpvq - n=2 k=300",
	"stacked - n=181 k=2", "stacked - n=182 k=2", "stacked - n=32767 k=3", "stacked - n=283 k=4", "stacked - n=13 k=13", "stacked - n=26 k=26", "stacked - n=3 k=32767",
	"pulses - n=16 k=16 max-amplitude=1", "pulses - n=8 k=8 max-amplitude=8", "pulses - n=2 k=2 max-amplitude=32767", "pulses - n=32 k=32 max-amplitude=2",
	"codebook - n=4 amplitudes=1/5", "tracks - n=200 tracks=2,7 track-slots=" + span(0, 180) + "/" + span(181, 187), "tracks - tracks=1100,3 track-slots=0,1,2,3,4/5,6",
}

// span lists the slots from first to last.
func span(first, last int) string {
	var slots []int
	for slot := first; slot <= last; slot++ {
		slots = append(slots, slot)
	}
	return textio.Join(slots, ",")
}

func build(shape string) (codespec.Code, error) {
	words := strings.SplitN(shape, " ", 3)
	return codespec.Parse(words[0], words[1], words[2]).Build()
}

// randomShapes returns shapes of each code in turn.
func randomShapes(count int) (shapes []string) {
	rng := rand.New(rand.NewSource(1))
	upTo := func(most int) int { return 1 + rng.Intn(1+rng.Intn(most)) }
	list := func(length, most int) string {
		values := make([]int, upTo(length))
		for i := range values {
			values[i] = upTo(most)
		}
		return textio.Join(values, ",")
	}
	// uneven deals the slots to three tracks, and leaves some in none.
	uneven := func() string {
		tracks := [][]int{{0}, {1}, {2}, nil}
		for slot := range upTo(60) {
			track := rng.Intn(len(tracks))
			tracks[track] = append(tracks[track], 3+slot)
		}
		return textio.Join(tracks[0], ",") + "/" + textio.Join(tracks[1], ",") + "/" + textio.Join(tracks[2], ",")
	}
	for len(shapes) < count {
		shape := []string{
			fmt.Sprintf("combination %s n=%d k=%d", []string{"colex", "lex", "revlex"}[rng.Intn(3)], upTo(200), upTo(40)),
			fmt.Sprintf("multilevel %s counts=%s", []string{"colex", "split"}[rng.Intn(2)], list(7, 12)),
			fmt.Sprintf("pulses - n=%d k=%d max-amplitude=%d", upTo(90), upTo(12), upTo(20)),
			fmt.Sprintf("stacked - n=%d k=%d", upTo(90), upTo(30)),
			fmt.Sprintf("codebook - n=%d amplitudes=%s/%s", upTo(90), list(9, 4), list(9, 300)),
			fmt.Sprintf("tracks - n=%d tracks=%s", upTo(90), list(7, 7)),
			fmt.Sprintf("tracks - tracks=%d,%d,%d track-slots=%s", upTo(7), upTo(7)-1, upTo(7), uneven()),
			fmt.Sprintf("pvq - n=%d k=%d", upTo(200), upTo(30)),
			fmt.Sprintf("mpvq - n=%d k=%d", upTo(200), upTo(30)),
		}[len(shapes)%9]
		if code, err := build(shape); err == nil && code.Bits() <= 64 {
			shapes = append(shapes, shape)
		}
	}
	return shapes
}

// A bench is a folder with the files of a code, which is named pulse unless a test says otherwise.
type bench struct {
	*testing.T
	folder string
	code   codespec.Code
}

func newBench(t *testing.T, shape string) *bench { return newNamedBench(t, shape, "pulse") }

func newNamedBench(t *testing.T, shape, name string) *bench {
	code, err := build(shape)
	if err != nil {
		t.Fatal(err)
	}
	files, err := csource.Files(code, name)
	if err != nil {
		t.Fatal(err)
	}
	b := &bench{T: t, folder: t.TempDir(), code: code}
	for _, file := range files {
		b.write(file.Name, string(file.Text))
	}
	return b
}

func (b *bench) write(name, text string) {
	if err := os.WriteFile(filepath.Join(b.folder, name), []byte(text), 0o666); err != nil {
		b.Fatal(err)
	}
}

func (b *bench) run(line string) string {
	b.Helper()
	words := strings.Fields(line)
	command := exec.Command(testenv.Program(b, words[0]), words[1:]...)
	command.Dir = b.folder
	output, err := command.CombinedOutput()
	if err != nil {
		b.Fatalf("%s: %v\n%s", line, err, output)
	}
	return string(output)
}

func TestTheCPassesVerify(t *testing.T) {
	shapes := slices.Concat(edges, randomShapes(6))
	if *thorough {
		shapes = slices.Concat(edges, moreEdges, randomShapes(54))
	}
	for i, shape := range shapes {
		t.Run(fmt.Sprintf("%.40s", shape), func(t *testing.T) {
			t.Parallel()
			b, chosen := newBench(t, shape), []string{"gcc -std=c99"} // the sanitizers are slow to link
			switch {
			case *thorough:
				chosen = compilers
			case i == 0 || i == 9:
				chosen = compilers[i/9:][:1]
			}
			suite, err := testvectors.NewSuite(testvectors.Request{Code: b.code.Name, Order: b.code.OrderText(), Shape: b.code.ShapeText(), Count: 20})
			if err != nil {
				t.Fatal(err)
			}
			for _, compiler := range chosen {
				b.run(compiler + warnings + " -o program pulse.c pulse_main.c")
				for direction, ranking := range map[string]bool{"rank": true, "unrank": false} {
					program := verify.Program{Command: []string{filepath.Join(b.folder, "program"), direction}, Patience: time.Minute}
					exam, report := verify.Exam{Code: b.code, Ranking: ranking, Invalid: true}, verify.NewReport(new(console.Console))
					if err := exam.Put(report, program, suite); err != nil {
						t.Fatal(err)
					}
					if report.Err() != nil {
						t.Errorf("%s fails to %s", compiler, direction)
					}
				}
			}
		})
	}
}

func TestTheCLinksFromCPlusPlusAndNeedsNoLibrary(t *testing.T) {
	b := newBench(t, "combination lex n=30 k=6")
	b.write("user.cpp", `#include "pulse.h"
		int main() {
			int slots[] = {25, 5, 8, 7, 15, 17};
			pulse_index index = 0;
			return pulse_rank(&index, slots) != 0 || index != 426425 || pulse_unrank(slots, PULSE_LAST + 1) != -1 || slots[0] != 25 ||
				pulse_rank(0, slots) != -1 || pulse_unrank(0, 0) != -1;
		}`)
	b.run("gcc -std=c99 -ffreestanding -fno-stack-protector -c pulse.c")
	if needed := b.run("nm -u pulse.o"); needed != "" {
		t.Errorf("it needs %s", needed)
	}
	b.run("g++" + warnings + " -o user user.cpp pulse.o")
	b.run(filepath.Join(b.folder, "user"))
}

func TestTablesHaveTheSmallestTypeAndTheHeadCountsThem(t *testing.T) {
	for shape, want := range map[string]string{
		"combination lex n=256 k=1": "256 bytes.*uint8_t trellis", "combination lex n=257 k=1": "514 bytes.*uint16_t trellis",
		"combination lex n=30 k=6": "600 bytes.*uint32_t trellis", "combination lex n=40 k=20": "3360 bytes.*uint64_t trellis",
		"tracks - n=40 tracks=2,2,1,1": "92 bytes.*uint8_t starts.*uint32_t track_weights",
	} {
		code, _ := build(shape)
		if files, err := csource.Files(code, "a"); err != nil || !regexp.MustCompile("(?s)Tables:  "+want).Match(files[1].Text) {
			t.Errorf("%s: want %q, %v", shape, want, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for shape, want := range map[string]string{
		"multiset - n=3 k=2": "no C for multiset", "g729-17 - ": "no C for g729-17", "combination lex n=68 k=34": "65 bits",
		"combination lex n=32768 k=1": "an int of 32768", "pulses - n=1 k=1 max-amplitude=32768": "an int of 32768", "stacked - n=2 k=40000": "an int of 40000",
		"pvq - n=2 k=32768": "an int of 32768", "multilevel colex counts=" + strings.Repeat("0,", 32767) + "2": "an int of 32768",
	} {
		code, _ := build(shape)
		if _, err := csource.Files(code, "a"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", shape, err, want)
		}
	}
	code, _ := build(edges[0])
	for _, name := range []string{"", "1a", "a-b", "../a", "a b", "a\n", "é", "int", "__builtin", "__array", strings.Repeat("a", 201)} {
		if _, err := csource.Files(code, name); err == nil || !strings.Contains(err.Error(), "C identifier") {
			t.Errorf("%q: %v", name, err)
		}
	}
}

// The name starts some identifiers. If no other identifier has one of their endings, no name can clash with it.
func TestNoNameClashesWithTheTemplates(t *testing.T) {
	comments := regexp.MustCompile(`(?s)/\*.*?\*/`)
	endings := regexp.MustCompile(`\w+_(rank|unrank|index|H|LENGTH|BITS|LAST)\b`)
	templates, _ := filepath.Glob("templates/*.tmpl")
	if len(templates) == 0 {
		t.Fatal("there are no templates")
	}
	for _, path := range templates {
		if clashes := endings.FindAll(comments.ReplaceAll(testenv.ReadFile(t, path), nil), -1); clashes != nil {
			t.Errorf("%s has %s", path, clashes)
		}
	}
}

func TestNamesThatTheLibraryAlsoHasCompile(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"answer", "is", "_stdint", "_STDIO", "_", "class"} {
		b := newNamedBench(t, "combination lex n=5 k=2", name)
		chosen := []string{"gcc -x c++"}
		if *thorough {
			chosen = slices.Concat(compilers, smallCompilers)
		}
		for _, compiler := range chosen {
			b.run(compiler + warnings + " -fsyntax-only " + name + ".c " + name + "_main.c")
		}
	}
}
