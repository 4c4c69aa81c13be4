package main

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/export"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/ranking"
)

func newExport(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "export vectors|table|c --code CODE SHAPE",
		Short: "Write a code's test vectors, its trellis, or the code itself in C",
		Example: `  pulsecode export vectors --code stacked -n 24 -k 6 -o stacked.tsv
  pulsecode export table --code combination -n 7 -k 3
  pulsecode export c --code combination --order lex -n 30 -k 6 --name positions -o firmware/`,
		Args:               cobra.ArbitraryArgs,
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
		RunE:               func(*cobra.Command, []string) error { return errors.New("say what to export: vectors, table or c") },
	}
	command.AddCommand(newExportVectors(), newExportTable(), newExportC(c))
	return command
}

func newExportVectors() *cobra.Command {
	command := &cobra.Command{
		Use:   "vectors --code CODE [--order ORDER] SHAPE [-o FILE.tsv | FILE.h]",
		Short: "Write test vectors for a code or a format",
		Long: `Write test vectors for a code or a standard's format, as the table that verify
reads or as a header for C and C++. The cases are chosen to find faults: they use
every entry of the code's tables. The file's head says if a shape is too large for that.

A header has the cases twice: as arrays, and packed for a small processor. Its function
NAME_packed_check runs the packed cases through the functions that export c writes.

` + ranking.Codes,
		Example: `  pulsecode export vectors --code combination --order lex -n 30 -k 6
  pulsecode export vectors --code amr-wb-36 --count 1000 -o cases.h
  pulsecode export vectors --code stacked -n 80 -k 7 --max-bytes 16000 -o small.h`,
		Args: needs(0, 0, "only flags"),
	}
	code, random, target := builtCodeFlags(command), randomFlags(command), targetFlags(command, "write to this .tsv or .h `file`")
	var options export.VectorOptions
	command.Flags().BoolVar(&options.Compact, "compact", false, "leave the arrays out of a .h file, and keep only the packed cases")
	command.Flags().Var((*decimal)(&options.MaxBytes), "max-bytes", "as --compact, with only as many cases as fit in `N` bytes")
	command.RunE = func(*cobra.Command, []string) error {
		built, err := code()
		if err != nil {
			return err
		}
		if command.Flags().Changed("max-bytes") && options.MaxBytes <= 0 {
			return errors.New("--max-bytes: give a number above 0")
		}
		options.Count, options.Seed = random.count, random.seed
		return export.Vectors(*target, built, options)
	}
	return command
}

func newExportTable() *cobra.Command {
	command := &cobra.Command{
		Use:   "table --code CODE SHAPE [-o FILE.csv | FILE.svg | FILE.png]",
		Short: "Write the trellis of a code, as CSV or as a picture",
		Long: `Write the trellis of a code: K lines of N-K+1 numbers with commas between them.
A code whose vectors differ in their number of pulses has a trellis for each number.
They come in turn, with a blank line between.

A picture shows the nodes and the weights as the code's order uses them, and works
out the path of one example.`,
		Example: `  pulsecode export table --code combination -n 7 -k 3
  pulsecode export table --code pulses -n 12 -k 4 --max-amplitude 2 -o trellis.svg`,
		Args: needs(0, 0, "only flags"),
	}
	code, target := builtCodeFlags(command), targetFlags(command, "write to this .csv, .svg or .png `file`")
	command.RunE = func(*cobra.Command, []string) error {
		built, err := code()
		if err != nil {
			return err
		}
		return export.Table(*target, built)
	}
	return command
}

func newExportC(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "c --code CODE [--order ORDER] SHAPE --name NAME -o DIR/",
		Short: "Write a ranker and an unranker in C",
		Long: `Write NAME.h and NAME.c, a ranker and an unranker in plain C99 for firmware, and
NAME_main.c, a program that verify --run can check. It serves combination, multilevel,
pulses, stacked, pvq, mpvq, codebook and tracks, with indices of up to 64 bits.`,
		Example: `  pulsecode export c --code combination --order lex -n 30 -k 6 --name positions -o firmware/`,
		Args:    needs(0, 0, "only flags"),
	}
	code, folder := builtCodeFlags(command), output.Target{}
	name := command.Flags().String("name", "", "the C `identifier` that starts the names of the files and the functions")
	command.Flags().StringVarP(&folder.Path, "output", "o", "", "write into this `folder`, which is made if need be")
	command.Flags().BoolVarP(&folder.Force, "force", "f", false, "replace files that exist")
	command.RunE = func(*cobra.Command, []string) error {
		built, err := code()
		if err != nil {
			return err
		}
		if folder.Path == "" || folder.Path == console.Stdio {
			return errors.New("export c writes three files; give their folder, as in -o firmware/")
		}
		return export.C(c, folder, built, *name)
	}
	return command
}

// targetFlags adds -o and --force, for a command that writes to one file or to standard output.
func targetFlags(command *cobra.Command, usage string) *output.Target {
	target := new(output.Target)
	command.Flags().StringVarP(&target.Path, "output", "o", console.Stdio, usage)
	command.Flags().BoolVarP(&target.Force, "force", "f", false, "replace an output that exists")
	return target
}

// randomCases says which random cases follow the chosen ones.
type randomCases struct {
	count int
	seed  uint64
}

func randomFlags(command *cobra.Command) *randomCases {
	r := &randomCases{seed: 1}
	command.Flags().Var((*decimal)(&r.count), "count", "add `N` random cases")
	command.Flags().Var((*seed)(&r.seed), "seed", "the `number` that chooses the random cases")
	return r
}

// A seed is a decimal of 64 bits on every machine.
type seed uint64

func (s *seed) String() string { return strconv.FormatUint(uint64(*s), 10) }
func (s *seed) Type() string   { return "int" }

func (s *seed) Set(text string) error {
	value, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return errors.New("give a whole number of 0 or more")
	}
	*s = seed(value)
	return nil
}
