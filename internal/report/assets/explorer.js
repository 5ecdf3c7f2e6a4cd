// The explorer: what the reader has chosen, and the controls that change it.

const VIEWS = { cut: viewOfCuts, group: viewOfGroup, site: viewOfSite, service: viewOfService, maintenance: viewOfRisks, cycle: viewOfCycle };

class Explorer {
  /** @param {Data} data */
  constructor(data) {
    this.data = data;
    this.map = new NetworkMap(data, (span) => this.pick(span), (node) => this.pickSite(node));
    /** @type {keyof typeof VIEWS} */
    this.view = 'cut';
    /** The positions of the spans on view, or of the one duct, site, service or cycle. @type {number[]} */
    this.chosen = [];

    const spans = data.spans.map((_, k) => spanName(data, k));
    const both = () => this.choose([this.first, this.second].flatMap(position));
    this.first = this.list('#first', spans, both);
    this.second = this.list('#second', spans, both);
    /** @param {string} selector @param {string[]} names */
    const single = (selector, names) => this.list(selector, names, (list) => this.choose(position(list)));
    /** The lists of the views that show one thing at a time. */
    this.lists = {
      group: single('#group', (data.riskGroups ?? []).map((group) => group.id)),
      site: sorted(single('#site', data.nodes)),
      service: sorted(single('#service', data.services.filter((s) => s.working).map((s) => s.name))),
      cycle: single('#cycle', (data.cycles ?? []).map((c) => `${c.name}: ${c.summary}`)),
      maintenance: single('#maintained', spans),
    };
    this.work = one(HTMLSelectElement, '#work');
    this.mechanisms = one(HTMLSelectElement, '#explorer .choice select');
    this.work.addEventListener('change', () => this.draw());
    document.addEventListener('choice', () => this.draw());

    for (const tab of all(HTMLElement, '[data-view]')) tab.addEventListener('click', () => this.open(tab.dataset.view ?? '', []));
    for (const frame of all(HTMLElement, '.heat')) followHeatMap(this, frame);
    onKeys(one(HTMLElement, '#explorer'), { Escape: () => this.choose([]) });
    document.addEventListener('click', (event) => {
      const source = event.target instanceof Element && event.target.closest('[data-show]');
      if (!(source instanceof HTMLElement)) return;
      event.preventDefault();
      this.follow(source.dataset.show ?? '');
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
    list.append(new Option('none', '-1'), ...names.map((name, i) => new Option(name, String(i))));
    list.addEventListener('change', () => onChange(list));
    return list;
  }

  /** Acts on a click on the map, which stays where it is. @param {number} span */
  pick(span) {
    const inNoGroup = this.view === 'group' && nextGroup(this.data, [], span).length === 0;
    if (this.view === 'site' || this.view === 'service' || inNoGroup) [this.view, this.chosen] = ['cut', []];
    if (this.view === 'cycle') this.chosen = nextCycle(this.data, this.chosen, span);
    else if (this.view === 'group') this.chosen = nextGroup(this.data, this.chosen, span);
    else if (this.chosen.includes(span)) this.chosen = this.chosen.filter((k) => k !== span);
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
    this.map.stage.element.scrollIntoView({ block: 'nearest' });
    this.map.frame.focus({ preventScroll: true });
  }

  /** Makes the page agree with the choice, and returns the lines on the map. */
  draw() {
    this.setControls();
    const { headline, details = [], lines = [], tags = [], key = [], spots = [] } = VIEWS[this.view](this, this.chosen);
    one(HTMLElement, '#headline').replaceChildren(...headline);
    one(HTMLElement, '#details').replaceChildren(...details);
    one(HTMLElement, '#explorer .key').replaceChildren(...key.map(([style, text]) => html('span', {}, style && swatch(style), text)));
    this.map.mark(lines, tags, spots);
    one(HTMLElement, '.findings').scrollTop = 0;
    return lines;
  }

  setControls() {
    for (const tab of all(HTMLElement, '[data-view]')) tab.setAttribute('aria-pressed', String(tab.dataset.view === this.view));
    for (const controls of all(HTMLElement, '[data-for]')) controls.hidden = !controls.dataset.for?.split(' ').includes(this.view);
    for (const [view, list] of Object.entries(this.lists)) list.value = String(view === this.view ? this.chosen[0] ?? -1 : -1);
    const [first = -1, second = -1] = this.view === 'cut' ? this.chosen : [];
    [this.first.value, this.second.value] = [String(first), String(second)];
    this.second.disabled = first < 0;
    // Arrow keys then pass over the first cut, rather than stop at it.
    for (const option of all(HTMLOptionElement, '[disabled]', this.second)) option.disabled = false;
    this.second.options[first + 1].disabled = first >= 0;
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
   * @param {(Node | string)[][]} cells @param {number[]} spans @param {number[]} failed
   */
  row(cells, spans, failed = []) {
    const row = html('tr', { tabindex: 0 }, ...cells.map((content, c) => html('td', c === 1 ? {} : { class: 'n' }, ...content)));
    for (const type of ['pointerenter', 'focus']) row.addEventListener(type, () => this.map.trace(spans, failed));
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
  return list.selectedIndex > 0 ? [Number(list.value)] : [];
}

/** Puts all but a list's "none" in the order of their names. @param {HTMLSelectElement} list */
function sorted(list) {
  const { compare } = new Intl.Collator('en', { numeric: true });
  list.append(...[...list.options].slice(1).sort((a, b) => compare(a.text, b.text)));
  return list;
}

/** Steps through some positions, and starts again after the last. @param {number[]} positions @param {number} now */
function nextOf(positions, now) {
  return [...positions.filter((x) => x > now), ...positions].slice(0, 1);
}

/** @param {string} text @param {string} selection As table.go writes it. */
function link(text, selection) {
  return html('button', { type: 'button', class: 'link', 'data-show': selection }, text);
}

/** What a view shows until something is chosen. @param {string} title @param {(Node | string)[]} parts @returns {View} */
function invitation(title, ...parts) {
  return { headline: [html('div', { class: 'invitation' }, html('h3', {}, title), ...parts.map((part) => (typeof part === 'string' ? note(part) : part)))] };
}

unpack().then((data) => new Explorer(data), () => {
  one(HTMLElement, '#details').append(note('The failures cannot be read: this file is damaged, or the browser is older than 2023.'));
});
