package streams

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pulsecode/pulsecode/bitstream/amr"
	"github.com/pulsecode/pulsecode/internal/testenv"
)

func box(kind string, body ...[]byte) []byte {
	return slices.Concat(be32(8+len(slices.Concat(body...))), []byte(kind), slices.Concat(body...))
}

// table returns a box of 32-bit numbers. The first is its version and flags.
func table(kind string, numbers ...int) []byte {
	return box(kind, each(len(numbers), func(i int) []byte { return be32(numbers[i]) })...)
}

func trackOf(id int, coding string, tables ...[]byte) []byte {
	description := box("stsd", be32(0), be32(1), box(coding, make([]byte, 28)))
	return box("trak", box("tkhd", make([]byte, 12), be32(id), make([]byte, 68)), box("mdia", box("minf", box("stbl", description, slices.Concat(tables...)))))
}

// recording returns the frames from first to end, of 13 bytes each.
func recording(first, end int) (data []byte) {
	for i := first; i < end; i++ {
		frame := amrOf(amr.NB4750, i)
		data, _ = frame.Append(data)
	}
	return data
}

var fileType = box("ftyp", []byte("3gp4"), be32(0))

// movieOf returns a file with six frames in two chunks, which each of its tracks has. Its samples have
// two frames each, as those of old phones have several, and its offsets have 64 bits.
func movieOf(tracks int) []byte {
	data := box("mdat", recording(0, 4), make([]byte, 9), recording(4, 6))
	index := each(tracks, func(i int) []byte {
		return trackOf(i+1, "samr", table("stsc", 0, 2, 1, 2, 1, 2, 1, 1), table("stsz", 0, 0, 3, 26, 26, 26), table("co64", 0, 2, 0, 24, 0, 24+52+9))
	})
	return slices.Concat(fileType, data, box("moov", index...))
}

// fragmentedMovie returns a file whose fragment has a video and then six frames, which no offset points to.
func fragmentedMovie() []byte {
	empty := [][]byte{table("stsc", 0, 0), table("stsz", 0, 0, 0), table("stco", 0, 0)}
	index := box("moov", trackOf(1, "s263"), trackOf(2, "samr", empty...), box("mvex", table("trex", 0, 2, 1, 160, 13, 0)))
	fragment := func(offset int) []byte {
		return box("moof", box("traf", table("tfhd", 0, 1), table("trun", 0x201, 1, offset, 7)), box("traf", table("tfhd", 0, 2), table("trun", 0, 4), table("trun", 0, 2)))
	}
	return slices.Concat(fileType, index, fragment(len(fragment(0))+8), box("mdat", make([]byte, 7), recording(0, 6)))
}

func TestTheIndexOfAMovie(t *testing.T) {
	if r := readAll(t, movieOf(1), Options{}); !bytes.Equal(r.bytes(), recording(0, 6)) || !slices.Equal(r.offsets, []int64{24, 37, 50, 63, 85, 98}) || !r.says("") {
		t.Errorf("%s at %v, %q", r.runs(), r.offsets, r.faults)
	}
	if r := readAll(t, fragmentedMovie(), Options{}); !bytes.Equal(r.bytes(), recording(0, 6)) || !r.says("") {
		t.Errorf("in fragments: %s, %q", r.runs(), r.faults)
	}
	if parts, _ := open(t, inputOf(movieOf(2), Options{})).Parts(0); len(parts) != 2 || parts[1].Stream != 2 {
		t.Errorf("two tracks give %d parts", len(parts))
	}
	for want, file := range map[string][]byte{
		`its tracks are ["mp4a"]`: bytes.ReplaceAll(movieOf(1), []byte("samr"), []byte("mp4a")),
		"has no frames of AMR":    slices.Concat(fileType, box("mdat", noise(1, 100000))),
	} {
		if _, err := Open(inputOf(file, Options{})); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%v, want %s", err, want)
		}
	}
}

func TestARecordingThatBrokeOff(t *testing.T) {
	frames, whole := recording(0, 6), movieOf(1)
	for name, file := range map[string][]byte{
		"a length of 0":        slices.Concat(fileType, be32(0), []byte("mdat"), frames),
		"a length of 8":        slices.Concat(fileType, box("mdat"), frames),
		"a placeholder":        slices.Concat(fileType, box("free", make([]byte, 99)), []byte("????mdat"), frames, frames[:5]),
		"a long length of 0":   slices.Concat(fileType, be32(1), []byte("mdat"), make([]byte, 8), frames),
		"within the index":     slices.Concat(fileType, box("mdat", frames), whole[bytes.Index(whole, []byte("moov"))-4:len(whole)-9]),
		"between video frames": slices.Concat(fileType, be32(0), []byte("mdat"), noise(1, 50000), frames[:39], be32(1), noise(2, 50000), frames[39:], be32(1)),
	} {
		r, otherData := readAll(t, file, Options{}), name == "between video frames" || name == "a placeholder"
		if !bytes.Equal(r.bytes(), frames) || !r.says("has no index") || r.says("bytes of other data") != otherData {
			t.Errorf("%s: %s, %q, %q", name, r.runs(), r.warnings, r.faults)
		}
	}
}

func TestARecordingMayStartInAnotherMode(t *testing.T) {
	first := amrOf(amr.NB12200, 0)
	frames, _ := first.Append(nil)
	frames = slices.Concat(bytes.Repeat(frames, 2), []byte("|"))
	file := slices.Concat(fileType, box("mdat", frames, be32(1), recording(0, 6)))
	if r := readAll(t, file, Options{}); r.runs() != "2×12.2 1×untransmitted 6×4.75" {
		t.Error(r.runs())
	}
}

func TestMoviesThatFFmpegWrites(t *testing.T) {
	t.Parallel()
	folder, frames := t.TempDir(), shared(t, "nb.amr")[len("#!AMR\n"):]
	flags := map[string]string{
		"plain.3gp": "0", "index-first.3gp": "faststart", "quicktime.mov": "0",
		"fragments.3gp": "empty_moov", "mixed.3gp": "frag_keyframe", "relative.3gp": "empty_moov+default_base_moof", "implied.3gp": "empty_moov+omit_tfhd_offset",
	}
	args := []string{"-v", "error", "-f", "lavfi", "-i", "testsrc=size=128x96:rate=10:duration=1", "-i", testenv.Shared(t, "captures/nb.amr")[0]}
	for name, flag := range flags {
		args = append(args, "-c:a", "copy", "-c:v", "h263", "-movflags", flag)
		if strings.Contains(flag, "_") {
			args = append(args, "-frag_duration", "300000")
		}
		args = append(args, filepath.Join(folder, name))
	}
	testenv.Run(t, "ffmpeg", args...)
	for name := range flags {
		file, err := os.ReadFile(filepath.Join(folder, name))
		r := readAll(t, file, Options{})
		if err != nil || !bytes.Equal(r.bytes(), frames) || !r.says("") || !bytes.HasPrefix(file[r.offsets[49]:], r.data[49]) {
			t.Fatalf("%s: %s, %q, %v", name, r.runs(), r.faults, err)
		}
		// Cut within the last frames, the file gives those before them, and says what is wrong.
		cut := readAll(t, file[:r.offsets[48]+9], Options{})
		if len(cut.types) < 45 || !bytes.HasPrefix(frames, cut.bytes()) || len(cut.warnings)+len(cut.faults) == 0 {
			t.Errorf("%s, cut short: %s, %q, %q", name, cut.runs(), cut.warnings, cut.faults)
		}
	}
}
