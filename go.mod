module github.com/pulsecode/pulsecode

go 1.23.0
