package textfile

import (
	"math"
	"strings"
	"testing"
)

func TestListsAreWrittenWholeAndLeftAsTheyWere(t *testing.T) {
	type item struct {
		X float64 `json:"x"`
	}
	type Inner struct {
		Rows []item `json:"rows,omitempty"`
	}
	document := &struct {
		Inner
		One    []item `json:"one"`
		Nested Inner  `json:"nested"`
	}{Inner{[]item{{1}, {2}}}, []item{{3}}, Inner{[]item{{4}, {5}}}}
	const want = `{
  "rows": [
    {"x": 1},
    {"x": 2}
  ],
  "one": [
    {"x": 3}
  ],
  "nested": {
    "rows": [
      {"x": 4},
      {"x": 5}
    ]
  }
}
`
	var text strings.Builder
	if err := WriteJSON(&text, document); err != nil || text.String() != want || len(document.Rows) != 2 {
		t.Fatalf("got %v, left %v, and wrote\n%s", err, document.Rows, &text)
	}
	document.Rows[1].X = math.NaN()
	if err := WriteJSON(&text, document); err == nil {
		t.Error("NaN was written")
	}
}
