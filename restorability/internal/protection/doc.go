// Package protection says what the checker and the analyses need of a scheme, and
// holds the types in which every scheme answers. It has no scheme of its own.
package protection
