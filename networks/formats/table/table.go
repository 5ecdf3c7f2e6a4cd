// Package table reads CSV files and .xlsx workbooks as people save them, and
// writes them so that no cell runs as a formula. It knows nothing of networks.
package table
