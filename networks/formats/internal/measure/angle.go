package measure

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

var angle = regexp.MustCompile(`^([NSEWnsew])? ?([-+−])?(\d+(?:[.,]\d+)?) ?(?:[°º˚:]|deg|d)?` +
	`(?: ?(\d+(?:[.,]\d+)?) ?['′’m:]?)?(?: ?(\d+(?:[.,]\d+)?) ?(?:["″”]|''|′′)?)? ?([NSEWnsew])?$`)

// Degrees reads an angle such as -0.12, 51.5°N or 51°30'26"N. The hemispheres
// are "NS" for a latitude and "EW" for a longitude.
func Degrees(text, hemispheres string, parse Parser) (float64, error) {
	parts := angle.FindStringSubmatch(text)
	if parts == nil || isBare(text) {
		return parse(text)
	}
	degrees := 0.0
	for i, part := range parts[3:6] {
		if part == "" {
			continue
		}
		x, err := parse(part)
		if err != nil {
			return 0, err
		}
		if i > 0 && x >= 60 {
			return 0, fmt.Errorf("%q has 60 or more minutes or seconds: correct it, or give decimal degrees", text)
		}
		degrees += x / math.Pow(60, float64(i))
	}
	side, negative := strings.ToUpper(parts[1]+parts[6]), parts[2] != "" && parts[2] != "+"
	switch {
	case len(side) > 1, negative && (side == "N" || side == "E"):
		return 0, fmt.Errorf("%q gives its hemisphere in two ways: keep one", text)
	case !strings.Contains(hemispheres, side):
		return 0, fmt.Errorf("%q should be %c or %c, so latitude and longitude look swapped: swap the headings", text, hemispheres[0], hemispheres[1])
	case negative || side == hemispheres[1:]:
		degrees = -degrees
	}
	return Tidy(degrees), nil
}
