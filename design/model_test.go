package design_test

import (
	"testing"

	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/networks"
)

// The promises are those of Clouqueur's thesis (2004), chapters 5 and 6.
func TestWhatModelsPromise(t *testing.T) {
	for model, want := range map[design.Model][5]int{ // platinum, gold, silver, bronze, economy
		design.SCP:    {1, 1, 1, 1, 1},
		design.DFMC:   {2, 2, 2, 2, 2},
		design.DFMR:   {1, 1, 1, 1, 1},
		design.MRCP:   {2, 1, 0, 0, 0},
		design.QoP:    {2, 1, 0, 0, 0},
		design.PCycle: {1, 1, 1, 1, 1},
	} {
		for i, class := range networks.Classes() {
			if got := model.CutsSurvived(class); got != want[i] {
				t.Errorf("%s promises %s %d cuts, want %d", model, class, got, want[i])
			}
			if got := model.Seizes(class); got != (model == design.QoP && class == networks.Economy) {
				t.Errorf("%s seizes %s: %v", model, class, got)
			}
		}
	}
}

func TestEveryModelHasOneFullRow(t *testing.T) {
	for _, row := range design.Models() {
		if row.Title == "" || row.Scheme == "" || row.Model.Traits() != row {
			t.Errorf("the row %+v is incomplete or repeated", row)
		}
	}
	if scheme := design.Model("other").Traits().Scheme; scheme != "" {
		t.Errorf("an unknown model has the scheme %q", scheme)
	}
}
