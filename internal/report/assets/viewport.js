// Pan and zoom, by pointer, wheel, touch and keys.

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{x: number, y: number, width: number, height: number}} Box */

const DEEPEST_ZOOM = 100;

class Viewport {
  /**
   * @param {HTMLElement} frame
   * @param {(scale: number, zoom: number) => void} onScale Told the pixels per map unit, and the zoom.
   * @param {(at: Point) => void} onTap
   */
  constructor(frame, onScale, onTap) {
    this.frame = frame;
    this.svg = one(SVGSVGElement, 'svg', frame);
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    this.whole = { x, y, width, height };
    this.middle = { x: x + width / 2, y: y + height / 2 };
    this.zoom = 1;
    this.scale = 0;
    this.onScale = onScale;
    this.followPointers(onTap);
    this.followWheel();
    this.followKeys();
    new ResizeObserver(() => this.draw()).observe(frame);
  }

  /** The scale at which a box just fits. @param {Box} box */
  fitting(box) {
    return Math.min(this.frame.clientWidth / box.width, this.frame.clientHeight / box.height) || 1;
  }

  draw() {
    const { x, y, width, height } = this.whole;
    this.middle = { x: clamp(this.middle.x, x, x + width), y: clamp(this.middle.y, y, y + height) };
    const scale = this.fitting(this.whole) * this.zoom;
    const [across, down] = [width / this.zoom, height / this.zoom];
    this.svg.setAttribute('viewBox', `${this.middle.x - across / 2} ${this.middle.y - down / 2} ${across} ${down}`);
    this.frame.classList.toggle('zoomed', this.zoom > 1);
    if (scale !== this.scale) this.onScale((this.scale = scale), this.zoom);
  }

  /** @param {Box} box */
  show(box) {
    this.zoom = clamp(this.fitting(box) / this.fitting(this.whole), 1, DEEPEST_ZOOM);
    const { x, y, width, height } = this.zoom > 1 ? box : this.whole;
    this.middle = { x: x + width / 2, y: y + height / 2 };
    this.draw();
  }

  /** @param {number} factor @param {Point} fixed The point of the map that stays put. */
  zoomBy(factor, fixed = this.middle) {
    const zoom = clamp(this.zoom * factor, 1, DEEPEST_ZOOM);
    if (zoom === 1 && factor < 1) return this.show(this.whole);
    const shrink = this.zoom / zoom;
    this.middle = { x: fixed.x + (this.middle.x - fixed.x) * shrink, y: fixed.y + (this.middle.y - fixed.y) * shrink };
    this.zoom = zoom;
    this.draw();
  }

  /** Moves the map by some pixels. @param {number} right @param {number} down */
  panBy(right, down) {
    this.middle = { x: this.middle.x - right / this.scale, y: this.middle.y - down / this.scale };
    this.draw();
  }

  /** @param {(at: Point) => void} onTap */
  followPointers(onTap) {
    /** @type {Map<number, PointerEvent>} */
    const pressed = new Map();
    let travelled = 0;
    this.frame.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      travelled = pressed.size === 0 ? 0 : Infinity;
      pressed.set(event.pointerId, event);
      this.frame.setPointerCapture(event.pointerId);
    });
    this.frame.addEventListener('pointermove', (event) => {
      const last = pressed.get(event.pointerId);
      if (!last) return;
      pressed.set(event.pointerId, event);
      travelled += apart(event, last);
      const other = [...pressed.values()].find((pointer) => pointer !== event);
      if (other) this.zoomBy(apart(event, other) / Math.max(apart(last, other), 1), pointIn(this.svg, other));
      else if (travelled > 5) this.panBy(event.x - last.x, event.y - last.y);
    });
    this.frame.addEventListener('pointerup', (event) => {
      if (pressed.delete(event.pointerId) && travelled <= 5) onTap(pointIn(this.svg, event));
    });
    this.frame.addEventListener('pointercancel', (event) => pressed.delete(event.pointerId));
  }

  // The wheel is left to the page while it scrolls past, or if the map cannot shrink.
  followWheel() {
    let lastScroll = -Infinity;
    addEventListener('scroll', (event) => (lastScroll = event.timeStamp));
    this.frame.addEventListener('wheel', (event) => {
      if (!event.ctrlKey && (event.timeStamp - lastScroll < 300 || (this.zoom === 1 && event.deltaY >= 0))) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      this.zoomBy(Math.exp(-clamp(pixels * (event.ctrlKey ? 4 : 1), -150, 150) / 400), pointIn(this.svg, event));
    }, { passive: false });
  }

  followKeys() {
    const controls = this.frame.parentElement ?? document;
    const zoomIn = () => this.zoomBy(1.5);
    const zoomOut = () => this.zoomBy(1 / 1.5);
    const fit = () => this.show(this.whole);
    one(HTMLElement, '.zoom-in', controls).addEventListener('click', zoomIn);
    one(HTMLElement, '.zoom-out', controls).addEventListener('click', zoomOut);
    one(HTMLElement, '.zoom-fit', controls).addEventListener('click', fit);
    onKeys(this.frame, { '+': zoomIn, '=': zoomIn, '-': zoomOut, 0: fit, ...arrowKeys((right, down) => this.panBy(-60 * right, -60 * down)) });
  }
}

/** @param {number} value @param {number} low @param {number} high */
function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

/** @param {Point} a @param {Point} b */
function apart(a, b) {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/**
 * Gives the pointer's place in a drawing's own coordinates.
 * @param {SVGSVGElement} drawing @param {MouseEvent} event
 * @returns {Point}
 */
function pointIn(drawing, event) {
  return new DOMPoint(event.x, event.y).matrixTransform(drawing.getScreenCTM()?.inverse());
}

/** @param {HTMLElement} element @param {Record<string, (() => void) | undefined>} actions By key. */
function onKeys(element, actions) {
  element.addEventListener('keydown', (event) => {
    const action = actions[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  });
}

/** @param {(right: number, down: number) => void} move */
function arrowKeys(move) {
  return { ArrowLeft: () => move(-1, 0), ArrowRight: () => move(1, 0), ArrowUp: () => move(0, -1), ArrowDown: () => move(0, 1) };
}
