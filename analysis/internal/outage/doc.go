// Package outage gives the chance that each working route is down while some
// events last. Enumeration and simulation both rest on it.
package outage
