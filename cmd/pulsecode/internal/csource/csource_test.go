package csource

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

// edges has a shape for each template, and their borders.
var edges = []string{
	"combination lex n=30 k=6", "combination revlex n=9 k=9", "combination colex n=300 k=1", "combination lex n=67 k=33", "combination colex n=5 k=0",
	"multilevel colex counts=4,0,2,3", "multilevel split counts=0,14,14,14", "pulses - n=32 k=32 max-amplitude=1", "pulses - n=8 k=8 max-amplitude=128",
	"stacked - n=24 k=6", "codebook - n=9 amplitudes=/2,1,1/32767", "tracks - n=41 tracks=2,0,1,9",
}

var moreEdges = []string{
	"combination colex n=34 k=17", "combination lex n=35 k=17", "combination lex n=32767 k=2", "combination revlex n=1 k=1", "multilevel colex counts=0,5", "multilevel split counts=",
	"multilevel colex counts=33,34", "multilevel split counts=1,900,1", "multilevel colex counts=1" + strings.Repeat(",1", 19), "pulses - n=64 k=64 max-amplitude=1",
	"pulses - n=1 k=1 max-amplitude=32767", "pulses - n=3 k=0 max-amplitude=2", "stacked - n=1 k=32767", "stacked - n=80 k=13", "stacked - n=16 k=58", "stacked - n=3 k=0",
	"codebook - n=64 amplitudes=1" + strings.Repeat(",1", 63), "codebook - n=3 amplitudes=", "tracks - n=64 tracks=4,4,4,4", "tracks - n=16 tracks=64,64,64,64,64,64,64,64",
	"tracks - n=32 tracks=1" + strings.Repeat(",1", 31), "tracks - n=5 tracks=0,0",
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
	for len(shapes) < count {
		shape := []string{
			fmt.Sprintf("combination %s n=%d k=%d", []string{"colex", "lex", "revlex"}[rng.Intn(3)], upTo(200), upTo(40)),
			fmt.Sprintf("multilevel %s counts=%s", []string{"colex", "split"}[rng.Intn(2)], list(7, 12)),
			fmt.Sprintf("pulses - n=%d k=%d max-amplitude=%d", upTo(90), upTo(12), upTo(20)),
			fmt.Sprintf("stacked - n=%d k=%d", upTo(90), upTo(30)),
			fmt.Sprintf("codebook - n=%d amplitudes=%s/%s", upTo(90), list(9, 4), list(9, 300)),
			fmt.Sprintf("tracks - n=%d tracks=%s", upTo(90), list(7, 7)),
		}[len(shapes)%6]
		if code, err := build(shape); err == nil && code.Bits() <= 64 {
			shapes = append(shapes, shape)
		}
	}
	return shapes
}

// A bench is a folder with the files of a code named pulse.
type bench struct {
	*testing.T
	folder string
	code   codespec.Code
	suite  *testvectors.Suite
}

