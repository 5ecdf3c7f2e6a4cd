package fileguard_test

import (
	"errors"
	"os"
	"testing"

	"github.com/spanplan/spanplan/internal/fileguard"
)

func TestEveryNameOfAnInputIsRefusedInEitherOrder(t *testing.T) {
	t.Chdir(t.TempDir())
	err := errors.Join(os.MkdirAll("a/b", 0o700), os.WriteFile("a/in", nil, 0o600),
		os.Link("a/in", "hard"), os.Symlink("a/in", "soft"), os.Symlink("a/b", "folder"))
	if err != nil {
		t.Fatal(err)
	}
	for name, same := range map[string]bool{"a/in": true, "./a//in": true, "hard": true, "soft": true, "folder/../in": true, "in": false} {
		var readFirst, writeFirst fileguard.Guard
		for _, err := range []error{
			errors.Join(readFirst.Read("a/in"), readFirst.Write(name)),
			errors.Join(writeFirst.Write(name), writeFirst.Read("a/in")),
		} {
			if (err != nil) != same {
				t.Errorf("writing %s while reading a/in: got %v", name, err)
			}
		}
	}
}

func TestADeviceMayBeShared(t *testing.T) {
	var g fileguard.Guard
	if err := errors.Join(g.Read(os.DevNull), g.Write(os.DevNull), g.Write(os.DevNull)); err != nil {
		t.Error(err)
	}
}
