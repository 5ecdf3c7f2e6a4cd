package solver

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

const (
	// CBC refuses longer names.
	maxName = 100
	// Only so many names are remembered, to keep a huge file's memory small.
	maxRemembered = 200_000
)

// keywords have a meaning in one LP dialect or another, or in MPS.
var keywords = strings.Fields(`bin binaries binary bound bounds end free gen general generals int integer integers marker
	max maximise maximize maximum min minimise minimize minimum sec semi semis sin sos sos1 sos2 st subject such`)

// namer checks, or makes up, the names of a file's rows or of its columns.
type namer struct {
	kind  string
	count int
	seen  map[string]bool
}

func newNamer(kind string) *namer {
	return &namer{kind: kind, seen: map[string]bool{objectiveName: true, constantName: true}}
}

func (n *namer) take(name string) (string, error) {
	n.count++
	if name == "" {
		name = n.kind + strconv.Itoa(n.count)
	}
	switch {
	case !portable(name):
		return "", fmt.Errorf("%s name %q would be misread by some solver", n.kind, name)
	case n.seen[name]:
		return "", fmt.Errorf("%s name %q is taken", n.kind, name)
	case len(n.seen) < maxRemembered:
		n.seen[name] = true
	}
	return name, nil
}

func portable(name string) bool {
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	for i := range len(name) {
		c := name[i]
		if letter := 'a' <= c|0x20 && c|0x20 <= 'z'; !letter && (i == 0 || !isDigit(c) && c != '_') {
			return false
		}
	}
	start := strings.ToLower(name[:min(len(name), 3)])
	likeNumber := start == "inf" || start == "nan" || start == "e" || start[0] == 'e' && isDigit(start[1])
	isKeyword := !strings.Contains(name, "_") && slices.Contains(keywords, strings.ToLower(name))
	return len(name) <= maxName && !likeNumber && !isKeyword
}
