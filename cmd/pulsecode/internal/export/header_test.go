package export

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/csource"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/internal/testenv"
)

// exported writes the cases of a shape as NAME.h, and returns the text.
func exported(t *testing.T, folder, name, shape string, options VectorOptions) string {
	t.Helper()
	path := filepath.Join(folder, name+".h")
	if err := Vectors(output.Target{Path: path}, build(t, shape), options); err != nil {
		t.Fatal(err)
	}
	return string(testenv.ReadFile(t, path))
}

// run compiles a program in the folder, and returns what it prints.
func run(t *testing.T, folder, program string) string {
	t.Helper()
	source, binary := filepath.Join(folder, "main.c"), filepath.Join(folder, "main")
	if err := os.WriteFile(source, []byte(program), 0o666); err != nil {
		t.Fatal(err)
	}
	gcc := exec.Command(testenv.Program(t, "gcc"), "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Wconversion", "-Werror", "-o", binary, source)
	if said, err := gcc.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, said)
	}
	return string(testenv.Run(t, binary))
}

// The arrays are written by other code than the packed cases, so each checks the other.
func TestThePackedCasesAreThoseOfTheArrays(t *testing.T) {
	t.Parallel()
	const compare = `{
		long seen[4] = {0}, wrong = 0;
		$_packed_case c;
		for ($_packed_start(&c); $_packed_next(&c); seen[c.kind]++) {
			const $_case *arrays[] = {$_cases, UNRANK_ONLY, $_bad_vectors, $_bad_indices};
			const $_case *want = arrays[c.kind] + seen[c.kind];
			const int32_t *values = want->vector; /* the type that the arrays always had */
			for (int i = 0; i < @_LENGTH && c.kind != @_PACKED_BAD_INDEX; i++) wrong += c.vector[i] != values[i];
			if (c.kind != @_PACKED_BAD_VECTOR) wrong += memcmp(&c.index, &want->index, sizeof c.index) != 0;
		}
		printf("$ %ld %ld %ld %ld\n", wrong, @_CASES_COUNT - seen[0], @_BAD_VECTORS_COUNT - seen[2], @_BAD_INDICES_COUNT - seen[3]);
	}`
	folder, includes, body, want := t.TempDir(), "#include <stdio.h>\n#include <string.h>\n", "", ""
	for _, c := range []struct {
		name, shape string
		leftOut     int // the bad indices that 32 bits do not hold
	}{
		{"uneven", "tracks - n=70 tracks=2,1 track-slots=0,1,69/2,40", 2}, {"bits64", "multilevel split counts=4,4,4,4,4", 0},
		{"wide", "multilevel split counts=5,5,5,5,5,5,5", 0}, {"format", "amr-nb-31 - ", 0}, {"none", "multiset - n=3 k=0", 2},
	} {
		exported(t, folder, c.name, c.shape, VectorOptions{Count: 3})
		unrankOnly := "0"
		if c.name == "format" {
			unrankOnly = "format_unrank_only"
		}
		includes += fmt.Sprintf("#include \"%s.h\"\n", c.name)
		body += strings.NewReplacer("$", c.name, "@", strings.ToUpper(c.name), "UNRANK_ONLY", unrankOnly).Replace(compare)
		want += fmt.Sprintf("%s 0 0 0 %d\n", c.name, c.leftOut)
	}
	if got := run(t, folder, includes+"int main(void) {"+body+"return 0; }\n"); got != want {
		t.Errorf("the wrong values, and the cases that are left out of each kind, are\n%swant\n%s", got, want)
	}
}

func TestThePackedCheckFindsEachKindOfFault(t *testing.T) {
	t.Parallel()
	const shape = "stacked - n=5 k=3"
	folder := t.TempDir()
	if text := exported(t, folder, "cases", shape, VectorOptions{Compact: true}); strings.Contains(text, "cases_cases") {
		t.Error("the compact form has the arrays")
	}
	files, _ := csource.Files(build(t, shape), "a")
	got := run(t, folder, string(files[0].Text)+strings.Replace(string(files[1].Text), `#include "a.h"`, "", 1)+`
		#include <stdio.h>
		#include "cases.h"
		static int fault;
		static int rank(a_index *index, const int *vector) {
			a_index right = 0;
			int status = a_rank(&right, vector);
			if (fault != 1) *index = fault == 2 && right == A_LAST ? 0 : right;
			return fault == 3 ? 0 : fault == 4 ? -1 : status;
		}
		static int unrank(int *vector, a_index index) {
			int right[A_LENGTH] = {0};
			int status = a_unrank(right, index);
			for (int i = 0; i < A_LENGTH; i++) {
				if (fault != 5 || right[i] != 0) vector[i] = right[i];
			}
			return fault == 6 ? 0 : fault == 7 ? -1 : status;
		}
		int main(void) {
			cases_packed_case c;
			for (; fault < 8; fault++) {
				uint32_t failed = cases_packed_check(&c, rank, unrank);
				printf("%d ", failed == 0 ? -1 : failed == c.number ? c.kind : 9);
			}
			fault = 7;
			printf("%d\n", (int)cases_packed_check(&c, rank, 0));
			return 0;
		}
	`)
	if want := "-1 0 0 2 0 0 3 0 0\n"; got != want {
		t.Errorf("the faults show in cases of the kinds %q, want %q", got, want)
	}
}

func TestMaxBytesKeepsAsManyCasesAsFit(t *testing.T) {
	const shape, limit = "tracks - n=40 tracks=2,2,1,1", 500
	folder := t.TempDir()
	text := exported(t, folder, "cases", shape, VectorOptions{MaxBytes: limit})
	bytes, _ := strconv.Atoi(regexp.MustCompile(`take (\d+) bytes`).FindStringSubmatch(text)[1])
	if bytes > limit || bytes < limit*9/10 || !strings.Contains(text, "of the 175 cases") || !strings.Contains(text, "--max-bytes 500") {
		t.Errorf("for %d bytes it has %d, under the head\n%.400s", limit, bytes, text)
	}
	if whole := exported(t, folder, "whole", shape, VectorOptions{MaxBytes: 2000}); strings.Contains(whole, "To fit") {
		t.Errorf("it leaves out cases that fit:\n%.400s", whole)
	}
	err := Vectors(output.Target{Path: filepath.Join(folder, "tiny.h")}, build(t, shape), VectorOptions{MaxBytes: 5})
	if _, missing := os.Stat(filepath.Join(folder, "tiny.h")); err == nil || !strings.Contains(err.Error(), "the fewest cases") || missing == nil {
		t.Errorf("for 5 bytes: %v, and the file's state is %v", err, missing)
	}
}

func TestAnAVRIsToldOfCasesThatAreTooLarge(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	exported(t, folder, "cases", "combination colex n=30 k=6", VectorOptions{Count: 3500})
	said, err := exec.Command(testenv.Program(t, "avr-gcc"), "-fsyntax-only", "-xc", filepath.Join(folder, "cases.h")).CombinedOutput()
	if err == nil || strings.Count(string(said), "error:") != 1 || !strings.Contains(string(said), "--max-bytes") {
		t.Errorf("avr-gcc says %v, %s; want one error that names --max-bytes", err, said)
	}
}
