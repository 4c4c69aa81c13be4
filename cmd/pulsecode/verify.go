package main

import (
	"github.com/spf13/cobra"

	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/console"
	"github.com/pulsecode/pulsecode/cmd/pulsecode/internal/verify"
)

func newVerify(c *console.Console) *cobra.Command {
	return &cobra.Command{
		Use:   "verify [PATH...]",
		Short: "Check this build against conformance vectors",
		Long: `Check this build against the conformance vectors that are built in, or against
the files and folders given. It prints a line for each set, and the expected value
and ours for a mismatch. A mismatch, or a path without vectors, is exit status 1.`,
		Example: `  pulsecode verify
  pulsecode verify my-vectors/ indices.tsv`,
		RunE: func(_ *cobra.Command, paths []string) error { return verify.Paths(c, paths) },
	}
}
