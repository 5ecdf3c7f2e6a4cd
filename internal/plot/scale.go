package plot

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// scale is an axis fitted to data.
type scale struct {
	log       bool
	low, high float64
	ticks     []tick
	// start and end are the pixels at which low and high lie.
	start, end float64
}

// tick is a grid line. A faint one has no text; with a power, the text is its base.
type tick struct {
	value       float64
	text, power string
}

func (t tick) width() float64 { return textWidth(t.text) + 0.8*textWidth(t.power) }

func (s scale) pixel(v float64) float64 {
	low, high := s.low, s.high
	if s.log {
		v, low, high = math.Log(v), math.Log(low), math.Log(high)
	}
	return s.start + (s.end-s.start)*((v-low)/(high-low))
}

// fit chooses a round range that covers the values, with at most about room labelled ticks.
func (a Axis) fit(values []float64, room float64) scale {
	if len(a.Categories) > 0 {
		return a.fitCategories()
	}
	values = slices.DeleteFunc(slices.Concat(values, a.Include), func(v float64) bool { return !a.shows(v) })
	if len(values) == 0 {
		values = []float64{1}
	}
	low, high := slices.Min(values), slices.Max(values)
	if high-low <= max(1e-12*math.Abs(high), 1e-305) {
		low, high = a.around(high)
	}
	room = max(room, 3)
	if a.Log && high > 2.5*low {
		return a.fitDecades(low, high, room)
	}
	return a.fitSteps(low, high, room)
}

// around gives a lone value a range.
func (a Axis) around(v float64) (low, high float64) {
	switch {
	case a.Log:
		return v / 2, v * 2
	case math.Abs(v) < 1e-300:
		return 0, 1
	}
	return min(0, v), max(0, v)
}

func (a Axis) fitCategories() scale {
	s := scale{low: -0.5, high: float64(len(a.Categories)) - 0.5}
	for i, name := range a.Categories {
		s.ticks = append(s.ticks, tick{value: float64(i), text: shorten(name, 24)})
	}
	return s
}

// fitSteps puts ticks at equal steps, which also suits a logarithmic axis of small range.
func (a Axis) fitSteps(low, high, room float64) scale {
	rough := (high - low) / room
	if a.Log {
		rough = min(rough, low/2.5) // so that rounding down stays above zero
	}
	step := roundUp(rough)
	if a.Whole && (!a.Log || low >= 1) {
		step = max(step, 1)
	}
	first := math.Floor(low/step + 1e-9)
	last := max(math.Ceil(high/step-1e-9), first+1)
	s := scale{log: a.Log, low: first * step, high: last * step}
	for i := first; i <= last; i++ {
		s.ticks = append(s.ticks, tick{value: i * step, text: a.format(i*step, step)})
	}
	return s
}

// fitDecades labels powers of ten, and their doubles and halves where there is room.
func (a Axis) fitDecades(low, high, room float64) scale {
	first, last := int(math.Floor(math.Log10(low)+1e-9)), int(math.Ceil(math.Log10(high)-1e-9))
	decades := float64(last - first)
	stride := int(roundUp(max(decades/(1.5*room), 1)))
	s := scale{log: true, low: math.Pow10(first), high: math.Pow10(last)}
	fine := 3*math.Log10(high/low) <= room
	if fine {
		s.low, s.high = 1/roundUp(1/low), roundUp(high)
	}
	plain := a.Percent && first >= -6 && last <= 3 || first >= -3 && last <= 5
	for power := first; power <= last; power++ {
		for digit := 1; digit <= 9; digit++ {
			t := tick{value: float64(digit) * math.Pow10(power)}
			labelled := digit == 1 && power%stride == 0 || fine && (digit == 2 || digit == 5)
			switch {
			case t.value < s.low*0.999 || t.value > s.high*1.001, !labelled && decades > 6:
				continue
			case labelled && plain:
				t.text = a.format(t.value, math.Pow10(power))
			case labelled:
				t.text, t.power = powerOfTen(digit, power)
			}
			s.ticks = append(s.ticks, t)
		}
	}
	return s
}

func powerOfTen(digit, power int) (base, exponent string) {
	base = "10"
	if digit > 1 {
		base = strconv.Itoa(digit) + "×10"
	}
	return base, strings.Replace(strconv.Itoa(power), "-", "−", 1)
}

// roundUp returns the least of 1, 2 or 5 times a power of ten that is at least x.
func roundUp(x float64) float64 {
	unit := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*unit >= x*(1-1e-9) {
			return factor * unit
		}
	}
	return 10 * unit
}

// format writes v with just enough digits to tell it from its neighbours, a step away.
func (a Axis) format(v, step float64) string {
	suffix := ""
	if a.Percent {
		v, step, suffix = 100*v, 100*step, "%"
	}
	size, place := math.Abs(v), int(math.Floor(math.Log10(step)+1e-9))
	switch {
	case v == 0:
		return "0" + suffix
	case size >= 1e9 || step < 1e-5 && size < 1e-3:
		return strconv.FormatFloat(v, 'e', max(int(math.Floor(math.Log10(size)+1e-9))-place, 0), 64) + suffix
	}
	text := strconv.FormatFloat(v, 'f', max(-place, 0), 64)
	for i := strings.Index(text+".", ".") - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text + suffix
}
