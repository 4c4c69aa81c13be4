package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/pulsepos"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/ranking"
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
	}, ranking.Rank)
}

func newUnrank() *cobra.Command {
	return withCodeFlags(&cobra.Command{
		Use:   "unrank --code CODE [--order ORDER] SHAPE [INDEX]",
		Short: "Print the vector of an index",
		Long:  "Print the vector of an index." + codesHelp,
		Example: `  pulsecode unrank --code combination --order lex -n 30 -k 6  426425
  seq 0 9 | pulsecode unrank --code combination -n 5 -k 3`,
		Args: needs(0, 1, "one index, or several on standard input"),
	}, ranking.Unrank)
}

// withCodeFlags makes command answer each case with the code that its flags name.
func withCodeFlags(command *cobra.Command, answer func(*pulsepos.Code, []string) error) *cobra.Command {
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
		return console.Failed(answer(built, args))
	}
	return command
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
