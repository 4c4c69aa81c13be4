package streams

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"sort"

	"github.com/pulsecode/pulsecode/internal/mp4track"
	"github.com/pulsecode/pulsecode/internal/tempfile"
)

// The samples of an AMR track in a 3GP or MP4 file are frames as a plain file has them.
const amrCoding, amrWBCoding = "samr", "sawb"

func openMovie(in *Input) (*File, error) {
	file, whole := new(File), in.Whole
	if whole == nil { // the index often comes last, so a pipe must be kept
		kept, err := tempfile.New()
		if err != nil {
			return nil, err
		}
		file.close = kept.Discard
		size, err := io.Copy(kept, in.Reader)
		if err != nil {
			file.Close()
			return nil, err
		}
		whole = io.NewSectionReader(kept, 0, size)
	}
	if err := file.addTracks(whole); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

func (f *File) addTracks(whole *io.SectionReader) error {
	movie := mp4track.Read(whole, amrCoding, amrWBCoding)
	if len(movie.Tracks) == 0 {
		return f.addSalvage(whole, movie)
	}
	var others []string
	for _, track := range movie.Tracks {
		codec := map[string]*Codec{amrCoding: AMR, amrWBCoding: AMRWB}[track.Coding]
		if codec == nil {
			others = append(others, track.Coding)
		} else if err := f.addTrack(whole, codec, track.Extents); err != nil {
			return err
		}
	}
	if len(f.Streams) == 0 {
		return fmt.Errorf("the 3GP or MP4 file has no track of AMR or AMR-WB; its tracks are %.200q", others)
	}
	for _, stream := range f.Streams {
		if len(f.Streams) > 1 {
			stream.Parts[0].Stream = stream.Number
		}
	}
	f.Fault = movie.Fault
	return nil
}

// addSalvage adds the frames of a file that has no index.
func (f *File) addSalvage(whole *io.SectionReader, movie *mp4track.Movie) error {
	cause := "the 3GP or MP4 file has no index, as happens when a recording breaks off"
	if movie.Fault != nil {
		cause += fmt.Sprintf(" (%v)", movie.Fault)
	}
	found, err := salvage(whole, movie.Data)
	if err != nil || len(found.extents) == 0 {
		return cmp.Or(err, errors.New(cause+", and its data has no frames of AMR or AMR-WB"))
	}
	cause += "; the frames were found by their content"
	if found.skipped > 0 {
		cause += fmt.Sprintf(", among %d bytes of other data, so a few may be missing or false", found.skipped)
	}
	f.Warnings = append(f.Warnings, errors.New(cause))
	return f.addTrack(whole, found.codec, found.extents)
}

func (f *File) addTrack(whole *io.SectionReader, codec *Codec, extents []mp4track.Extent) error {
	samples := newTrackReader(whole, extents)
	part, err := openAMR(samples, codec)
	if err != nil {
		return err
	}
	f.Streams = append(f.Streams, &Stream{Number: len(f.Streams) + 1, Parts: []*Part{enclosed(part, "3GP", samples.locate, samples.checkEnd)}})
	return nil
}

// A trackReader reads the extents of a file one after the other.
type trackReader struct {
	file    *io.SectionReader
	extents []mp4track.Extent
	// starts holds for each extent the number of bytes in those before it.
	starts []int64
	read   int64
	// cut is the first extent that the file does not hold whole, if there is one.
	cut *mp4track.Extent
}

func newTrackReader(file *io.SectionReader, extents []mp4track.Extent) *trackReader {
	r, total := &trackReader{file: file}, int64(0)
	for _, extent := range extents {
		// Extents that overlap could make a track longer than its file.
		if room := file.Size() - max(extent.Offset, total); extent.Length > room {
			r.cut = &mp4track.Extent{Offset: extent.Offset, Length: extent.Length}
			extent.Length = max(room, 0)
		}
		r.extents, r.starts = append(r.extents, extent), append(r.starts, total)
		total += extent.Length
		if r.cut != nil {
			break
		}
	}
	return r
}

// extentAt returns the index of the extent that has the track's byte n, or -1 if there is no extent.
func (r *trackReader) extentAt(n int64) int {
	return sort.Search(len(r.starts), func(i int) bool { return r.starts[i] > n }) - 1
}

func (r *trackReader) Read(p []byte) (int, error) {
	i := r.extentAt(r.read)
	if i < 0 || r.read == r.starts[i]+r.extents[i].Length {
		return 0, io.EOF
	}
	n, err := r.file.ReadAt(p[:min(int64(len(p)), r.starts[i]+r.extents[i].Length-r.read)], r.locate(r.read))
	r.read += int64(n)
	return n, err
}

// locate returns where in the file the track's byte n is.
func (r *trackReader) locate(n int64) int64 {
	i := r.extentAt(n)
	return r.extents[i].Offset + n - r.starts[i]
}

func (r *trackReader) checkEnd() error {
	if r.cut == nil {
		return nil
	}
	return fmt.Errorf("the file is cut short: its index has %d bytes of frames at byte %d, and the file ends at %d", r.cut.Length, r.cut.Offset, r.file.Size())
}
