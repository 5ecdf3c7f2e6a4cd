package console

import (
	"fmt"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// StatusLine redraws one line of progress on a terminal, and is silent
// elsewhere. An empty text erases the line.
func (c *Console) StatusLine(text string) {
	if f, ok := c.Stderr.(*os.File); ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" {
		fmt.Fprintf(f, "\r\x1b[K%s", text)
	}
}

// Every calls tick at each interval, until stop has returned.
func Every(interval time.Duration, tick func()) (stop func()) {
	done := make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-done:
				return
			case <-ticker.C:
				tick()
			}
		}
	})
	return func() {
		close(done)
		ticking.Wait()
	}
}
