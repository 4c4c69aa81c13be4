package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/batch"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/pack"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/stream"
)

func newPack(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "pack RECORDS.jsonl -o OUT",
		Short: "Build an AMR, G.729 or G.723.1 file from inspect's records",
		Long: `Build a file of AMR, AMR-WB, G.729 or G.723.1 from the records of inspect --json.
The output's extension tells its format: .amr, .awb, .g729, .bit (serial G.729) or
.g7231. Unchanged records give the same frames, bit for bit.

To change a subframe's pulses, edit its positions and values and remove its
parameters, or the other way round. Keys that disagree, pulses that the mode cannot
carry and fields that are too wide are errors, and then no file is written.`,
		Example: `  pulsecode pack call.jsonl -o edited.amr
  pulsecode inspect --json --format g729-rtp payloads.txt | pulsecode pack - -o call.bit`,
		Args: needs(1, 1, "one file of records, or - for standard input"),
	}
	_, formats := stream.Names()
	format := choiceFlag(command, "format", "", formats, "the kind of file to write, where its name does not tell")
	files := &batch.Batch{Console: c}
	command.Flags().StringVarP(&files.Output, "output", "o", "", "write to this `file`, or with - to standard output")
	command.Flags().BoolVarP(&files.Force, "force", "f", false, "replace an output that exists")

	command.RunE = func(_ *cobra.Command, args []string) error {
		kind := cmp.Or(format.value, input.KindToWrite(files.Output))
		switch {
		case files.Output == "":
			return errors.New("give the file to write, as in -o edited.amr")
		case kind == input.KindUnknown:
			return fmt.Errorf("-o %s tells no format; end it in .amr, .awb, .g729, .bit or .g7231, or give --format", files.Output)
		}
		p := pack.Packing{Console: c, Format: stream.Lookup(kind)}
		return files.Run(args, batch.Conversion{From: []string{".jsonl"}, To: input.Extension(kind), Run: p.Run})
	}
	return command
}
