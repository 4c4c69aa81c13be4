// Package bench measures pulsepos and the standards' frames beside their peers. In the folder tools:
//
//	go test -bench . ./bench               gonum and a G.723.1-style table walk
//	go test -bench . -tags peers ./bench   also libopus and the AMR codecs, from their static libraries
package bench
