package receivers

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pulsecode/pulsecode/internal/testenv"
)

const root = "../.."

// A script and a result are the two messages of testdata/player.
type (
	script struct {
		Delay, MaxDelay time.Duration
		Reads           [][][]byte // the packets that come before each read
	}
	result struct {
		Heard [][]string // the frames that each read has played
		Gaps  []bool     // whether each read was concealed
	}
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A player is the receiver of one release, or today's, in a process of its own.
type player struct {
	name    string
	scripts *gob.Encoder
	results *gob.Decoder
}

// startReleases starts a player for each release that has a receiver.
func startReleases(t *testing.T) (players []*player) {
	if _, err := os.Stat(filepath.Join(root, ".git")); err != nil && os.Getenv("CI") != "true" {
		t.Skip("the releases come from the repository's history, and this copy has none")
	}
	for _, release := range strings.Fields(string(testenv.ReadFile(t, filepath.Join(root, ".ci/released")))) {
		tree, archive := t.TempDir(), filepath.Join(t.TempDir(), "release.tar")
		testenv.Run(t, "git", "-C", root, "archive", "-o", archive, release)
		testenv.Run(t, "tar", "-xf", archive, "-C", tree)
		if _, err := os.Stat(filepath.Join(tree, "codec/voip")); err == nil {
			players = append(players, start(t, release, tree))
		}
	}
	return players
}

// hook stands in for Decoder.Decode, and tells the player of each frame.
const hook = `
var OnDecode func(frame []byte)

func (d *Decoder) Decode(dst []int16, frame []byte) error {
	OnDecode(frame)
	return d.unhookedDecode(dst, frame)
}
`

// start builds the player inside a tree, and runs it. An overlay adds the player and the hook, so
// the tree does not change.
func start(t *testing.T, name, tree string) *player {
	tree, err := filepath.Abs(tree)
	check(t, err)
	source, err := filepath.Abs("testdata/player/main.go")
	check(t, err)
	scratch, decoder := t.TempDir(), filepath.Join(tree, "codec/decoder.go")
	hooked, overlay, program := filepath.Join(scratch, "decoder.go"), filepath.Join(scratch, "overlay.json"), filepath.Join(scratch, "player")

	renamed := bytes.Replace(testenv.ReadFile(t, decoder), []byte("*Decoder) Decode("), []byte("*Decoder) unhookedDecode("), 1)
	files, err := json.Marshal(map[string]map[string]string{"Replace": {decoder: hooked, filepath.Join(tree, "player/main.go"): source}})
	check(t, errors.Join(err, os.WriteFile(hooked, append(renamed, hook...), 0o600), os.WriteFile(overlay, files, 0o600)))
	build := exec.Command("go", "build", "-C", tree, "-trimpath", "-buildvcs=false", "-overlay", overlay, "-o", program, "./player")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("building the player of %s: %v\n%s", name, err, output)
	}

	command := exec.Command(program)
	command.Stderr = os.Stderr
	in, err := command.StdinPipe()
	check(t, err)
	out, err := command.StdoutPipe()
	check(t, errors.Join(err, command.Start()))
	t.Cleanup(func() { check(t, errors.Join(in.Close(), command.Wait())) })
	return &player{name, gob.NewEncoder(in), gob.NewDecoder(out)}
}

func (p *player) play(t *testing.T, s script) (r result) {
	check(t, p.scripts.Encode(s))
	check(t, p.results.Decode(&r))
	return r
}
