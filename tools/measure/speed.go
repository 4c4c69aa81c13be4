package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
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
		command string
		peer    int // the row of FFmpeg's that it compares with
		least   time.Duration
	}
	var rows []work
	hasPeer := len(installed(g7231)) > 0
	if hasPeer {
		rows = []work{
			{name: "FFmpeg G.723.1, encode", command: "ffmpeg -v error -y -i in.wav -c:a g723_1 -b:a 6300 -f g723_1 coded"},
			{name: "FFmpeg G.723.1, decode", command: "ffmpeg -v error -y -f g723_1 -i coded -ar 8000 out.wav", peer: 1},
		}
	}
	const encode = " encode -qf in.wav -o coded"
	rows = append(rows,
		work{name: "encode at 6400", command: "./pulsecode" + encode},
		work{name: "decode at 6400", command: "./pulsecode decode -qf coded -o out.wav", peer: 1},
		work{name: "encode at 6400, fast", command: "./pulsecode" + encode + " --effort fast"},
		work{name: "encode at 6400, best", command: "./pulsecode" + encode + " --effort best"},
		work{name: "encode at 6400, purego", command: "./purego" + encode},
		work{name: "encode at 12000", command: "./pulsecode" + encode + " --rate 12000"},
		work{name: "encode G.723.1's shape", command: "./pulsecode" + encode + " -n 30 -k 6 --max-amplitude 1 --grids 2"},
		work{name: "decode G.723.1's shape", command: "./pulsecode decode -qf coded -o out.wav", peer: 1},
	)
	for name, tags := range map[string]string{"pulsecode": "", "purego": "purego"} {
		if _, err := execute(nil, "go", "-C", "..", "build", "-tags", tags, "-o", filepath.Join(b.folder, name), "./cmd/pulsecode"); err != nil {
			return err
		}
	}
	if err := wavio.WriteFile(filepath.Join(b.folder, "in.wav"), pcm[:min(samples, len(pcm))]); err != nil {
		return err
	}
	for round := range speedRounds {
		for i := range rows {
			took, err := cpuTime(b.folder, strings.Fields(rows[i].command))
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

func cpuTime(folder string, words []string) (time.Duration, error) {
	command := exec.Command(words[0], words[1:]...)
	command.Dir, command.Env = folder, append(os.Environ(), "GOMAXPROCS=1")
	if output, err := command.CombinedOutput(); err != nil {
		return 0, fmt.Errorf("%q: %w: %s", words, err, output)
	}
	return command.ProcessState.UserTime() + command.ProcessState.SystemTime(), nil
}
