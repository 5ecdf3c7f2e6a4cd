package restorability_test

import (
	"os"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/spanplan/spanplan/restorability"
)

// A member that an internal type gains is public through its alias, so it must be described there.
func TestAliasesListTheirMembers(t *testing.T) {
	types := map[string]reflect.Type{}
	for _, value := range []any{
		restorability.ClassUnits{}, restorability.Traffic{}, restorability.WorkingRoute{}, restorability.Shortfall{},
		restorability.Impact{}, restorability.Cut{}, restorability.Recovery{}, restorability.Outcome{},
		restorability.Path{}, restorability.Seizure{}, restorability.Work{}, restorability.Static,
	} {
		types[reflect.TypeOf(value).Name()] = reflect.TypeOf(value)
	}
	aliases := regexp.MustCompile(`((?://.*\n)+)type (\w+) = `).FindAllStringSubmatch(string(must(os.ReadFile("types.go"))), -1)
	if len(aliases) != len(types) {
		t.Fatalf("types.go has %d aliases, and this test knows %d", len(aliases), len(types))
	}
	for _, alias := range aliases {
		var listed []string
		for _, line := range regexp.MustCompile(`//\t(\w+)`).FindAllStringSubmatch(alias[1], -1) {
			listed = append(listed, line[1])
		}
		if slices.Sort(listed); !slices.Equal(listed, members(types[alias[2]])) {
			t.Errorf("the comment of %s lists %v, but it has %v", alias[2], listed, members(types[alias[2]]))
		}
	}
}

func members(t reflect.Type) (names []string) {
	if t.Kind() == reflect.Struct {
		for field := range t.Fields() {
			if field.IsExported() {
				names = append(names, field.Name)
			}
		}
	}
	for method := range reflect.PointerTo(t).Methods() {
		names = append(names, method.Name)
	}
	slices.Sort(names)
	return names
}
