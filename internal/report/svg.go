package report

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/spanplan/spanplan/internal/report/layout"
)

// Working and spare differ in lightness and in place, and each mark in its shape, so colour is not needed.
const (
	ink          = "#1b2430"
	mutedInk     = "#566272"
	workingInk   = "#1f3a5f"
	spareInk     = "#8fbbe3"
	gridInk      = "#566272"
	seaInk       = "#e2edf5"
	landInk      = "#fcfbf7"
	coastInk     = "#b3c6d4"
	borderInk    = "#bdb4a6"
	ductInk      = "#7a45b5"
	ductWash     = "#ddcbf2"
	exposedInk   = "#c62f25"
	newInk       = "#128a4c"
	newWash      = "#dff5e8"
	highlightInk = "#ffcf5c"
	fontFamily   = "Helvetica, Arial, sans-serif"
)

// svg collects markup. Users' text must go through escape.
type svg struct{ strings.Builder }

func (s *svg) printf(format string, args ...any) { fmt.Fprintf(s, format+"\n", args...) }

// escape also replaces the characters that XML forbids.
func escape(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(text)) // a Builder cannot fail
	return escaped.String()
}

func xy(p layout.Point) string { return fmt.Sprintf("%.2f %.2f", real(p), imag(p)) }

// polylines writes a path in the one form that the page's script reads: "M x y x y … M x y …".
func polylines(lines ...[]layout.Point) string {
	var path strings.Builder
	for _, line := range lines {
		gap := "M"
		for _, p := range line {
			path.WriteString(gap + xy(p))
			gap = " "
		}
	}
	return path.String()
}

// compactPolylines writes a path in half the bytes, as moves of whole tenths.
func compactPolylines(lines [][]layout.Point) string {
	var path []byte
	for _, line := range lines {
		var last layout.Point
		for i, p := range line {
			p = complex(math.Round(10*real(p)), math.Round(10*imag(p)))
			path = append(path, "Ml "[min(i, 2)])
			path = strconv.AppendFloat(path, real(p-last)/10, 'f', -1, 64)
			path = strconv.AppendFloat(append(path, ' '), imag(p-last)/10, 'f', -1, 64)
			last = p
		}
	}
	return string(path)
}
