// The map that map.go drew: finding spans on it, and marking them.

/**
 * @typedef {{span: number, style: string, width: number}} Line A stroke over a span. Its style is a CSS class.
 * @typedef {{span: number, text: string, style?: string}} Tag A label at a span's middle.
 * @typedef {[start: Point, control: Point, end: Point]} Curve
 */

/** A tag without a style is shown only on a span this many pixels long. */
const ROOM_FOR_TAG = 44;

/** A click this many pixels outside a node's mark still hits it. */
const NODE_SLACK = 2;

class NetworkMap {
  /** @param {Data} data @param {(span: number) => void} onPick @param {(node: number) => void} onPickSite */
  constructor(data, onPick, onPickSite) {
    this.frame = one(HTMLElement, '#map');
    this.shapes = all(SVGPathElement, '.spans > g > path:first-of-type', this.frame).map((path) => path.getAttribute('d') ?? '');
    this.curves = this.shapes.map(readCurve);
    this.nodes = all(SVGGElement, '.nodes > g', this.frame);
    this.places = this.nodes.map(placeOf);
    this.labels = all(SVGGElement, '.labels > g', this.frame);
    this.layers = { marks: svg('g'), hover: svg('g'), traced: svg('g') };
    one(SVGGElement, '.overlay', this.frame).append(...Object.values(this.layers));
    this.tags = one(SVGGElement, '.tags', this.frame);
    this.tip = svg('g');
    this.tags.after(fill(this.tip, { class: 'tags' }));
    this.spans = data.spans;
    this.widest = data.widest;
    this.boldness = 1;
    this.viewport = new Viewport(this.frame, (scale, zoom) => this.rescale(scale, zoom), (at) => {
      const [node, span] = [this.nodeAt(at), this.spanAt(at)];
      if (node >= 0) onPickSite(node);
      else if (span >= 0) onPick(span);
    });
    this.frame.addEventListener('pointermove', (event) => {
      const at = pointIn(this.viewport.svg, event);
      const onSite = !event.buttons && this.nodeAt(at) >= 0;
      this.hover(event.buttons || onSite ? -1 : this.spanAt(at));
      if (onSite) this.frame.classList.add('on-span');
    });
    this.frame.addEventListener('pointerleave', () => this.hover(-1));
    this.viewport.draw();
  }

  /** Lines and text grow far less than the map does. @param {number} scale @param {number} zoom */
  rescale(scale, zoom) {
    this.boldness = Math.min(scale / Math.sqrt(zoom), Math.max(1.15, 14 / this.widest));
    this.frame.style.setProperty('--pixel', String(clamp(0.45 + 0.7 * scale, 0.75, 1) / scale));
    this.frame.style.setProperty('--node', String(this.boldness / scale));
    for (const path of all(SVGPathElement, '.spans path, .overlay path', this.frame)) this.embolden(path);
    for (const label of [...this.labels, ...all(SVGGElement, '[data-zoom]', this.tags)]) showFrom(label, scale);
  }

  /** @param {SVGPathElement} path */
  embolden(path) {
    path.style.strokeWidth = `${Number(path.getAttribute('stroke-width')) * this.boldness}px`;
    return path;
  }

  /** Finds the node whose mark is under a point, or -1. @param {Point} at */
  nodeAt(at) {
    const distances = this.places.map((place) => apart(place, at) * this.viewport.scale);
    const least = Math.min(...distances);
    const node = distances.indexOf(least);
    return node >= 0 && least <= this.nodes[node].getBoundingClientRect().width / 2 + NODE_SLACK ? node : -1;
  }

  /** Finds the span nearest to a point, or -1 if none is within reach. @param {Point} at */
  spanAt(at) {
    let [nearest, least] = [-1, 14 / this.viewport.scale];
    this.curves.forEach((curve, span) => {
      const distance = distanceTo(curve, at);
      if (distance < least) [nearest, least] = [span, distance];
    });
    return nearest;
  }

  /** @param {number} span */
  hover(span) {
    this.frame.classList.toggle('on-span', span >= 0);
    this.draw(this.layers.hover, span < 0 ? [] : [{ span, style: 'hover', width: this.widest + 4 }]);
    this.tip.replaceChildren();
    if (span < 0) return;
    const { id, working, spare } = this.spans[span];
    const tip = this.drawTag({ span, style: 'tip', text: `${id}: ${number(working)} working, ${number(spare)} spare` }, []);
    this.tip.append(tip);
    tip.setAttribute('transform', `${tip.getAttribute('transform')} translate(0 ${-24 / this.viewport.scale})`);
  }

