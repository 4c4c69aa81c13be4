// Command pulsecode codes speech as pulse indices and back, ranks and unranks
// selections, and inspects and verifies streams. See docs/command.md.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

const (
	exitFailure = 1
	exitUsage   = 2
	exitSignal  = 128 // plus the signal's number, as shells have it
)

// errReported ends a command that has already said what failed.
var errReported = errors.New("failed")

// A failure is bad input or a failed check. Every other error that reaches main is
// wrong usage, since that is all that cobra and the commands' own checks return.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

func main() {
	watchSignals()
	root := newRoot()
	root.SetArgs(shieldNegatives(os.Args[1:]))
	command, err := root.ExecuteC()
	switch {
	case err == nil:
	case errors.Is(err, errReported) || errors.Is(err, syscall.EPIPE):
		os.Exit(exitFailure)
	case errors.As(err, new(failure)):
		fmt.Fprintln(os.Stderr, "pulsecode:", err)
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
combinatorial pulse indices that it and G.723.1 are built on.

Its frames are not G.723.1 frames. It reads the fields and pulses of real
G.723.1 streams, but does not turn them into audio.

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
	console := new(console)
	root.PersistentFlags().BoolVarP(&console.quiet, "quiet", "q", false, "print no progress or summaries, only warnings and errors")
	root.AddCommand(newEncode(console), newDecode(console), newAnalyze(console), newInspect(console), newRank(), newUnrank(), newVerify(console))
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
