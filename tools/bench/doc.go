// Package bench measures the codes, the standards' frames, the search and the codec beside their peers. In the folder tools:
//
//	go test -bench . ./bench               gonum and a G.723.1-style table walk
//	go test -bench . -tags peers ./bench   also libopus and the AMR codecs, from their static libraries
//
// BenchmarkCapture needs Linux and tshark.
package bench
