package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/input"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/inspect"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/stream"
)

func newInspect(c *console.Console) *cobra.Command {
	command := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show the frames of AMR, AMR-WB, G.729, G.723.1 or a .pulse file",
		Long: `Show the frames and pulses of AMR, AMR-WB, G.729, G.723.1 or a .pulse file, as a
table with a summary, as JSON Lines or as CSV. A file is known by its content where
that tells, and else by its extension (.g729; .g723, .g7231, .g723_1, .rco, .tco).
For the rest, --format takes:

  amr, amr-wb            AMR or AMR-WB, also without a header
  g729, g729-serial      G.729 back to back, or in the ITU's serial format
  g7231, asterisk, wav   G.723.1 back to back, in Asterisk's file, or in WAV
  pulse                  our own codec
  amr-rtp, amr-wb-rtp, g729-rtp, g729d-rtp, g729e-rtp, g7231-rtp
                         text with an RTP payload in hexadecimal on each line,
                         and before it the timestamp if you have that`,
		Example: `  pulsecode inspect call.amr | less
  pulsecode inspect --csv call.g729 > pulses.csv
  pulsecode inspect --json --format g7231 payloads.bin
  tshark -r call.pcap -Y rtp -T fields -e rtp.timestamp -e rtp.payload | pulsecode inspect --format amr-rtp -`,
		Args: needs(1, 1, "one file, or - for standard input"),
	}
	s, flags := &inspect.Settings{Console: c}, command.Flags()
	flags.BoolVar(&s.JSON, "json", false, "print one JSON object for each frame")
	flags.BoolVar(&s.CSV, "csv", false, "print one row of CSV for each subframe")
	flags.BoolVar(&s.OctetAligned, "octet-align", false, "AMR's payloads are octet-aligned, as with octet-align=1 in the SDP")
	formats, _ := stream.Names()
	format := choiceFlag(command, "format", input.KindUnknown, append(formats, input.KindPulse), "the `kind` of file, where it cannot be told")

	command.RunE = func(_ *cobra.Command, args []string) error {
		s.Kind = format.value
		switch isAMR := strings.HasPrefix(s.Kind, input.KindAMR); {
		case s.JSON && s.CSV:
			return errors.New("give --json or --csv, not both")
		case s.OctetAligned && (!isAMR || !stream.Lookup(s.Kind).IsRTP()):
			return errors.New("--octet-align is for --format amr-rtp and amr-wb-rtp")
		}
		return s.Run(args[0])
	}
	return command
}
