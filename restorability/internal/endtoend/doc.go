// Package endtoend is recovery between a demand's own two ends: 1+1, shared
// backup routes, path restoration and global rerouting, in any mix. A design
// stores every route that it relies on, so verifying it takes no solver.
package endtoend
