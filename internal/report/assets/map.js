// The explorer's map: finding spans and sites on it, and marking them.

/**
 * @typedef {{span: number, style: string, width: number}} Line A stroke over a span. Its style is a CSS class.
 * @typedef {{span: number, text: string, style?: string}} Tag A label at a span's middle.
 * @typedef {{node: number, style: string}} Spot A site that is picked out.
 */

/** A tag without a style is shown only on a span this many pixels longer than it. */
const ROOM_FOR_TAG = 26;

/** A click this many pixels outside a node's mark still hits it, and this many from a span. */
const NODE_SLACK = 4;
const SPAN_SLACK = 14;

class NetworkMap {
  /** @param {Data} data @param {(span: number) => void} onPick @param {(node: number) => void} onPickSite */
  constructor(data, onPick, onPickSite) {
    this.data = data;
    this.stage = new Stage(one(HTMLElement, '#explorer .stage'), (at) => {
      const [node, span] = [this.nodeAt(at), this.spanAt(at)];
      if (node >= 0) onPickSite(node);
      else if (span >= 0) onPick(span);
    });
    this.frame = this.stage.frame;
    this.viewport = this.stage.viewport;
    this.widest = this.stage.widest;
    this.paths = all(SVGPathElement, '.spans > g > path:first-of-type', this.frame).map((path) => path.getAttribute('d') ?? '');
    this.shapes = this.paths.map(readShape);
    this.nodes = all(SVGGElement, '.nodes > g', this.frame);
    this.places = this.nodes.map(placeOf);
    this.layers = { marks: svg('g'), hover: svg('g'), traced: svg('g') };
    one(SVGGElement, '.overlay', this.frame).append(...Object.values(this.layers));
    this.tags = one(SVGGElement, '.tags', this.frame);
    this.tip = svg('g', { class: 'tags' });
    this.tags.after(this.tip);
    this.frame.addEventListener('pointermove', (event) => {
      const at = pointIn(this.viewport.svg, event);
      const onSite = !event.buttons && this.nodeAt(at) >= 0;
      this.hover(event.buttons || onSite ? -1 : this.spanAt(at));
      if (onSite) this.frame.classList.add('on-span');
    });
    this.frame.addEventListener('pointerleave', () => this.hover(-1));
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
    let [nearest, least] = [-1, SPAN_SLACK / this.viewport.scale];
    this.shapes.forEach((shape, span) => {
      const distance = distanceTo(shape, at);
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
    const { id, working, spare } = this.data.spans[span];
    const tip = this.drawTag({ span, style: 'tip', text: `${id}: ${traffic(this.data, working)} working, ${amount(this.data, spare)} spare` }, []);
    this.tip.append(tip);
    tip.setAttribute('transform', `${tip.getAttribute('transform')} translate(0 ${-24 / this.viewport.scale})`);
  }

  /** Picks one route out from the rest. @param {number[]} spans @param {number[]} failed */
  trace(spans, failed = []) {
    const width = 0.45 * this.widest + 1.5;
    this.draw(this.layers.traced, [...spans.map((span) => ({ span, style: 'traced', width })), ...failed.map((span) => ({ span, style: 'severed', width }))]);
    this.layers.marks.setAttribute('opacity', spans.length + failed.length > 0 ? '.35' : '1');
  }

  /** @param {SVGGElement} layer @param {Line[]} lines */
  draw(layer, lines) {
    layer.replaceChildren(...lines.map(({ span, style, width }) => this.stage.embolden(svg('path', { d: this.paths[span], class: style, 'stroke-width': width }))));
  }

  /** Replaces all marks. @param {Line[]} lines @param {Tag[]} tags @param {Spot[]} spots */
  mark(lines, tags, spots) {
    for (const mark of all(SVGGElement, '.nodes > [class]', this.frame)) mark.removeAttribute('class');
    for (const { node, style } of spots) this.nodes[node].setAttribute('class', style);
    this.stage.element.classList.toggle('dimmed', lines.length > 0);
    this.trace([]);
    this.draw(this.layers.marks, lines);
    /** @type {Point[]} */
    const taken = [];
    this.tags.replaceChildren(...tags.map((tag) => this.drawTag(tag, taken)));
  }

  /** Slides a tag along its span, away from those before it. @param {Tag} tag @param {Point[]} taken */
  drawTag({ span, text, style }, taken) {
    const shape = this.shapes[span];
    const places = [0.5, 0.38, 0.62, 0.27, 0.73].map((share) => along(shape, share));
    const at = places.find((place) => taken.every((other) => apart(place, other) * this.viewport.scale > 30)) ?? places[0];
    taken.push(at);
    const width = 11 + (text.length > 12 ? 6 : 6.8) * text.length;
    const pill = svg('g', {}, svg('rect', { x: -width / 2, y: -9, width, height: 18, rx: 9 }), svg('text', { y: 4 }, text));
    const tag = svg('g', { class: `tag ${style ?? ''}`, transform: `translate(${at.x} ${at.y})` }, pill);
    if (!style) tag.dataset.zoom = String((ROOM_FOR_TAG + width) / lengthOf(shape));
    this.stage.showIfRoom(tag);
    return tag;
  }

  /** Brings some spans into view, with room around them. @param {number[]} spans */
  reveal(spans) {
    if (spans.length === 0) return;
    const { x, y, width, height } = boundsOf(spans.map((span) => this.shapes[span]));
    // A small network is always seen whole.
    const room = Math.max(0.12 * Math.max(width, height), this.shapes.length < 100 ? this.viewport.whole.width : 25);
    this.viewport.show({ x: x - room, y: y - room, width: width + 2 * room, height: height + 2 * room });
  }
}

/** @param {SVGGElement} mark @returns {Point} */
function placeOf(mark) {
  const { e, f } = mark.transform.baseVal[0].matrix;
  return { x: e, y: f };
}

/** A sample of a line's style, for a legend. @param {string} style */
function swatch(style) {
  return svg('svg', { class: 'swatch', 'aria-hidden': 'true' }, svg('path', { d: 'M2 5H24', class: style, 'stroke-width': 4 }));
}
