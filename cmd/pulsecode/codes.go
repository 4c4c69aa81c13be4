package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/ranking"
	"github.com/pulsecode/pulsecode/internal/codespec"
)

func newCodes() *cobra.Command {
	return &cobra.Command{
		Use:     "codes",
		Short:   "List the codes and the standards' formats",
		Example: `  pulsecode codes | grep amr`,
		Args:    needs(0, 0, "no arguments"),
		RunE:    func(*cobra.Command, []string) error { return ranking.List(console.Stdout) },
	}
}

func newSize() *cobra.Command {
	command := &cobra.Command{
		Use:   "size --code CODE SHAPE | --bits B -n N",
		Short: "Print the bits of a code, or the codes that fit your bits",
		Long: `Print how many vectors a code has, and the bits of its index. A range as in
-k 1-12 gives a table. For a standard's format, it also prints the bits that a
perfect index of the same vectors would need.

With --bits and -n, list instead the largest shapes of each signed code, and the
standards' formats, that have N slots and fit in B bits.

` + ranking.Codes,
		Example: `  pulsecode size --code stacked -n 80 -k 1-12
  pulsecode size --code amr-wb-88
  pulsecode size --bits 24 -n 40`,
		Args: needs(0, 0, "only flags"),
	}
	code := codeFlags(command)
	var bits, slots decimal
	command.Flags().Var(&bits, "bits", "list the codes of -n slots that fit in `B` bits")
	command.RunE = func(*cobra.Command, []string) error {
		if command.Flags().Changed("bits") {
			if otherFlag(command, "bits", "slots", "quiet") != "" || slots.Set(command.Flag("slots").Value.String()) != nil {
				return errors.New("--bits takes -n and no other flag, as in --bits 24 -n 40")
			}
			return ranking.Fits(console.Stdout, int(bits), int(slots))
		}
		spec, err := code()
		if err != nil {
			return err
		}
		return ranking.Sizes(console.Stdout, spec)
	}
	return command
}

// A shapeFlag gives one key of a codespec.Spec's shape.
type shapeFlag struct{ key, name, short, usage string }

var (
	amplitudesFlag = shapeFlag{"amplitudes", "amplitudes", "", "`lists` of the pulses' sizes, with / between them"}
	tracksFlag     = shapeFlag{"tracks", "tracks", "", "a `list` of the pulses on each track"}
	trackSlotsFlag = shapeFlag{"track-slots", "track-slots", "", "`lists` of each track's slots, with / between them (default: evenly interleaved)"}
)

// codeFlags adds the flags that name any code, and returns a function that reads them.
func codeFlags(command *cobra.Command) func() (codespec.Spec, error) {
	order := command.Flags().String("order", "", "the `name` of the order, if not the code's default")
	complete(command, "order", []string{"colex", "lex", "revlex", "split"})
	read := specFlags(command, "",
		shapeFlag{"n", "slots", "n", "the `number` of slots, values or parts"},
		shapeFlag{"k", "pulses", "k", "the `number` of pulses, or the sum"},
		shapeFlag{"counts", "counts", "", "a `list` of how often each symbol occurs"},
		shapeFlag{"category", "category", "", "a `list` of how often each distinct slot occurs"},
		shapeFlag{"max-amplitude", "max-amplitude", "", "the largest `size` of a pulse"},
		amplitudesFlag, tracksFlag, trackSlotsFlag)
	return func() (codespec.Spec, error) {
		spec := read()
		spec.Order = *order
		if spec.Code == "" {
			return spec, fmt.Errorf("give --code, one of %s, or a format that pulsecode codes lists", strings.Join(codespec.Codes(), ", "))
		}
		return spec, nil
	}
}

// builtCodeFlags is codeFlags for a function that also builds the code.
func builtCodeFlags(command *cobra.Command) func() (codespec.Code, error) {
	read := codeFlags(command)
	return func() (codespec.Code, error) {
		spec, err := read()
		if err != nil {
			return codespec.Code{}, err
		}
		return spec.Build()
	}
}

// specFlags adds --code and the flags of its shape, and returns a function that reads them.
func specFlags(command *cobra.Command, initial string, shape ...shapeFlag) func() codespec.Spec {
	flags := command.Flags()
	code := flags.String("code", initial, "the `name` of the code or the format")
	// The formats are listed only for a shell that asks.
	cobra.CheckErr(command.RegisterFlagCompletionFunc("code", func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return codespec.Names(), cobra.ShellCompDirectiveNoFileComp
	}))
	for _, f := range shape {
		flags.StringP(f.name, f.short, "", f.usage)
	}
	return func() codespec.Spec {
		spec := codespec.Spec{Code: *code, Shape: map[string]string{}}
		for _, f := range shape {
			if flag := flags.Lookup(f.name); flag.Changed {
				spec.Shape[f.key] = flag.Value.String()
			}
		}
		return spec
	}
}
