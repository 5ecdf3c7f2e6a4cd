package basemap

import (
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
)

func around(p orb.Point, degrees float64) orb.Bound { return p.Bound().Pad(degrees) }

func TestKnownPlacesAreLandOrSea(t *testing.T) {
	for _, place := range []struct {
		name string
		at   orb.Point
		land bool
	}{
		{"Paris", orb.Point{2.35, 48.86}, true},
		{"the Strait of Dover", orb.Point{1.5, 51}, false},
		{"the Isle of Wight", orb.Point{-1.3, 50.68}, true},
		{"the Caspian Sea", orb.Point{51, 41.5}, false},
		{"Chukotka, past the date line", orb.Point{-177, 67}, true},
		{"Chukotka, counted eastwards", orb.Point{183, 67}, true},
		{"Viti Levu, counted westwards", orb.Point{-182, -17.8}, true},
		{"the Pacific at the date line", orb.Point{180, 30}, false},
		{"the Atlantic, level with Chukotka", orb.Point{-5, 67}, false},
		{"Vostok Station", orb.Point{106.8, -78.5}, true},
	} {
		inside := false
		for _, ring := range Within(around(place.at, 3)).Land {
			inside = inside != planar.RingContains(ring, place.at)
		}
		if inside != place.land {
			t.Errorf("%s is land: %v", place.name, inside)
		}
	}
}

func TestBordersRunOnlyBetweenCountries(t *testing.T) {
	basel, iceland := orb.Point{7.59, 47.59}, orb.Point{-19, 65}
	if n := len(Within(around(basel, 0.1)).Borders); n < 3 {
		t.Errorf("%d pieces of border are near Basel, where three countries meet", n)
	}
	if r := Within(around(iceland, 7)); len(r.Borders) > 0 || len(r.Land) == 0 {
		t.Errorf("Iceland has %d borders and %d rings of land", len(r.Borders), len(r.Land))
	}
}
