package browsertest

import (
	"os"
	"path/filepath"
	"testing"
)

func TestWhatAPageLogsThrowsOrFetchesIsAFault(t *testing.T) {
	browser := Start(t)
	for page, faulty := range map[string]bool{
		`<img src="data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg'/>">`: false,

		`<script>console.log(1)</script>`:    true,
		`<script>throw new Error()</script>`: true,
		`<img src="page.html?again">`:        true,
	} {
		file := filepath.Join(t.TempDir(), "page.html")
		if err := os.WriteFile(file, []byte(page), 0o600); err != nil {
			t.Fatal(err)
		}
		p := browser.Open(t, file)
		p.mu.Lock()
		if len(p.faults) > 0 != faulty {
			t.Errorf("%s has %d faults", page, len(p.faults))
		}
		p.faults = nil
		p.mu.Unlock()
	}
}
