package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/export"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/verify"
)

func newVerify(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "verify [PATH...] | --run rank|unrank|decode [FLAGS] -- PROGRAM [ARG...]",
		Short: "Check this build, or your own program, against conformance vectors",
		Long: `Check this build against the conformance vectors that are built in, or against
the files and folders given. It prints a line for each set, and the expected value
and ours for a mismatch. A mismatch, or a path without vectors, is exit status 1.

With --run, check a program of your own instead. It is started without a shell.
For rank and unrank it gets the cases of export vectors, one on each line of
standard input, and prints an answer on each line, as our commands of those names
do. For decode it is started once for each of the codec's sets, reads the .frames
text, and writes 16-bit little-endian samples.`,
		Example: `  pulsecode verify
  pulsecode verify my-vectors/ indices.tsv
  pulsecode verify --run rank --code combination --order lex -n 30 -k 6 -- ./ranker
  pulsecode verify --run unrank --code amr-wb-36 --invalid -- python3 unrank.py
  pulsecode verify --run decode -- ./decoder`,
	}
	run := choiceFlag(command, "run", "", []string{"rank", "unrank", "decode"}, "what the PROGRAM after -- does")
	code, random := builtCodeFlags(command), randomFlags(command)
	invalid := command.Flags().Bool("invalid", false, "also send cases that the program must answer with: error")
	timeout := seconds(10)
	command.Flags().Var(&timeout, "timeout", "end a program that neither reads nor answers for so many `seconds`")

	command.RunE = func(_ *cobra.Command, args []string) error {
		if run.value == "" {
			if name := otherFlag(command, "quiet"); name != "" {
				return fmt.Errorf("--%s is for checking a program; give --run too", name)
			}
			return verify.Paths(c, args)
		}
		switch {
		case len(args) == 0 || command.ArgsLenAtDash() != 0:
			return errors.New("--run needs the program after --, as in: -- ./ranker")
		case !(timeout > 0 && timeout <= math.MaxInt32):
			return fmt.Errorf("--timeout %v: give more than 0 seconds", &timeout)
		}
		program := verify.Program{Command: args, Patience: time.Duration(float64(timeout) * float64(time.Second))}
		if run.value == "decode" {
			if name := otherFlag(command, "quiet", "run", "timeout"); name != "" {
				return fmt.Errorf("--run decode takes the codec's own sets, so leave out --%s", name)
			}
			return verify.Decoder(c, program)
		}
		built, err := code()
		if err != nil {
			return err
		}
		suite, err := export.Suite(built, random.count, random.seed)
		if err != nil {
			return err
		}
		return verify.Exam{Code: built, Ranking: run.value == "rank", Invalid: *invalid}.Run(program, suite)
	}
	return command
}

// otherFlag returns the name of a flag that was given and is none of those named, if there is one.
func otherFlag(command *cobra.Command, names ...string) (other string) {
	command.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(names, flag.Name) {
			other = flag.Name
		}
	})
	return other
}
