package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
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
	if c.value = strings.ToLower(word); c.index() < 0 {
		last := len(c.words) - 1
		return fmt.Errorf("use %s or %s", strings.Join(c.words[:last], ", "), c.words[last])
	}
	return nil
}
