package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/internal/textio"
	"github.com/pulsecode/pulsecode/pulsepos"
)

const codesHelp = `

Without values, it reads one case a line from standard input. Spaces, tabs or
commas separate values, and # starts a comment. Slots and symbols count from 0.

  CODE         SHAPE                  VECTOR                      ORDERS, default first
  combination  -n -k                  K distinct slots of N       colex, lex, revlex
  multiset     -n -k                  K slots, repeats allowed
  multilevel   --counts 4,2,3         so many of each symbol      colex, split
  repeats      -n --category 1,2,2    slots that repeat so often
  category     -n -k                  K slots, by their repeats
  composition  -n -k                  N counts that sum to K      lex, revlex, colex
  pulses       -n -k --max-amplitude  N signed values, K not 0
  stacked      -n -k                  N signed values, sizes sum to K
  pvq          -n -k                  the same, in the order of Opus
  codebook     -n --amplitudes 2,1,1  N signed values with those sizes; / adds a list`

func newRank() *cobra.Command {
	return withCodeFlags(&cobra.Command{
		Use:   "rank --code CODE [--order ORDER] SHAPE [VALUE...]",
		Short: "Print the index of a vector",
		Long:  "Print the index of a vector." + codesHelp,
		Example: `  pulsecode rank --code combination --order lex -n 30 -k 6  5 7 8 15 17 25
  pulsecode rank --code stacked -n 4 -k 3  0 -2 0 1
  pulsecode rank --code multilevel --counts 4,2,3 < words.txt`,
	}, true, func(code *pulsepos.Code, line string) (string, error) {
		vector, err := textio.Ints(line)
		if err != nil {
			return "", err
		}
		index := new(big.Int)
		err = code.RankBig(index, vector)
		return index.String(), err
	})
}

func newUnrank() *cobra.Command {
	return withCodeFlags(&cobra.Command{
		Use:   "unrank --code CODE [--order ORDER] SHAPE [INDEX]",
		Short: "Print the vector of an index",
		Long:  "Print the vector of an index." + codesHelp,
		Example: `  pulsecode unrank --code combination --order lex -n 30 -k 6  426425
  seq 0 9 | pulsecode unrank --code combination -n 5 -k 3`,
		Args: needs(0, 1, "one index, or several on standard input"),
	}, false, func(code *pulsepos.Code, line string) (string, error) {
		index, err := textio.Big(line)
		if err != nil {
			return "", err
		}
		vector := make([]int, code.Len())
		err = code.UnrankBig(vector, index)
		return textio.Format(vector), err
	})
}

// withCodeFlags makes command answer each case, a vector or else an index, with the
// code that its flags name.
func withCodeFlags(command *cobra.Command, takesVectors bool, answer func(*pulsepos.Code, string) (string, error)) *cobra.Command {
	flags := command.Flags()
	code := flags.String("code", "", "the `name` of the code")
	order := flags.String("order", "", "the `name` of the order, if not the code's default")
	complete(command, "code", codespec.Codes())
	complete(command, "order", []string{"colex", "lex", "revlex", "split"})
	shapeFlags := []struct{ key, name, short, usage string }{
		{"n", "slots", "n", "the `number` of slots, values or parts"},
		{"k", "pulses", "k", "the `number` of pulses, or the sum"},
		{"counts", "counts", "", "a `list` of how often each symbol occurs"},
		{"category", "category", "", "a `list` of how often each distinct slot occurs"},
		{"max-amplitude", "max-amplitude", "", "the largest `size` of a pulse"},
		{"amplitudes", "amplitudes", "", "`lists` of the pulses' sizes, with / between them"},
	}
	for _, f := range shapeFlags {
		flags.StringP(f.name, f.short, "", f.usage)
	}

	command.RunE = func(_ *cobra.Command, args []string) error {
		if *code == "" {
			return fmt.Errorf("give --code, one of %s", strings.Join(codespec.Codes(), ", "))
		}
		spec := codespec.Spec{Code: *code, Order: *order, Shape: map[string]string{}}
		for _, f := range shapeFlags {
			if flag := flags.Lookup(f.name); flag.Changed {
				spec.Shape[f.key] = flag.Value.String()
			}
		}
		built, err := spec.Build()
		if err != nil {
			return err
		}
		out := bufio.NewWriter(os.Stdout)
		do := func(_ int, line string) error {
			result, err := answer(built, line)
			if err == nil {
				_, err = fmt.Fprintln(out, result)
			}
			return err
		}
		// The empty vector cannot be told from a blank line, so it needs no input.
		if len(args) > 0 || takesVectors && built.Len() == 0 {
			err = do(0, strings.Join(args, " "))
		} else {
			err = textio.Lines(flushingReader{os.Stdin, out}, do)
		}
		return failed(errors.Join(err, out.Flush()))
	}
	return command
}

// A flushingReader writes out the answers so far before it waits for more input, so
// that a person or a program can ask one case at a time.
type flushingReader struct {
	r   io.Reader
	out *bufio.Writer
}

func (f flushingReader) Read(p []byte) (int, error) {
	if err := f.out.Flush(); err != nil {
		return 0, err
	}
	return f.r.Read(p)
}

// shieldNegatives puts a space before the negative numbers of rank and unrank, so
// that they are not taken for flags.
func shieldNegatives(args []string) []string {
	name := slices.IndexFunc(args, func(arg string) bool { return !strings.HasPrefix(arg, "-") })
	if name < 0 || args[name] != "rank" && args[name] != "unrank" {
		return args
	}
	negative, shielded := regexp.MustCompile(`^-\d`), slices.Clone(args)
	for i, arg := range args {
		if negative.MatchString(arg) {
			shielded[i] = " " + arg
		}
	}
	return shielded
}
