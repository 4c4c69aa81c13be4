// Command pulsecode codes speech as pulse indices and back, helps to design codebooks, reads and
// writes the frames of real streams, and checks implementations. See docs/command.md.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/output"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

func main() {
	output.WatchSignals()
	root := newRoot()
	root.SetArgs(shieldNegatives(os.Args[1:]))
	command, err := root.ExecuteC()
	output.WaitIfInterrupted()
	switch unwritten := cmp.Or(console.Stdout.Err(), console.Stderr.Err()); {
	case unwritten != nil:
		new(console.Console).Fail(unwritten)
		os.Exit(exitFailure)
	case err == nil:
	case errors.Is(err, console.ErrReported):
		os.Exit(exitFailure)
	case errors.As(err, new(console.Failure)):
		new(console.Console).Fail(err)
		os.Exit(exitFailure)
	default:
		fmt.Fprintf(os.Stderr, "pulsecode: %v\nRun '%s --help' for usage.\n", err, command.CommandPath())
		os.Exit(exitUsage)
	}
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "pulsecode",
		Short: "Code speech as pulse indices and back",
		Long: `pulsecode is a speech codec for 5200 to 12000 bit/s, and a toolbox for the
combinatorial pulse indices that it, G.723.1, G.729, AMR, EVS, LC3 and Opus
are built on.

Its frames are not G.723.1 frames. It reads and writes the fields and pulses of
real AMR, AMR-WB, G.729 and G.723.1 streams, in files and in packet captures,
but does not turn them into audio.

Exit status: 0 done, 1 bad input or a failed check, 2 wrong usage.`,
		Example: `  pulsecode encode speech.wav -o speech.pulse
  pulsecode decode speech.pulse -o heard.wav
  pulsecode rank --code combination --order lex -n 30 -k 6  5 7 8 15 17 25`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.RunE = func(*cobra.Command, []string) error {
		fmt.Fprintln(os.Stderr, root.UsageString())
		return errors.New("give a command")
	}
	root.SetOut(console.Stdout)
	c := new(console.Console)
	root.PersistentFlags().BoolVarP(&c.Quiet, "quiet", "q", false, "print no progress or summaries, only warnings and errors")
	cobra.EnableCommandSorting = false
	group := func(title string, commands ...*cobra.Command) {
		root.AddGroup(&cobra.Group{ID: title, Title: title})
		for _, command := range commands {
			command.GroupID = title
			root.AddCommand(command)
		}
	}
	group("Code speech:", newEncode(c), newDecode(c), newCompare(c))
	group("Design a codebook, and take it away:", newCodes(), newSize(), newAnalyze(c), newExport(c))
	group("Read and write the frames of real streams:", newInspect(c), newExtract(c), newPack(c))
	group("Check an implementation:", newRank(), newUnrank(), newVerify(c))
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Args = cobra.ArbitraryArgs
		completion.RunE = func(*cobra.Command, []string) error { return errors.New("give a shell: bash, zsh, fish or powershell") }
	}
	root.PersistentPreRunE = refuseEmptyFlags
	return root
}

// version returns the version that the go command stamped into the binary.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
