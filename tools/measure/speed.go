package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"github.com/pulsecode/pulsecode/internal/wavio"
)

const (
	speedLength = 10 * time.Minute
	// speedRounds is how often all the commands are run in turn. Each keeps its least time.
	speedRounds = 5
)

// speed measures the CPU time of whole commands, each on one core.
func (b *bench) speed() error {
	samples := int(speedLength.Seconds()) * wavio.Rate
	var pcm []int16
	for i := 0; len(pcm) < samples && i < samples; i++ {
		pcm = append(pcm, b.recordings[i%len(b.recordings)]...)
	}
	type work struct {
		name    string
		command []string
		peer    int // the row of FFmpeg's that it compares with
		least   time.Duration
	}
	var rows []work
	hasPeer := len(b.installed(g7231)) > 0
	if hasPeer {
		rows = []work{{name: "FFmpeg G.723.1, encode", command: g7231.encode}, {name: "FFmpeg G.723.1, decode", command: g7231.decode, peer: 1}}
	}
	ours := b.pulsecode("", "")
	rows = append(rows,
		work{name: "encode at 6400", command: ours.encode},
		work{name: "decode at 6400", command: ours.decode, peer: 1},
		work{name: "encode at 6400, fast", command: b.pulsecode("", "--effort fast").encode},
		work{name: "encode at 6400, best", command: b.pulsecode("", "--effort best").encode},
		work{name: "encode at 6400, purego", command: slices.Concat([]string{b.pureGo}, ours.encode[1:])},
		work{name: "encode at 12000", command: b.pulsecode("", "--rate 12000").encode},
	)
	if err := wavio.WriteFile(filepath.Join(b.folder, "in.wav"), pcm[:min(samples, len(pcm))]); err != nil {
		return err
	}
	for round := range speedRounds {
		for i := range rows {
			took, err := cpuTime(bind(rows[i].command, b.folder))
			if err != nil {
				return err
			}
			if round == 0 || took < rows[i].least {
				rows[i].least = took
			}
		}
	}

	printHead("work", "CPU time, s", "times real time", "times FFmpeg's speed")
	for _, row := range rows {
		took, ratio := row.least.Seconds(), "-"
		if hasPeer {
			ratio = fmt.Sprintf("%.1f", rows[row.peer].least.Seconds()/took)
		}
		printRow(row.name, fmt.Sprintf("%.2f", took), fmt.Sprintf("%.0f", speedLength.Seconds()/took), ratio)
	}
	return nil
}

func cpuTime(words []string) (time.Duration, error) {
	command := exec.Command(words[0], words[1:]...)
	command.Env = append(os.Environ(), "GOMAXPROCS=1")
	if output, err := command.CombinedOutput(); err != nil {
		return 0, fmt.Errorf("%q: %w: %s", words, err, output)
	}
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime(), nil
}
