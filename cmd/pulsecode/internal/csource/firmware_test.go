package csource_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/export"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
)

const (
	readmeShape = "tracks - n=40 tracks=2,2,1,1"
	avr         = "avr-gcc -mmcu=atmega328p -Os"
	cortexM0    = "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb"
)

var smallCompilers = []string{
	avr + " -std=c99", avr + " -x c++ -std=c++11", cortexM0 + " -Os -std=c99", cortexM0 + " -O2 -x c++",
}

// driver runs the packed cases through the C. On an AVR, it prints the result on the serial port.
const driver = `#include "pulse.h"
#include "cases.h"
#ifdef __AVR__
#include <avr/sleep.h>
#endif
int main(void) {
	static cases_packed_case c;
	int right = cases_packed_check(&c, pulse_rank, pulse_unrank) == 0 && c.number == CASES_PACKED_COUNT;
#ifdef __AVR__
	const char *text = right ? "all right\n" : "wrong\n";
	for (UCSR0B = 1 << TXEN0; *text; UDR0 = (uint8_t)*text++) loop_until_bit_is_set(UCSR0A, UDRE0);
	sleep_cpu();
#endif
	return !right;
}
`

func (b *bench) writeCases(options export.VectorOptions) {
	b.write("driver.c", driver)
	if err := export.Vectors(output.Target{Path: filepath.Join(b.folder, "cases.h"), Force: true}, b.code, options); err != nil {
		b.Fatal(err)
	}
}

// simulate runs the driver on an AVR, whose int has 16 bits.
func (b *bench) simulate(processor string) {
	b.run("avr-gcc -Os -std=c99 -mmcu=" + processor + warnings + " -o avr.elf driver.c pulse.c")
	if said := b.run("timeout 120 simavr -m " + processor + " -f 8000000 avr.elf"); !strings.Contains(said, "all right") {
		b.Errorf("on an %s, the cases give %q", processor, said)
	}
}

// needsNoLibrary checks that the C calls nothing but the compiler's own routines for arithmetic.
func (b *bench) needsNoLibrary(compiler string) {
	b.run(compiler + warnings + " -fno-stack-protector -c -o alone.o pulse.c")
	for _, name := range regexp.MustCompile(`U (\S+)`).FindAllStringSubmatch(b.run("nm -u alone.o"), -1) {
		if !strings.HasPrefix(name[1], "__") || strings.Contains(name[1], "mem") || strings.HasPrefix(name[1], "__do_") {
			b.Errorf("with %s it needs %s", compiler, name[1])
		}
	}
}

func TestTheReadmesShapeFitsAnATmega328P(t *testing.T) {
	t.Parallel()
	b := newBench(t, readmeShape)
	b.writeCases(export.VectorOptions{Compact: true})
	b.simulate("atmega328p")
	b.needsNoLibrary(cortexM0 + " -Os")

	// The arrays of the full header take no room unless a program uses them.
	b.writeCases(export.VectorOptions{})
	b.simulate("atmega328p")
}

func TestTheCasesCompileWithTheCForSmallProcessors(t *testing.T) {
	if !*thorough {
		t.Skip("it needs -thorough, which CI gives")
	}
	for _, shape := range []string{readmeShape, "combination lex n=30 k=6", "pvq - n=30 k=8", "combination colex n=5 k=0"} {
		for _, options := range []export.VectorOptions{{}, {Compact: true}} {
			b := newBench(t, shape)
			b.writeCases(options)
			for _, compiler := range slices.Concat(smallCompilers, compilers) {
				b.run(compiler + warnings + " -c driver.c pulse.c")
			}
			// This compiler's default is C++98, which is not pedantic about long long.
			b.run(avr + " -x c++ -Wall -Wextra -Werror -c driver.c pulse.c")
		}
	}
}

func TestTheCOnSmallProcessors(t *testing.T) {
	if !*thorough {
		t.Skip("it needs -thorough, which CI gives")
	}
	more := []string{"tracks - n=12 tracks=300,2", "multilevel colex counts=4,9,9,3", "pulses - n=9 k=2 max-amplitude=300", "stacked - n=24 k=9", "codebook - n=9 amplitudes=/2,1,1/32767,32767"}
	for _, shape := range slices.Concat(edges, moreEdges, more, randomShapes(18)) {
		t.Run(fmt.Sprintf("%.40s", shape), func(t *testing.T) {
			t.Parallel()
			b := newBench(t, shape)
			for _, compiler := range []string{cortexM0 + " -Os", cortexM0 + " -O2", "gcc -O3", "clang -O2"} {
				b.needsNoLibrary(compiler + " -std=c99")
			}
			if b.code.Len() > 2000 || b.code.N > 2000 || shape == "pvq - n=1 k=32767" {
				return // the vector or the table is too large for an AVR
			}
			b.needsNoLibrary(avr + " -std=c99")
			b.writeCases(export.VectorOptions{MaxBytes: 6000})
			b.simulate("atmega1284p")
		})
	}
}
