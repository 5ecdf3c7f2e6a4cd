// Package browsertest opens pages in headless Chromium, through chromedp, and
// fails the test if one logs, throws or fetches anything.
package browsertest

import (
	"context"
	"encoding/json"
	"errors"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/spanplan/spanplan/solver/solvertest"
)

// patience only keeps a broken browser from hanging the tests.
const patience = 2 * time.Minute

// Browser is one Chromium process.
type Browser struct{ ctx context.Context }

// Start runs Chromium until the test ends. It takes the program from $CHROMIUM,
// or else from PATH. The sandbox is off only for root, for whom Chromium refuses
// it, and with CHROMIUM_NO_SANDBOX=1, which a container needs.
func Start(t *testing.T) *Browser {
	t.Helper()
	program, err := find()
	solvertest.Need(t, err)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.DisableGPU,
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0 || os.Getenv("CHROMIUM_NO_SANDBOX") == "1"))
	// The test's own context ends before the clean-ups, which still need the browser.
	ctx, stop := chromedp.NewContext(context.WithoutCancel(t.Context()), chromedp.WithAllocatorOptions(options...))
	t.Cleanup(stop)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatalf("%s did not start; in a container, set CHROMIUM_NO_SANDBOX=1: %v", program, err)
	}
	return &Browser{ctx}
}

func find() (string, error) {
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", errors.New("chromium is not on PATH: install it, or set CHROMIUM to the program")
}

// Page is a tab.
type Page struct {
	ctx context.Context
	t   *testing.T
	url string

	mu     sync.Mutex
	faults []any // the events that fail the test
}

// Open loads a file, and waits until nothing in it is aria-busy.
func (b *Browser) Open(t *testing.T, absolutePath string) *Page {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(b.ctx)
	p := &Page{ctx: ctx, t: t, url: (&url.URL{Scheme: "file", Path: filepath.ToSlash(absolutePath)}).String()}
	t.Cleanup(func() {
		closeTab()
		p.reportFaults()
	})
	if err := chromedp.Listen(ctx, p.notice); err != nil {
		t.Fatal(err)
	}
	p.Resize(1280, 900)
	run(p, chromedp.Navigate(p.url))
	run(p, chromedp.Poll[bool](`!document.querySelector('[aria-busy]')`, chromedp.WithPollingMutation(), chromedp.WithPollingTimeout(patience)))
	return p
}

func (p *Page) notice(event any) {
	switch event := event.(type) {
	case *runtime.EventExceptionThrown, *runtime.EventConsoleAPICalled, *log.EventEntryAdded:
	case *network.EventRequestWillBeSent:
		if event.Request.URL == p.url || strings.HasPrefix(event.Request.URL, "data:") {
			return
		}
	default:
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.faults = append(p.faults, event)
}

func (p *Page) reportFaults() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, event := range p.faults {
		details, _ := json.Marshal(event)
		p.t.Errorf("%T: %s", event, details)
	}
}

func run[T any](p *Page, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatal(err)
	}
	return result
}

// Eval gives the value of a JavaScript expression, awaited if it is a promise.
// As in encoding/json, the case of a field's name does not matter.
func Eval[T any](p *Page, expression string) (value T) {
	p.t.Helper()
	if text := run(p, chromedp.Evaluate[[]byte](expression, chromedp.EvalAwaitPromise)); len(text) > 0 {
		if err := json.Unmarshal(text, &value); err != nil {
			p.t.Fatalf("%s: %v", expression, err)
		}
	}
	return value
}
