// Package footprint tells quickly whether the recoveries from two failures stay
// out of each other's way, so that the pair need not be worked out.
package footprint
