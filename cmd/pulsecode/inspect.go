package main

import (
	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/inspect"
)

func newInspect(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show the frames of a .pulse or G.723.1 file",
		Long: `Show the frames of a .pulse or G.723.1 file as a table with a summary, or as JSON
Lines. A .pulse, WAV or Asterisk file is known by its content. Raw G.723.1 is known
by its extension (.g723, .g7231, .g723_1, .rco, .tco) or by --format g7231.`,
		Example: `  pulsecode inspect speech.pulse | less
  pulsecode inspect --json call.g723
  pulsecode inspect --format g7231 payloads.bin`,
		Args: needs(1, 1, "one file, or - for standard input"),
	}
	asJSON := command.Flags().Bool("json", false, "print one JSON object for each frame")
	format := choiceFlag(command, "format", input.KindUnknown, []string{input.KindPulse, input.KindRaw, input.KindAsterisk, input.KindWAV}, "the kind of file, where it cannot be told")

	command.RunE = func(_ *cobra.Command, args []string) error {
		return inspect.File(c, args[0], format.value, *asJSON)
	}
	return command
}