func newBench(t *testing.T, shape string) *bench {
	code, err := build(shape)
	if err != nil {
		t.Fatal(err)
	}
	files, err := Files(code, "pulse")
	if err != nil {
		t.Fatal(err)
	}
	b := &bench{T: t, folder: t.TempDir(), code: code}
	for _, file := range files {
		b.write(file.Name, string(file.Text))
	}
	b.suite, _ = testvectors.NewSuite(testvectors.Request{Code: code.Name, Order: code.OrderText(), Shape: code.ShapeText(), Count: 20})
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
		shapes = slices.Concat(edges, moreEdges, randomShapes(36))
	}
	for i, shape := range shapes {
		t.Run(fmt.Sprintf("%.40s", shape), func(t *testing.T) {
			t.Parallel()
			b, chosen := newBench(t, shape), []string{"gcc -std=c99"} // the sanitizers are slow to link
			switch {
			case *thorough:
				chosen = compilers
			case i%9 == 0:
				chosen = compilers[i/9:][:1]
			}
			for _, compiler := range chosen {
				b.run(compiler + warnings + " -o program pulse.c pulse_main.c")
				for direction, ranking := range map[string]bool{"rank": true, "unrank": false} {
					program := verify.Program{Command: []string{filepath.Join(b.folder, "program"), direction}, Patience: time.Minute}
					if (verify.Exam{Code: b.code, Ranking: ranking, Invalid: true}).Run(program, b.suite) != nil {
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

// avrDriver checks the cases on an AVR, and prints on its serial port.
const avrDriver = `#include <avr/io.h>
#include <avr/sleep.h>
#include "pulse.h"
static const struct { int vector[PULSE_LENGTH]; pulse_index index; int valid; } cases[] = { %s };
static void print(const char *text) {
	for (UCSR0B = 1 << TXEN0; *text; UDR0 = *text++) loop_until_bit_is_set(UCSR0A, UDRE0);
}
int main(void) {
	int right = 1;
	for (unsigned c = 0; c < sizeof cases / sizeof *cases; c++) {
		int vector[PULSE_LENGTH];
		pulse_index index;
		right &= (pulse_rank(&index, cases[c].vector) == 0) == cases[c].valid;
		if (!cases[c].valid) continue;
		right &= index == cases[c].index && pulse_unrank(vector, index) == 0;
		for (int i = 0; i < PULSE_LENGTH; i++) right &= vector[i] == cases[c].vector[i];
	}
	print(right ? "all right\n" : "wrong\n");
	sleep_mode();
}`

// An AVR's int has 16 bits, and a simulator runs it.
func TestTheCOnSmallProcessors(t *testing.T) {
	if !*thorough {
		t.Skip("it needs -thorough, which CI gives")
	}
	for _, shape := range []string{
		"combination lex n=30 k=6", "tracks - n=12 tracks=300,2", "multilevel colex counts=4,9,9,3", "multilevel split counts=0,14,14,14",
		"pulses - n=9 k=2 max-amplitude=300", "stacked - n=24 k=9", "codebook - n=9 amplitudes=/2,1,1/32767,32767", "pulses - n=32 k=32 max-amplitude=1",
	} {
		b := newBench(t, shape)
		var rows []string
		for i, c := range b.suite.Cases {
			fits := len(c.Vector) == b.code.Len() && slices.Min(c.Vector) >= -maxInt-1 && slices.Max(c.Vector) <= maxInt
			if c.Kind == testvectors.BothWays && i%(len(b.suite.Cases)/20) == 0 {
				rows = append(rows, fmt.Sprintf("{{%s}, %vull, 1}", commas(c.Vector), c.Index))
			} else if c.Kind == testvectors.BadVector && fits && i%3 == 0 {
				rows = append(rows, fmt.Sprintf("{{%s}, 0, 0}", commas(c.Vector)))
			}
		}
		b.write("driver.c", fmt.Sprintf(avrDriver, strings.Join(rows, ",\n")))
		b.run("arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -std=c99 -ffreestanding" + warnings + " -c -o arm.o pulse.c")
		b.run("avr-gcc -mmcu=atmega1284p -Os -std=c99" + warnings + " -c -o avr.o pulse.c")
		t.Logf("%s:\n%s%s", shape, b.run("avr-size -A avr.o"), b.run("arm-none-eabi-size -A arm.o"))
		b.run("avr-gcc -mmcu=atmega1284p -Os -o avr.elf driver.c avr.o")
		if said := b.run("timeout 60 simavr -m atmega1284p -f 8000000 avr.elf"); !strings.Contains(said, "all right") {
			t.Errorf("%s: %s", shape, said)
		}
	}
}

func TestTablesHaveTheSmallestTypeAndTheHeadCountsThem(t *testing.T) {
	for shape, want := range map[string]string{
		"combination lex n=256 k=1": "256 bytes.*uint8_t trellis", "combination lex n=257 k=1": "514 bytes.*uint16_t trellis",
		"combination lex n=30 k=6": "600 bytes.*uint32_t trellis", "combination lex n=40 k=20": "3360 bytes.*uint64_t trellis",
		"tracks - n=40 tracks=2,2,1,1": "32 bytes.*uint8_t track_vectors",
	} {
		code, _ := build(shape)
		if files, err := Files(code, "a"); err != nil || !regexp.MustCompile("(?s)Tables:  "+want).Match(files[1].Text) {
			t.Errorf("%s: want %q, %v", shape, want, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for shape, want := range map[string]string{
		"pvq - n=3 k=2": "no C for pvq", "g729-17 - ": "no C for g729-17", "combination lex n=68 k=34": "65 bits",
		"combination lex n=32768 k=1": "an int of 32768", "pulses - n=1 k=1 max-amplitude=32768": "an int of 32768", "stacked - n=2 k=40000": "an int of 40000",
	} {
		code, _ := build(shape)
		if _, err := Files(code, "a"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", shape, err)
		}
	}
	code, _ := build(edges[0])
	for _, name := range []string{"", "1a", "a-b", "../a", "a b", "a\n", "é", "int", strings.Repeat("a", 201)} {
		if _, err := Files(code, name); err == nil || !strings.Contains(err.Error(), "C identifier") {
			t.Errorf("%q: %v", name, err)
		}
	}
}
