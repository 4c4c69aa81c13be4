package main

import (
	"fmt"
	"log"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pulsecode/pulsecode/internal/wavio"
)

// A coder is a pair of commands, in which IN, CODED and OUT stand for files.
type coder struct {
	name           string
	encode, decode []string
}

func (b *bench) pulsecode(name, encodeFlags string, decodeFlags ...string) coder {
	return coder{
		name,
		slices.Concat([]string{b.ours}, strings.Fields("encode -qf IN -o CODED "+encodeFlags)),
		slices.Concat([]string{b.ours}, strings.Fields("decode -qf CODED -o OUT"), decodeFlags),
	}
}

func ffmpeg(name, options, format string) coder {
	return coder{
		name,
		strings.Fields(fmt.Sprintf("ffmpeg -v error -y -i IN %s -f %s CODED", options, format)),
		strings.Fields(fmt.Sprintf("ffmpeg -v error -y -f %s -i CODED -ar 8000 OUT", format)),
	}
}

var g7231 = ffmpeg("G.723.1 6.3k (FFmpeg)", "-c:a g723_1 -b:a 6300", "g723_1")

func peers() []coder {
	all := []coder{g7231}
	for _, mode := range []struct{ number, rate string }{{"1", "5.15"}, {"3", "6.7"}, {"5", "7.95"}, {"7", "12.2"}} {
		all = append(all, coder{
			"AMR " + mode.rate + "k (SoX)", strings.Fields("sox IN -t amr-nb -C " + mode.number + " CODED"), strings.Fields("sox -t amr-nb CODED -b 16 OUT"),
		})
	}
	for _, rate := range []string{"6.4", "8", "12"} {
		all = append(all, ffmpeg("Opus CBR "+rate+"k (FFmpeg, libopus)", "-c:a libopus -application voip -vbr off -b:a "+rate+"k", "ogg"))
	}
	return all
}

// bind returns a command with the files of a folder in it.
func bind(command []string, folder string) []string {
	files := map[string]string{"IN": "in.wav", "CODED": "coded", "OUT": "out.wav"}
	bound := slices.Clone(command)
	for i, word := range bound {
		if name, ok := files[word]; ok {
			bound[i] = filepath.Join(folder, name)
		}
	}
	return bound
}

// roundTrip leaves in.wav and out.wav in folder, and returns the speech of the latter.
func (c coder) roundTrip(folder string, pcm []int16) ([]int16, error) {
	if err := wavio.WriteFile(filepath.Join(folder, "in.wav"), pcm); err != nil {
		return nil, err
	}
	for _, command := range [][]string{c.encode, c.decode} {
		if _, err := execute(bind(command, folder)...); err != nil {
			return nil, err
		}
	}
	return wavio.ReadFile(filepath.Join(folder, "out.wav"))
}

// installed returns the coders that work here, and names the others.
func (b *bench) installed(coders ...coder) []coder {
	return slices.DeleteFunc(coders, func(c coder) bool {
		_, err := c.roundTrip(b.folder, b.recordings[0])
		if err != nil {
			log.Printf("%s is left out: %v", c.name, err)
		}
		return err != nil
	})
}
