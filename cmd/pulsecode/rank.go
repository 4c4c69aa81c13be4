package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/ranking"
)

const codesHelp = `

Without values, it reads one case a line from standard input. Spaces, tabs or
commas separate values, and # starts a comment. Slots and symbols count from 0.

` + ranking.Codes + `

A standard's format, such as amr-wb-36, has no shape flags, and its index is the
codec's parameters. pulsecode codes lists them.`

func newRank() *cobra.Command {
	var explaining bool
	command := withQuery(&cobra.Command{
		Use:   "rank --code CODE [--order ORDER] SHAPE [VALUE...]",
		Short: "Print the index of a vector",
		Long:  "Print the index of a vector." + codesHelp,
		Example: `  pulsecode rank --code combination --order lex -n 30 -k 6  5 7 8 15 17 25
  pulsecode rank --code stacked -n 4 -k 3  0 -2 0 1
  pulsecode rank --explain --code combination -n 7 -k 3  1 3 6
  pulsecode rank --explain --code g729-17 --sparse  6:1 10:-1 22:1 34:1
  pulsecode rank --code multilevel --counts 4,2,3 < words.txt`,
	}, func(q ranking.Query, args []string) error {
		q.Explain = explaining
		return console.Failed(q.Rank(args))
	})
	command.Flags().BoolVar(&explaining, "explain", false, "print how the index comes about, step by step")
	return command
}

func newUnrank() *cobra.Command {
	return withQuery(&cobra.Command{
		Use:   "unrank --code CODE [--order ORDER] SHAPE [INDEX | PARAMETER...]",
		Short: "Print the vector of an index",
		Long:  "Print the vector of an index." + codesHelp,
		Example: `  pulsecode unrank --code combination --order lex -n 30 -k 6  426425
  pulsecode unrank --code amr-wb-36 --sparse  18 305 85 496
  seq 0 9 | pulsecode unrank --code combination -n 5 -k 3`,
	}, func(q ranking.Query, args []string) error {
		if q.Format == nil && len(args) > 1 {
			return errors.New("unrank takes one index, or several on standard input")
		}
		return console.Failed(q.Unrank(args))
	})
}

// withQuery makes command answer each case with the code that its flags name.
func withQuery(command *cobra.Command, answer func(ranking.Query, []string) error) *cobra.Command {
	code := builtCodeFlags(command)
	sparse := command.Flags().Bool("sparse", false, "a signed vector is a list of slot:value")
	command.RunE = func(_ *cobra.Command, args []string) error {
		built, err := code()
		if err != nil {
			return err
		}
		if *sparse && !built.Signed() {
			return fmt.Errorf("--sparse is for signed vectors, which the code %s does not have", built.Name)
		}
		return answer(ranking.Query{Code: built, Sparse: *sparse}, args)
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
