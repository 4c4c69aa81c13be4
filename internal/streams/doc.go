// Package streams opens real streams of AMR, AMR-WB, G.729 and G.723.1 in any container, and writes them.
// It gives the frames of all codecs one form, so that its callers need not know one from another.
//
// [Open] returns the streams of a file. A plain file has one (file.go), and a 3GP file has one for each
// track (movie.go). The streams of a capture (calls.go) and tshark's lines (lines.go) are RTP, and take three steps:
//
//   - A reading takes a payload apart (readings.go). In a capture, the reading has to be chosen (judge.go).
//   - A receiver puts the packets in order (receiver.go).
//   - A timeline drops the frames that were sent twice, and fills the gaps (timeline.go).
package streams
