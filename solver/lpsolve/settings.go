package lpsolve

// The scaling modes of lp_lib.h.
const (
	scaleGeometric   = 4
	scalePowerOf2    = 32
	scaleEquilibrate = 64
	// Without scaleIntegers, lp_solve works out factors for integer columns and
	// then leaves them out, which skews the rows and prunes good nodes.
	scaleIntegers = 128
)

// settings are one way to put a model to lp_solve.
type settings struct {
	scaling int32
	// greatestCost is what the costs are scaled to, unless zero.
	greatestCost float64
}

// allSettings are tried in order. The first erred least on network models with
// costs from 1e-4 to 1e9, and each of the others errs on different models. With
// no scaling, the costs cannot skew the matrix.
var allSettings = []settings{
	{scaleGeometric | scalePowerOf2 | scaleIntegers, 0},
	{scaleGeometric | scalePowerOf2 | scaleIntegers | scaleEquilibrate, 1e3},
	{0, 1e3},
	{0, 1e7},
	{scaleGeometric | scaleIntegers | scaleEquilibrate, 1},
}
