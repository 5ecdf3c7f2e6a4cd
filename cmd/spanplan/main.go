// Command spanplan designs transport networks that survive fibre cuts, and
// verifies and analyses the designs. Run "spanplan help" for its commands.
package main

import (
	"os"

	"github.com/spanplan/spanplan/internal/cli"
)

func main() {
	os.Exit(cli.Main())
}
