package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/batch"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/internal/wavio"
)

// needs returns a check that a command has from least to most arguments.
func needs(least, most int, what string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("%s takes %s", command.Name(), what)
		}
		return nil
	}
}

// refuseEmptyFlags catches a file name that is empty, as from a variable that a script never set.
func refuseEmptyFlags(command *cobra.Command, _ []string) error {
	for _, name := range []string{"output", "loss", "plot"} {
		if flag := command.Flags().Lookup(name); flag != nil && flag.Changed && flag.Value.String() == "" {
			return fmt.Errorf("--%s is empty; give a file name", name)
		}
	}
	return nil
}

// A choice is the value of a flag that takes one of a few words.
type choice struct {
	words []string
	value string
}

// choiceFlag adds such a flag, with completion. An empty initial word means none.
func choiceFlag(command *cobra.Command, name, initial string, words []string, usage string) *choice {
	c := &choice{words, initial}
	command.Flags().Var(c, name, usage)
	complete(command, name, words)
	return c
}

func complete(command *cobra.Command, flag string, words []string) {
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

func (c *choice) String() string { return c.value }
func (c *choice) Type() string   { return strings.Join(c.words, "|") }
func (c *choice) index() int     { return slices.Index(c.words, c.value) }

func (c *choice) Set(word string) error {
	c.value = strings.ToLower(word)
	if c.index() < 0 {
		last := len(c.words) - 1
		return fmt.Errorf("use %s or %s", strings.Join(c.words[:last], ", "), c.words[last])
	}
	return nil
}

// A decimal is a whole number. The flag package's own would read 010 as 8.
type decimal int

func (d *decimal) String() string { return strconv.Itoa(int(*d)) }
func (d *decimal) Type() string   { return "int" }

func (d *decimal) Set(text string) error {
	value, err := strconv.Atoi(text)
	*d = decimal(value)
	if err != nil {
		return errors.New("give a whole number")
	}
	return nil
}

// seconds is a time, in decimal too.
type seconds float64

func (s *seconds) String() string { return strconv.FormatFloat(float64(*s), 'g', -1, 64) }
func (s *seconds) Type() string   { return "seconds" }

func (s *seconds) Set(text string) error {
	value, err := strconv.ParseFloat(text, 64)
	*s = seconds(value)
	if err != nil || strings.ContainsAny(text, "xX_") {
		return errors.New("give a number of seconds, such as 1.5")
	}
	return nil
}

// speechFlags adds the flags that say how a command reads audio.
func speechFlags(command *cobra.Command) *wavio.Options {
	options := new(wavio.Options)
	command.Flags().Var((*decimal)(&options.Channel), "channel", "take only channel `N`, counting from 1 (default: mix all)")
	command.Flags().BoolVar(&options.Raw, "raw", false, "the input is 16-bit little-endian mono PCM without a header, at 8 kHz or the --sample-rate")
	command.PreRunE = func(command *cobra.Command, _ []string) error {
		if command.Flags().Changed("channel") && options.Channel < 1 {
			return fmt.Errorf("--channel %d: channels count from 1, so 1 is left and 2 is right", options.Channel)
		}
		return nil
	}
	return options
}

// batchFlags adds the flags of a command that converts any number of files.
func batchFlags(command *cobra.Command, c *console.Console) *batch.Batch {
	b, flags := &batch.Batch{Console: c}, command.Flags()
	flags.StringVarP(&b.Output, "output", "o", "", "write to this `file`, into this folder/, or with - to standard output")
	jobsFlag(command, &b.Jobs)
	flags.BoolVarP(&b.Force, "force", "f", false, "replace outputs that exist")
	return b
}

func jobsFlag(command *cobra.Command, jobs *int) {
	command.Flags().VarP((*decimal)(jobs), "jobs", "j", "work on `N` files at once (default: one for each core)")
}

// firstGiven returns the first of the named flags that was given, if there is one.
func firstGiven(command *cobra.Command, names ...string) string {
	if i := slices.IndexFunc(names, command.Flags().Changed); i >= 0 {
		return names[i]
	}
	return ""
}