  /** Picks one route out from the rest. @param {number[]} spans */
  trace(spans) {
    this.draw(this.layers.traced, spans.map((span) => ({ span, style: 'traced', width: 0.45 * this.widest + 1.5 })));
    this.layers.marks.setAttribute('opacity', spans.length > 0 ? '.35' : '1');
  }

  /** @param {SVGGElement} layer @param {Line[]} lines */
  draw(layer, lines) {
    layer.replaceChildren(...lines.map(({ span, style, width }) => this.embolden(svg('path', { d: this.shapes[span], class: style, 'stroke-width': width }))));
  }

  /** Replaces all marks. @param {Line[]} lines @param {Tag[]} tags @param {number} site The node that is lost, or -1. */
  mark(lines, tags, site) {
    this.nodes.forEach((mark, node) => mark.classList.toggle('lost', node === site));
    this.frame.classList.toggle('dimmed', lines.length > 0);
    this.trace([]);
    this.draw(this.layers.marks, lines);
    /** @type {Point[]} */
    const taken = [];
    this.tags.replaceChildren(...tags.map((tag) => this.drawTag(tag, taken)));
  }

  /** Slides a tag along its span, away from those before it. @param {Tag} tag @param {Point[]} taken */
  drawTag({ span, text, style }, taken) {
    const curve = this.curves[span];
    const places = [0.5, 0.38, 0.62, 0.27, 0.73].map((share) => along(curve, share));
    const at = places.find((place) => taken.every((other) => apart(place, other) * this.viewport.scale > 30)) ?? places[0];
    taken.push(at);
    const width = 11 + (text.length > 12 ? 6 : 6.8) * text.length;
    const shape = svg('g', {}, svg('rect', { x: -width / 2, y: -9, width, height: 18, rx: 9 }), svg('text', { y: 4 }, text));
    const tag = svg('g', { class: `tag ${style ?? ''}`, transform: `translate(${at.x} ${at.y})` }, shape);
    if (!style) tag.dataset.zoom = String(ROOM_FOR_TAG / apart(curve[0], curve[2]));
    showFrom(tag, this.viewport.scale);
    return tag;
  }

  /** Brings some spans into view, with room around them. @param {number[]} spans */
  reveal(spans) {
    const points = spans.flatMap((span) => this.curves[span]);
    if (points.length === 0) return;
    const [xs, ys] = [points.map((p) => p.x), points.map((p) => p.y)];
    const [x, y, right, bottom] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
    // A small network is always seen whole.
    const room = Math.max(0.12 * Math.max(right - x, bottom - y), this.curves.length < 100 ? this.viewport.whole.width : 25);
    this.viewport.show({ x: x - room, y: y - room, width: right - x + 2 * room, height: bottom - y + 2 * room });
  }
}

/** @param {SVGGElement} label @param {number} scale */
function showFrom(label, scale) {
  label.setAttribute('display', Number(label.dataset.zoom ?? 0) > scale ? 'none' : 'inline');
}

/** @param {SVGGElement} mark @returns {Point} */
function placeOf(mark) {
  const { e, f } = mark.transform.baseVal[0].matrix;
  return { x: e, y: f };
}

/** @param {string} shape "M x y Q x y x y" @returns {Curve} */
function readCurve(shape) {
  const n = shape.slice(1).split(/[Q ]/).map(Number);
  return [{ x: n[0], y: n[1] }, { x: n[2], y: n[3] }, { x: n[4], y: n[5] }];
}

/** @param {Curve} curve @param {number} t From 0 to 1. @returns {Point} */
function along([a, b, c], t) {
  const s = 1 - t;
  return { x: s * s * a.x + 2 * s * t * b.x + t * t * c.x, y: s * s * a.y + 2 * s * t * b.y + t * t * c.y };
}

/** Measures to eight straight pieces of the curve. @param {Curve} curve @param {Point} p */
function distanceTo(curve, p) {
  let [least, a] = [Infinity, curve[0]];
  for (let piece = 1; piece <= 8; piece++) {
    const b = along(curve, piece / 8);
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const t = clamp(((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    [least, a] = [Math.min(least, apart(p, { x: a.x + t * dx, y: a.y + t * dy })), b];
  }
  return least;
}

/** A sample of a line's style, for a legend. @param {string} style */
function swatch(style) {
  return svg('svg', { class: 'swatch', 'aria-hidden': 'true' }, svg('path', { d: 'M1 5H24', class: style, 'stroke-width': 4 }));
}
