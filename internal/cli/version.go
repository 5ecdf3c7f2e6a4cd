package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// releaseVersion is set by the linker in release builds.
var releaseVersion string

// programVersion is the release, or else what the go command recorded of the source.
func programVersion() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

func addVersion(root *cobra.Command) {
	root.Version = programVersion()
	platform := runtime.GOOS + "/" + runtime.GOARCH
	text := fmt.Sprintf("spanplan %s (%s, %s)", root.Version, runtime.Version(), platform)
	document := fmt.Sprintf(`{"version": %q, "go": %q, "platform": %q}`, root.Version, runtime.Version(), platform)
	root.SetVersionTemplate(`{{if .Flags.GetBool "json"}}` + document + `{{else}}` + text + "{{end}}\n")
	// Declared now, so that cobra does not take the next word for its value.
	root.Flags().Bool("version", false, "print the version")
}
