package audit

import (
	"github.com/spanplan/spanplan/design"
	"github.com/spanplan/spanplan/restorability/internal/loading"
)

// CheckUnprotected compares the design's list with the failures that sever
// protected units, or fills it in.
func (a *Audit) CheckUnprotected(actual [][]int) {
	for n, failed := range actual {
		actual[n] = a.Loading.Existing(failed)
	}
	actual = loading.SortedSets(actual)
	for _, failed := range actual {
		a.Unprotected = append(a.Unprotected, a.Loading.Graph.SpanIDs(failed))
	}
	if a.Certifying {
		a.Design.Unprotected = append([][]string{}, a.Unprotected...)
	}
	if a.Certifying || a.Design.Model == design.Given {
		return
	}
	unlisted := map[string]bool{}
	for _, failed := range actual {
		unlisted[loading.SetKey(failed)] = true
	}
	for _, ids := range a.Design.Unprotected {
		failed, err := loading.RouteOf(a.Loading.Graph, ids)
		if err != nil || !unlisted[loading.SetKey(failed)] {
			a.Problemf("%v is listed as unprotected, but is a repeat or severs no units promised to survive it", ids)
		}
		delete(unlisted, loading.SetKey(failed))
	}
	for _, failed := range actual {
		if unlisted[loading.SetKey(failed)] {
			a.Problemf("cutting %v splits the network, but is not listed as unprotected", a.Name(failed))
		}
	}
}
