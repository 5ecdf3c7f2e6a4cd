package browsertest

import (
	"cmp"
	"fmt"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// Point is a place in the window, in pixels.
type Point struct{ X, Y float64 }

// Resize sets the window's size.
func (p *Page) Resize(width, height int) {
	run(p, chromedp.EmulateViewport(int64(width), int64(height)))
}

// SetMedia lays the page out for a CSS media type, "print" or "screen".
func (p *Page) SetMedia(media string) {
	if _, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: media}); err != nil {
		p.t.Fatal(err)
	}
}

// Texts gives the text of each visible element that matches a selector.
func (p *Page) Texts(selector string) []string {
	p.t.Helper()
	return Eval[[]string](p, fmt.Sprintf(`[...document.querySelectorAll(%q)].filter(e => e.checkVisibility()).map(e => e.textContent)`, selector))
}

// Middle scrolls to the first visible match of a selector, and gives its middle.
func (p *Page) Middle(selector string) Point {
	p.t.Helper()
	return Eval[Point](p, fmt.Sprintf(`{
		const element = [...document.querySelectorAll(%q)].find(e => e.checkVisibility());
		element.scrollIntoView({block: 'center'});
		const box = element.getBoundingClientRect();
		({x: box.x + box.width / 2, y: box.y + box.height / 2})
	}`, selector))
}

// Click clicks with the mouse.
func (p *Page) Click(at Point) { p.Drag(at, at) }

// Drag moves the mouse with its button down.
func (p *Page) Drag(from, to Point) {
	run(p, chromedp.MouseEvent(chromedp.MousePressed, from.X, from.Y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	if to != from {
		run(p, chromedp.MouseEvent(chromedp.MouseMoved, to.X, to.Y, chromedp.ButtonLeft))
	}
	run(p, chromedp.MouseEvent(chromedp.MouseReleased, to.X, to.Y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

var namedKeys = map[string]string{
	"Tab": kb.Tab, "Enter": kb.Enter, "Escape": kb.Escape,
	"ArrowLeft": kb.ArrowLeft, "ArrowUp": kb.ArrowUp, "ArrowRight": kb.ArrowRight, "ArrowDown": kb.ArrowDown,
}

// Press presses keys, by their names in a KeyboardEvent, and types any other text.
func (p *Page) Press(keys ...string) {
	for _, key := range keys {
		run(p, chromedp.KeyEvent(cmp.Or(namedKeys[key], key)))
	}
}
