package benchmarks

import (
	"debug/buildinfo"
	"fmt"
	"os"
	"runtime"
	"strings"
)

// Machine describes where a run took place.
type Machine struct {
	Host string `json:"host"`
	OS   string `json:"os"`
	Arch string `json:"arch"`
	// CPU is the processor's name, where the system gives it in /proc.
	CPU string `json:"cpu,omitempty"`
	// Cores is the number that the run could use.
	Cores int `json:"cores"`
}

// String describes the kind of machine, without its name.
func (m Machine) String() string {
	return strings.TrimSpace(fmt.Sprintf("%s %s/%s, cores: %d", m.CPU, m.OS, m.Arch, m.Cores))
}

func thisMachine() Machine {
	m := Machine{OS: runtime.GOOS, Arch: runtime.GOARCH, Cores: runtime.GOMAXPROCS(0)}
	m.Host, _ = os.Hostname()
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			m.CPU = strings.TrimSpace(value)
			break
		}
	}
	return m
}

// buildOf names a program's build. Where its version does not pin the source
// down, a digest of the file does.
func buildOf(program string) string {
	version := "unknown"
	if info, err := buildinfo.ReadFile(program); err == nil && info.Main.Version != "" {
		version = info.Main.Version + " " + info.GoVersion
		if info.Main.Version != "(devel)" && !strings.HasSuffix(info.Main.Version, "+dirty") {
			return version
		}
	}
	return version + " " + digestFiles("", []string{program})
}
