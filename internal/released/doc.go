// Package released holds records of the releases, and tests that today's code
// keeps their promises. It has no code of its own.
//
// Each folder of testdata/releases is the record of one release:
//
//	api.txt        the exported declarations, which apidiff compares with today's
//	flags.txt      each command, each flag, and the values that complete for it
//	calls.txt      command lines, each with its exit code and its JSON keys
//	solutions.txt  for each solution in files/, the command that takes it back
//	files/         the inputs of those commands, and files that the release wrote
//
// A failure here means that a user's program or file would break, so mend the
// code. A record is never edited.
//
// At the next release, give each new model a line in testdata/designs.txt, and
// each new command or JSON key a line in testdata/calls.txt. Then, on the
// release's commit, add its record beside the others:
//
//	go test ./internal/released -run TestRecord -record v1.1.0
package released
