package input

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/internal/cli/console"
	"github.com/spanplan/spanplan/internal/words"
	"github.com/spanplan/spanplan/networks/formats"
	"github.com/spanplan/spanplan/networks/textfile"
	"github.com/spanplan/spanplan/restorability"
)

var yearSuffix = regexp.MustCompile(`^(.+):(\d+)$`)

// splitYear reads plan.json:2028, unless a file has that very name.
func splitYear(arg string) (path, year string) {
	if _, err := os.Stat(arg); err != nil {
		if match := yearSuffix.FindStringSubmatch(arg); match != nil {
			if info, err := os.Stat(match[1]); err == nil && !info.IsDir() {
				return match[1], match[2]
			}
		}
	}
	return arg, ""
}

// readIfDesign returns nil for anything but a design file or a saved plan. What
// is wrong with another file is for its own reader to say.
func readIfDesign(con *console.Console, file formats.File, year string) (*design.Design, error) {
	var root textfile.Value
	if start, _, _ := textfile.Decode(file.Data[:min(len(file.Data), 256)], ""); strings.HasPrefix(strings.TrimSpace(start)+"{", "{") {
		text, _, decodeErr := textfile.Decode(file.Data, "")
		var parseErr error
		if root, parseErr = textfile.ParseJSON(text); year != "" && cmp.Or(decodeErr, parseErr) != nil {
			return nil, cmp.Or(decodeErr, parseErr) // only a plan has years, so no other reader will say it
		}
	}
	switch {
	case root.Field("present_value").Given() && root.Field("years").IsList():
		return readYear(con, root.Field("years"), year)
	case year != "":
		return nil, fmt.Errorf("this is not a saved plan, so it has no year %s: leave that out", year)
	case design.IsFile(root):
		return design.FromJSON(root)
	}
	return nil, nil
}

// readYear takes the first year if none is asked for.
func readYear(con *console.Console, years textfile.Value, year string) (*design.Design, error) {
	var present []string
	for entry := range years.Items() {
		value, _ := entry.Field("year").Number()
		number := fmt.Sprint(value)
		if year == "" {
			con.Notef("Taking the plan's first year, %s. For another, add a colon and the year to the file's name.", number)
		}
		if year == "" || year == number {
			return design.FromJSON(entry.Field("design"))
		}
		present = append(present, number)
	}
	return nil, fmt.Errorf("the plan has no year %s; its years are: %s", year, words.Listed(present))
}

// Design reads a DESIGN argument. It does not verify the design.
func Design(con *console.Console, arg string, f *Flags) (*design.Design, error) {
	in, err := Load(con, arg, f)
	if err != nil || in.Design != nil {
		return in.Design, err
	}
	d, err := design.FromNetwork(in.Network)
	if err != nil {
		return nil, fmt.Errorf("%s is a network, not a design: %w; make one with 'spanplan design %s -o design.json'", Name(arg), err, arg)
	}
	return d, nil
}

// Verified reads a DESIGN argument, and refuses a design file that is not
// valid. A network's working and spare claim nothing, so they always pass.
func Verified(ctx context.Context, con *console.Console, arg string, f *Flags, o restorability.Options) (*design.Design, error) {
	d, err := Design(con, arg, f)
	if err != nil || d.Model.Traits().Stated {
		return d, err
	}
	if _, err := Verify(ctx, arg, d, o); err != nil {
		return nil, err
	}
	return d, nil
}

// Verify makes it an error that the design of an argument is not valid.
func Verify(ctx context.Context, arg string, d *design.Design, o restorability.Options) (*restorability.Verdict, error) {
	verdict, err := restorability.Verify(ctx, d, o)
	if err == nil && !verdict.Valid {
		err = console.ExitError{Code: console.ExitCheckFailed, Err: fmt.Errorf("%s is not valid: %s; see 'spanplan check %s'", Name(arg), verdict.Problems[0], arg)}
	}
	return verdict, err
}
