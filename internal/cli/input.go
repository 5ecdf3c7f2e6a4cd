package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
	"github.com/spanplan/spanplan/networks/textfile"
)

// inputFlags say how to read a NETWORK argument and which demands to use.
type inputFlags struct {
	uniformDemand int
	mix           string
}

func (f *inputFlags) add(cmd *cobra.Command) {
	cmd.Flags().IntVar(&f.uniformDemand, "uniform-demand", 0, "replace the demands by `N` units between every pair of nodes")
	cmd.Flags().StringVar(&f.mix, "mix", "", "split every demand into classes by `PERCENTAGES`, such as platinum=30,gold=70")
}

// loadNetwork reads a NETWORK argument, and applies the flags, if any, to it.
func (a *app) loadNetwork(arg string, f *inputFlags) (*networks.Network, error) {
	n, _, err := a.load(arg)
	if err != nil || f == nil {
		return n, err
	}
	if f.uniformDemand > 0 {
		n = n.WithUniformDemand(f.uniformDemand)
	}
	if f.mix != "" {
		mix, err := parseMix(f.mix)
		if err != nil {
			return nil, err
		}
		return n.WithMix(mix)
	}
	return n, nil
}

// loadDesign reads a DESIGN argument. It does not verify the design.
func (a *app) loadDesign(arg string) (*design.Design, error) {
	n, d, err := a.load(arg)
	if err != nil || d != nil {
		return d, err
	}
	d, err = design.FromNetwork(n)
	if err != nil {
		return nil, fmt.Errorf("%s is a network, not a design: %w; make one with 'spanplan design %[1]s -o design.json'", arg, err)
	}
	return d, nil
}

func (a *app) load(arg string) (*networks.Network, *design.Design, error) {
	in := a.stdin
	if arg != "-" {
		file, err := os.Open(arg)
		if errors.Is(err, fs.ErrNotExist) {
			if networks.IsGenerator(arg) {
				n, err := networks.Generate(arg)
				return n, nil, err
			}
			n, err := networks.Builtin(arg)
			return n, nil, err
		} else if err != nil {
			return nil, nil, err
		}
		defer file.Close()
		in = file
	}
	data, err := textfile.ReadAll(in, design.MaxFileBytes)
	if err != nil {
		return nil, nil, err
	}
	if root, err := textfile.ParseJSON(string(data)); err == nil && design.IsFile(root) {
		d, err := design.FromJSON(root)
		if err != nil {
			return nil, nil, textfile.InFile(arg, err)
		}
		return d.Network, d, nil
	}
	n, err := networks.ReadJSON(bytes.NewReader(data))
	if err == nil && n.Name == "" {
		n.Name = strings.TrimSuffix(filepath.Base(arg), filepath.Ext(arg))
	}
	return n, nil, textfile.InFile(arg, err)
}

func parseMix(text string) (networks.Mix, error) {
	mix := networks.Mix{}
	for part := range strings.SplitSeq(text, ",") {
		name, share, _ := strings.Cut(part, "=")
		name = strings.TrimSpace(name)
		percentage, err := strconv.ParseFloat(strings.Trim(share, " %"), 64)
		if err != nil || name == "" {
			return nil, fmt.Errorf("--mix: cannot read %q: write class=percentage, as in platinum=30,gold=70", part)
		}
		var class networks.Class
		if err := class.UnmarshalText([]byte(name)); err != nil {
			return nil, fmt.Errorf("--mix: %w", err)
		}
		if _, twice := mix[class]; twice {
			return nil, fmt.Errorf("--mix gives %s twice: give each class once", class)
		}
		mix[class] = percentage
	}
	return mix, nil
}
