// Package bench measures pulsepos beside its peers. It is a module of its own, so
// that users of pulsecode never download or build them.
//
//	go test -bench . ./...                 gonum and a G.723.1-style table walk
//	go test -bench . -tags libopus ./...   also libopus, from its static library
package bench
