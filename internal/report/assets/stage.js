// A map that map.go drew, with its legend and scale, as the reader pans and zooms.

/** The most pixels that the scale bar takes. */
const LONGEST_SCALE = 130;

class Stage {
  /** @param {HTMLElement} element @param {(at: Point) => void} onTap */
  constructor(element, onTap = () => {}) {
    this.element = element;
    this.frame = one(HTMLElement, '.map', element);
    this.widest = Number(element.dataset.widest);
    this.km = Number(element.dataset.km);
    this.boldness = 1;
    this.bar = html('div', { class: 'scale-bar' });
    this.frame.querySelector('.scale')?.remove();
    if (this.km > 0) this.frame.after(this.bar);
    for (const box of all(HTMLInputElement, '[data-layer]', element)) {
      box.addEventListener('change', () => {
        for (const layer of all(SVGGElement, `.layer.${box.dataset.layer}`, element)) layer.classList.toggle('off', !box.checked);
      });
    }
    this.viewport = new Viewport(this.frame, (scale, zoom) => this.rescale(scale, zoom), onTap);
    this.viewport.draw();
  }

  /** Lines and text grow far less than the map does. @param {number} scale @param {number} zoom */
  rescale(scale, zoom) {
    this.boldness = Math.min(Math.max(scale / Math.sqrt(zoom), 0.55), Math.max(1.15, 10 / this.widest));
    const textSize = clamp(0.45 + 0.7 * scale, 0.8, 1);
    this.frame.style.setProperty('--pixel', String(textSize / scale));
    this.frame.style.setProperty('--node', String(this.boldness / scale));
    for (const path of all(SVGPathElement, '.spans path, .layer path, .overlay path', this.frame)) this.embolden(path);
    this.textScale = scale / textSize;
    for (const label of all(SVGGElement, '[data-zoom]', this.frame)) this.showIfRoom(label);
    if (this.km > 0) this.drawScale(this.km / scale);
  }

  /** @param {SVGPathElement} path */
  embolden(path) {
    path.style.strokeWidth = `${Number(path.getAttribute('stroke-width')) * this.boldness}px`;
    return path;
  }

  /** @param {SVGGElement} label */
  showIfRoom(label) {
    label.setAttribute('display', Number(label.dataset.zoom ?? 0) > (this.textScale ?? 1) ? 'none' : 'inline');
  }

  /** @param {number} kmPerPixel */
  drawScale(kmPerPixel) {
    const most = kmPerPixel * Math.min(LONGEST_SCALE, this.frame.clientWidth / 4 || LONGEST_SCALE);
    const power = 10 ** Math.floor(Math.log10(most));
    const km = power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
    this.bar.style.width = `${km / kmPerPixel}px`;
    this.bar.textContent = km < 1 ? `${number(1000 * km)} m` : `${number(km)} km`;
  }
}

for (const element of all(HTMLElement, '.block .stage')) new Stage(element);
