package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/batch"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/inspect"
	"github.com/pulsecode/pulsecode/internal/streams"
)

func newInspect(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Show the frames of AMR, AMR-WB, G.729, G.723.1 or .pulse, also in captures",
		Long: `Show the frames and pulses of AMR, AMR-WB, G.729, G.723.1 or a .pulse file, as a
table with a summary, as JSON Lines or as CSV. They may be in a plain file, a WAV
or 3GP file, or a capture (pcap, pcapng or rtpdump).

For a capture, the table lists the RTP streams. --stream shows the frames of one,
and --json and --csv give those of all.

A file is known by its content where that tells, and else by its extension
(.g729; .g723, .g7231, .g723_1, .rco, .tco). For the rest, and to overrule what
the codec in a capture seems to be, --format takes:

  amr, amr-wb            AMR or AMR-WB, also without a header
  g729, g729-serial      G.729 back to back, or in the ITU's serial format
  g7231, asterisk        G.723.1 back to back, or in Asterisk's file
  wav, pcap, pulse       a WAV file, a capture, or our own codec
  amr-rtp, amr-wb-rtp, g729-rtp, g729d-rtp, g729e-rtp, g7231-rtp
                         text with an RTP payload in hexadecimal on each line,
                         and before it the sequence number and the timestamp
                         if you have those`,
		Example: `  pulsecode inspect call.pcap
  pulsecode inspect call.pcap --stream 2 | less
  pulsecode inspect --csv --unit-pulses *.amr *.3gp > pulses.csv
  pulsecode inspect --json --format g7231 payloads.bin
  tcpdump -U -w - udp | pulsecode inspect --json -`,
		Args: needs(1, math.MaxInt, "one or more files, or - for standard input"),
	}
	s, flags := &inspect.Settings{Console: c}, command.Flags()
	flags.BoolVar(&s.JSON, "json", false, "print one JSON object for each frame")
	flags.BoolVar(&s.CSV, "csv", false, "print one row of CSV for each subframe")
	flags.BoolVar(&s.UnitPulses, "unit-pulses", false, "add each pulse as it was sent, with its track and sign")
	options := streamFlags(command, input.KindPulse)
	jobsFlag(command, &s.Jobs)

	command.RunE = func(_ *cobra.Command, args []string) (err error) {
		if s.JSON && s.CSV {
			return errors.New("give --json or --csv, not both")
		}
		if err := batch.CheckJobs(s.Jobs); err != nil {
			return err
		}
		if s.Options, err = options(args); err != nil {
			return err
		}
		return s.Run(args)
	}
	return command
}

// streamFlags adds the flags that say how a command reads real streams. Its --format also takes moreFormats.
// It returns a function that checks the flags against the inputs, and reads them.
func streamFlags(command *cobra.Command, moreFormats ...string) func(inputs []string) (streams.Options, error) {
	var options streams.Options
	flags := command.Flags()
	flags.Var((*decimal)(&options.Stream), "stream", "take only stream `N`, counting from 1")
	octetAligned := flags.Bool("octet-align", false, "AMR's payloads are octet-aligned, or with =false they are not")
	formats, _ := streams.Formats()
	format := choiceFlag(command, "format", input.KindUnknown, append(formats, moreFormats...), "the `kind` of file, or the codec in a capture")

	return func(inputs []string) (streams.Options, error) {
		options.Format = format.value
		mayBeAMR := options.Format == "" || options.Format == streams.FormatCapture || strings.HasPrefix(options.Format, streams.FormatAMR)
		hasPayloads := func(path string) bool { return streams.IsText(options.Format) || input.MayHavePayloads(path, options) }
		switch first := slices.Index(inputs, console.Stdio); {
		case flags.Changed("stream") && options.Stream < 1:
			return options, fmt.Errorf("--stream %d: streams count from 1", options.Stream)
		case first >= 0 && slices.Contains(inputs[first+1:], console.Stdio):
			return options, errors.New("standard input can be read only once")
		case *octetAligned && (!mayBeAMR || !slices.ContainsFunc(inputs, hasPayloads)):
			return options, errors.New("--octet-align is for AMR in a capture, and for --format amr-rtp and amr-wb-rtp")
		}
		if flags.Changed("octet-align") {
			packing := packingOf(*octetAligned)
			options.Packing = &packing
		}
		return options, nil
	}
}

func packingOf(octetAligned bool) amr.Packing {
	if octetAligned {
		return amr.OctetAligned
	}
	return amr.BandwidthEfficient
}
