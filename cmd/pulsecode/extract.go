package main

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/batch"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/extract"
)

func newExtract(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "extract FILE... -o DIR/",
		Short: "Write each call of a capture, or a 3GP file's speech, as a plain file",
		Long: `Write each stream of AMR, AMR-WB, G.729 or G.723.1 as a file that a player opens:
NAME-N.amr, .awb, .g729 or .g7231, where N is the stream's number in inspect's list.
The inputs are those of inspect. Without -o, the outputs go beside their input.

Lost packets and pauses keep their time. A warning says where a format cannot
hold a frame, and what stands in its place.`,
		Example: `  pulsecode extract call.pcap -o calls/
  pulsecode extract call.pcap --stream 2 -o caller.amr
  pulsecode extract *.3gp -o memos/`,
		Args: needs(1, math.MaxInt, "one or more files, or - for standard input"),
	}
	e := &extract.Extraction{Batch: batchFlags(command, c)}
	options := streamFlags(command)
	command.Flags().BoolVar(&e.KeepPauses, "keep-pauses", false, "keep AMR's SIDs and empty frames, which FFmpeg skips, instead of writing silence")
	command.RunE = func(_ *cobra.Command, args []string) (err error) {
		if err := batch.CheckJobs(e.Jobs); err != nil {
			return err
		}
		if e.Options, err = options(args); err != nil {
			return err
		}
		return e.Run(args)
	}
	return command
}
