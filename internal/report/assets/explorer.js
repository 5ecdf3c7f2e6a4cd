// The explorer: what the reader has chosen, and the controls that change it.

const VIEWS = { cut: viewOfCuts, site: viewOfSite, maintenance: viewOfRisks, cycle: viewOfCycle };

class Explorer {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.map = new NetworkMap(data, (span) => this.pick(span), (node) => this.pickSite(node));
    /** @type {keyof typeof VIEWS} */
    this.view = 'cut';
    /** The positions of the spans, the site or the cycle on view. @type {number[]} */
    this.chosen = [];

    const spans = data.spans.map((_, k) => spanName(data, k));
    const groups = data.riskGroups ?? [];
    const both = () => this.choose([this.first, this.second].flatMap(position));
    this.first = this.list('#first', spans, both);
    this.second = this.list('#second', spans, both);
    this.group = this.list('#group', groups.map((group) => group.id), (list) => this.choose(position(list).flatMap((x) => groups[x].spans)));
    this.site = this.list('#site', data.nodes, (list) => this.choose(position(list)));
    this.maintained = this.list('#maintained', spans, (list) => this.choose(position(list)));
    this.cycle = this.list('#cycle', (data.cycles ?? []).map((c) => `${c.name}: ${c.summary}`), (list) => this.choose(position(list)));
    this.work = one(HTMLSelectElement, '#work');
    this.mechanisms = one(HTMLSelectElement, '#mechanism');
    for (const list of [this.work, this.mechanisms]) list.addEventListener('change', () => this.draw());

    for (const tab of all(HTMLElement, '[data-view]')) tab.addEventListener('click', () => this.open(tab.dataset.view ?? '', []));
    for (const frame of all(HTMLElement, '.heat')) followHeatMap(this, frame);
    onKeys(one(HTMLElement, '#explorer'), { Escape: () => this.choose([]) });
    document.addEventListener('click', (event) => {
      const link = event.target instanceof Element && event.target.closest('[data-show]');
      if (link instanceof HTMLElement) this.follow(link.dataset.show ?? '');
    });
    this.draw();
    one(HTMLElement, '#explorer').removeAttribute('aria-busy');
  }

  get mechanism() {
    return this.data.mechanisms[this.mechanisms.selectedIndex];
  }

  /**
   * Fills a drop-down list, which starts with "none".
   * @param {string} selector @param {string[]} names @param {(list: HTMLSelectElement) => void} onChange
   * @returns {HTMLSelectElement}
   */
  list(selector, names, onChange) {
    const list = one(HTMLSelectElement, selector);
    list.append(...['none', ...names].map((name) => new Option(name)));
    list.addEventListener('change', () => onChange(list));
    return list;
  }

  /** Acts on a click on the map, which stays where it is. @param {number} span */
  pick(span) {
    if (this.view === 'site') [this.view, this.chosen] = ['cut', []];
    if (this.view === 'cycle') this.chosen = nextCycle(this.data, this.chosen, span);
    else if (this.chosen.includes(span)) this.chosen = this.chosen.length > 2 ? [] : this.chosen.filter((k) => k !== span);
    else this.chosen = this.view === 'cut' && this.chosen.length === 1 ? [this.chosen[0], span] : [span];
    this.draw();
  }

  /** @param {number} node */
  pickSite(node) {
    [this.view, this.chosen] = ['site', this.view === 'site' && this.chosen[0] === node ? [] : [node]];
    this.draw();
  }

  /** Shows a choice made away from the map, and brings it into view. @param {number[]} chosen */
  choose(chosen) {
    this.chosen = [...new Set(chosen)];
    this.map.reveal(this.draw().map((line) => line.span));
  }

  /** @param {string} view @param {number[]} chosen */
  open(view, chosen) {
    this.view = /** @type {keyof typeof VIEWS} */ (view);
    this.choose(chosen);
  }

  /** Goes to the map from elsewhere in the page. @param {string} selection As table.go writes it. */
  follow(selection) {
    const [view, ...positions] = selection.split(',');
    if (view === 'maintenance') this.work.selectedIndex = 0;
    this.open(view, positions.map(Number));
    one(HTMLElement, '#explorer').scrollIntoView({ block: 'nearest' });
    this.map.frame.focus({ preventScroll: true });
  }

  /** Makes the page agree with the choice, and returns the lines on the map. */
  draw() {
    this.setControls();
    const { headline, details = [], lines = [], tags = [], key = [], site = -1 } = VIEWS[this.view](this, this.chosen);
    one(HTMLElement, '#headline').replaceChildren(...headline);
    one(HTMLElement, '#details').replaceChildren(...details);
    one(HTMLElement, '#key').replaceChildren(...key.map(([style, text]) => html('span', {}, style && swatch(style), text)));
    this.map.mark(lines, tags, site);
    return lines;
  }

  setControls() {
    for (const tab of all(HTMLElement, '[data-view]')) tab.setAttribute('aria-pressed', String(tab.dataset.view === this.view));
    for (const controls of all(HTMLElement, '[data-for]')) controls.hidden = controls.dataset.for !== this.view;
    for (const block of all(HTMLElement, '[data-mechanism]')) block.hidden = block.dataset.mechanism !== this.mechanism.id;
    const [first = -1, second = -1] = this.view === 'cycle' || this.view === 'site' ? [] : this.chosen;
    for (const list of [this.cycle, this.site]) list.selectedIndex = (this.chosen[0] ?? -1) + 1;
    for (const list of [this.first, this.maintained]) list.selectedIndex = first + 1;
    this.second.selectedIndex = second + 1;
    this.second.disabled = first < 0;
    // Arrow keys then pass over the first cut, rather than stop at it.
    for (const option of all(HTMLOptionElement, '[disabled]', this.second)) option.disabled = false;
    this.second.options[first + 1].disabled = first >= 0;
    this.group.selectedIndex = (this.data.riskGroups ?? []).findIndex((group) => group.spans.join() === this.chosen.join()) + 1;
  }

  /** The panel's heading, with a way back. @param {string} text @param {string} style */
  result(text, style) {
    const clear = button('link', 'Clear', () => {
      this.choose([]);
      this.map.frame.focus({ preventScroll: true });
    });
    return html('div', { class: 'result' }, html('h3', { class: style }, text), clear);
  }

  /**
   * A row of the panel that traces spans on the map while it is pointed at or in focus.
   * @param {(Node | string)[][]} cells @param {number[]} spans
   */
  row(cells, spans) {
    const row = html('tr', { tabindex: 0 }, ...cells.map((content, c) => html('td', c === 1 ? {} : { class: 'n' }, ...content)));
    for (const type of ['pointerenter', 'focus']) row.addEventListener(type, () => this.map.trace(spans));
    for (const type of ['pointerleave', 'blur']) row.addEventListener(type, () => this.map.trace([]));
    return row;
  }
}

/** @param {string[]} header @param {HTMLTableRowElement[]} rows */
function panelTable(header, rows) {
  const cells = header.map((text, c) => html('th', c === 1 ? {} : { class: 'n' }, text));
  return html('table', {}, html('thead', {}, html('tr', {}, ...cells)), html('tbody', {}, ...rows));
}

/** The position chosen in a list, or nothing for "none". @param {HTMLSelectElement} list */
function position(list) {
  return list.selectedIndex > 0 ? [list.selectedIndex - 1] : [];
}

unpack().then((data) => new Explorer(data), () => {
  one(HTMLElement, '#details').append(note('The failures cannot be read: this file is damaged, or the browser is older than 2023.'));
});
