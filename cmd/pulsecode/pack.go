package main

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/batch"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/pack"
	"github.com/pulsecode/pulsecode/internal/streams"
)

func newPack(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "pack RECORDS.jsonl -o OUT",
		Short: "Build an AMR, G.729 or G.723.1 file, or a capture, from inspect's records",
		Long: `Build a file of AMR, AMR-WB, G.729 or G.723.1 from the records of inspect --json.
The output's extension tells its format: .amr, .awb, .g729, .bit (serial G.729),
.g7231, or .pcap for a capture of RTP. Unchanged records give the same frames,
bit for bit.

To change a subframe's pulses, edit its positions and values and remove its
parameters, or the other way round. Keys that disagree, pulses that the mode cannot
carry and fields that are too wide are errors, and then no file is written.`,
		Example: `  pulsecode pack call.jsonl -o edited.amr
  pulsecode pack call.jsonl -o test.pcap --octet-align --packet-time 40
  pulsecode inspect --json --stream 1 call.pcap | pulsecode pack - -o call.bit`,
		Args: needs(1, 1, "one file of records, or - for standard input"),
	}
	_, formats := streams.Formats()
	format := choiceFlag(command, "format", "", formats, "the kind of file to write, where its name does not tell")
	files := &batch.Batch{Console: c}
	command.Flags().StringVarP(&files.Output, "output", "o", "", "write to this `file`, or with - to standard output")
	command.Flags().BoolVarP(&files.Force, "force", "f", false, "replace an output that exists")
	packets := packetFlags(command)

	command.RunE = func(_ *cobra.Command, args []string) error {
		kind := cmp.Or(format.value, streams.FormatToWrite(files.Output))
		switch {
		case files.Output == "":
			return errors.New("give the file to write, as in -o edited.amr")
		case kind == "":
			return fmt.Errorf("-o %s tells no format; end it in .amr, .awb, .g729, .bit, .g7231 or .pcap, or give --format", files.Output)
		}
		output, err := packets(kind)
		if err != nil {
			return err
		}
		p := pack.Packing{Console: c, Output: output}
		return files.Run(args, batch.Conversion{From: []string{".jsonl"}, To: streams.Extension(kind), Run: p.Run})
	}
	return command
}

// packetFlags adds the flags for writing a capture. It returns a function that checks them against the format, and reads them.
func packetFlags(command *cobra.Command) func(format string) (streams.Output, error) {
	// The longest packets of AMR-WB still fit into an Ethernet frame.
	const longestPacket = 400
	// These payload types would read as RTCP (RFC 5761).
	const firstRTCP, lastRTCP = 64, 95
	var milliseconds, payloadType decimal
	flags := command.Flags()
	octetAligned := flags.Bool("octet-align", false, "in a capture, make AMR's payloads octet-aligned")
	flags.Var(&milliseconds, "packet-time", "in a capture, put `MS` milliseconds into each packet (default: one frame)")
	flags.Var(&payloadType, "payload-type", "in a capture, use payload type `N` (default: 96 for AMR, 18 for G.729, 4 for G.723.1)")

	return func(format string) (streams.Output, error) {
		output := streams.Output{Format: format, Packing: packingOf(*octetAligned), PacketTime: time.Duration(milliseconds) * time.Millisecond}
		for _, name := range []string{"octet-align", "packet-time", "payload-type"} {
			if flags.Changed(name) && format != streams.FormatCapture {
				return output, fmt.Errorf("--%s is for a capture, as in -o test.pcap", name)
			}
		}
		switch {
		case flags.Changed("packet-time") && (milliseconds < 10 || milliseconds > longestPacket || milliseconds%10 != 0):
			return output, fmt.Errorf("--packet-time %d: give the milliseconds of some whole frames, up to %d", milliseconds, longestPacket)
		case payloadType < 0 || payloadType > 127 || payloadType >= firstRTCP && payloadType <= lastRTCP:
			return output, fmt.Errorf("--payload-type %d: give 0 to %d, or %d to 127", payloadType, firstRTCP-1, lastRTCP+1)
		case flags.Changed("payload-type"):
			number := uint8(payloadType)
			output.PayloadType = &number
		}
		return output, nil
	}
}
