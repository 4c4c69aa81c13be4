// Package receivers holds a test that plays the same seeded calls to today's voip.Receiver and to
// those of the earlier releases. It fails if a call is heard worse today. It needs git and the
// repository's history. Run it in the folder tools:
//
//	go test ./receivers                   # the calls that CI plays
//	go test ./receivers -v -calls 5000    # more calls, and a table of the results
//	go test ./receivers -v -first 17 -calls 1
package receivers
