package networks

import (
	"bytes"
	"embed"
	"fmt"
	"slices"
	"strings"
)

//go:embed builtin/*.json
var builtinFiles embed.FS

// BuiltinNames lists the networks that Builtin knows, in alphabetical order.
func BuiltinNames() []string {
	files, _ := builtinFiles.ReadDir("builtin") // embedded, so it cannot fail
	names := make([]string, len(files))
	for i, f := range files {
		names[i] = strings.TrimSuffix(f.Name(), ".json")
	}
	slices.Sort(names)
	return names
}

// Builtin returns a fresh copy of a built-in network, such as "cost239".
func Builtin(name string) (*Network, error) {
	data, err := builtinFiles.ReadFile("builtin/" + name + ".json")
	if err != nil {
		return nil, fmt.Errorf("no built-in network is called %q", name)
	}
	return ReadJSON(bytes.NewReader(data))
}
