package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/verify"
	"github.com/pulsecode/pulsecode/internal/codespec"
	"github.com/pulsecode/pulsecode/testvectors"
)

func newVerify(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "verify [PATH...] | --run rank|unrank|decode [FLAGS] [SETS...] -- PROGRAM [ARG...]",
		Short: "Check this build, or your own program, against conformance vectors",
		Long: `Check this build against the conformance vectors that are built in, or against
the files and folders given. It prints a line for each set, and the expected value
and ours for a mismatch. A mismatch, or a path without vectors, is exit status 1.

With --run, check a program of your own instead. It is started without a shell.
For rank and unrank it gets the cases of export vectors, one on each line of
standard input, and prints an answer on each line, as our commands of those names
do. A list of slots comes in ascending order, unless you give --unsorted.

For decode the program is started once for each set. It reads the .frames text,
and writes 16-bit little-endian samples. The built-in sets are those of the four
tuned rates, or with --custom those of custom codes. For a decoder of one custom
code, give the flags that encode takes for it, and sets are made for that shape.
Or give SETS of your own: NAME.frames with NAME.pcm beside it, any .pulse file,
or folders of those.`,
		Example: `  pulsecode verify
  pulsecode verify my-vectors/ indices.tsv
  pulsecode verify --run rank --code combination --order lex -n 30 -k 6 -- ./ranker
  pulsecode verify --run unrank --code amr-wb-36 --invalid -- python3 unrank.py
  pulsecode verify --run decode --junit report.xml -- ./decoder
  pulsecode verify --run decode --code amr-wb-36 --sample-rate 16000 -- ./decoder
  pulsecode verify --run decode my-sets/ speech.pulse -- ./decoder`,
	}
	flags := command.Flags()
	run := choiceFlag(command, "run", "", []string{"rank", "unrank", "decode"}, "what the PROGRAM after -- does")
	spec, random := codeFlags(command), randomFlags(command)
	// For a decoder, the code's flags are those of encode, with its defaults.
	design := &design{command: command, grids: 1, sampleRate: 8000, spec: func() codespec.Spec {
		given, _ := spec() // its error is that --code is missing
		given.Code = cmp.Or(given.Code, "pulses")
		return given
	}}
	flags.Var((*decimal)(&design.grids), "grids", "for a decoder of one shape: its number of grids, `G`")
	flags.Var((*decimal)(&design.sampleRate), "sample-rate", "for a decoder of one shape: its sample rate in `Hz`")
	custom := flags.Bool("custom", false, "give a decoder the built-in sets of custom codes, not those of the tuned rates")
	var exam verify.Exam
	flags.BoolVar(&exam.Invalid, "invalid", false, "also send cases that the program must answer with: error")
	flags.BoolVar(&exam.Unsorted, "unsorted", false, "also send each list of slots out of order, to a ranker")
	timeout := seconds(10)
	flags.Var(&timeout, "timeout", "end a program that has neither read nor answered for this many `seconds`")
	junit := flags.String("junit", "", "also write a JUnit report for a CI server to this `file.xml`, replacing it")

	// check fills the report. Its error is wrong usage.
	check := func(report *verify.Report, args []string) (err error) {
		if run.value == "" {
			if name := otherFlag(command, "quiet", "junit"); name != "" {
				return fmt.Errorf("--%s is for checking a program; give --run too", name)
			}
			verify.Paths(report, args)
			return nil
		}
		sets, program, err := splitProgram(command, args, timeout)
		if err != nil {
			return err
		}
		switch name := firstGiven(command, "custom", "grids", "sample-rate"); {
		case run.value == "decode":
			return checkDecoder(&verify.DecoderExam{Report: report, Program: program}, design, *custom, sets)
		case name != "":
			return fmt.Errorf("--%s is for --run decode", name)
		case len(sets) > 0:
			return fmt.Errorf("--run %s makes its own cases, so put nothing but flags before --, and the program after --", run.value)
		case run.value == "unrank" && exam.Unsorted:
			return errors.New("--unsorted is for --run rank")
		}
		exam.Ranking = run.value == "rank"
		named, err := spec()
		if err == nil {
			exam.Code, err = named.Build()
		}
		if err != nil {
			return err
		}
		suite, err := testvectors.StreamSuite(testvectors.Request{
			Code: exam.Code.Name, Order: exam.Code.OrderText(), Shape: exam.Code.ShapeText(), Count: random.count, Seed: random.seed,
		})
		if err != nil {
			return err
		}
		return exam.Put(report, program, suite)
	}
	command.RunE = func(_ *cobra.Command, args []string) error {
		// The report replaces a file, so a forgotten name must not make it take a file of vectors.
		if flags.Changed("junit") && !strings.EqualFold(filepath.Ext(*junit), ".xml") {
			return fmt.Errorf("--junit %q: the name must end in .xml", *junit)
		}
		report := verify.NewReport(c)
		if err := check(report, args); err != nil {
			return err
		}
		if *junit != "" {
			if err := report.WriteJUnit(*junit, strings.TrimSpace("pulsecode verify "+run.value)); err != nil {
				return console.Failed(err)
			}
		}
		return report.Err()
	}
	return command
}

// checkDecoder runs the sets that the user has chosen: their own, those for one shape, or built-in ones.
func checkDecoder(exam *verify.DecoderExam, design *design, custom bool, sets []string) error {
	if name := firstGiven(design.command, "invalid", "unsorted", "count", "seed", "order", "counts", "category"); name != "" {
		return fmt.Errorf("--run decode takes whole sets, so leave out --%s", name)
	}
	switch shape := design.givenFlag(); {
	case len(sets) > 0 && custom:
		return errors.New("each of your sets names its own code, so leave out --custom")
	case len(sets) > 0 && shape != "":
		return fmt.Errorf("each of your sets names its own code, so leave out --%s", shape)
	case shape != "":
		layout, err := design.layout()
		if err != nil {
			return err
		}
		return exam.Layout(layout)
	case custom:
		exam.Paths(nil, verify.CustomSets)
	default:
		exam.Paths(sets, verify.TunedSets)
	}
	return nil
}

// splitProgram returns the arguments before --, and the program after it.
func splitProgram(command *cobra.Command, args []string, timeout seconds) ([]string, verify.Program, error) {
	dash := command.ArgsLenAtDash()
	switch {
	case dash < 0 || dash == len(args):
		return nil, verify.Program{}, errors.New("--run needs the program after --, as in: -- ./ranker")
	case !(timeout > 0 && timeout <= math.MaxInt32):
		return nil, verify.Program{}, fmt.Errorf("--timeout %v: give more than 0 seconds", &timeout)
	}
	return args[:dash], verify.Program{Command: args[dash:], Patience: time.Duration(float64(timeout) * float64(time.Second))}, nil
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
