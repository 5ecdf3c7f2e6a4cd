package browsertest

import "fmt"

// Point is a place in the window, in pixels.
type Point struct{ X, Y float64 }

// Resize sets the window's size.
func (p *Page) Resize(width, height int) {
	p.Call("Emulation.setDeviceMetricsOverride", Params{"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false}, nil)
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
	mouse := func(kind string, at Point) {
		p.Call("Input.dispatchMouseEvent", Params{"type": kind, "x": at.X, "y": at.Y, "button": "left", "clickCount": 1}, nil)
	}
	mouse("mousePressed", from)
	if to != from {
		mouse("mouseMoved", to)
	}
	mouse("mouseReleased", to)
}

// Press presses keys, by their names in a KeyboardEvent.
func (p *Page) Press(keys ...string) {
	codes := map[string]int{"Tab": 9, "Enter": 13, "Escape": 27, "ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}
	for _, key := range keys {
		event := Params{"key": key, "windowsVirtualKeyCode": codes[key]}
		if len(key) == 1 {
			event["text"] = key
		}
		for _, event["type"] = range []string{"keyDown", "keyUp"} {
			p.Call("Input.dispatchKeyEvent", event, nil)
		}
	}
}
