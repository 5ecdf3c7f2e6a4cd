// Sorting, searching and folding of tables.

const FOLDED_ROWS = 12;

/** On a phone, a table with more columns is shown as cards, and a longer text has a line of its card to itself. */
const NARROW_COLUMNS = 3;
const SHORT_TEXT = 24;

class SortableTable {
  /** @param {HTMLElement} frame */
  constructor(frame) {
    this.body = one(HTMLTableSectionElement, 'tbody', frame);
    this.rows = [...this.body.rows];
    this.headers = all(HTMLTableCellElement, 'th', frame);
    this.headers.forEach((header, column) => header.replaceChildren(button('', header.textContent ?? '', () => this.sort(column))));
    if (this.headers.length > NARROW_COLUMNS) this.label(frame);
    this.long = this.rows.length > FOLDED_ROWS + 4;
    this.folded = this.long;
    this.search = html('input', { type: 'search', placeholder: 'Search', 'aria-label': 'Search the table' });
    this.search.addEventListener('input', () => this.draw());
    this.status = note('');
    this.toggle = button('button', '', () => {
      this.folded = !this.folded;
      this.draw();
      if (this.folded) this.toggle.scrollIntoView({ block: 'nearest' });
    });
    if (this.long) frame.append(html('div', { class: 'table-tools' }, this.toggle, this.status, this.search));
    if (frame.classList.contains('print-whole')) {
      addEventListener('beforeprint', () => this.draw(false));
      addEventListener('afterprint', () => this.draw());
    }
    this.draw();
  }

  /** Gives each cell its column's heading, which a card shows. @param {HTMLElement} frame */
  label(frame) {
    frame.classList.add('stacked');
    const headings = this.headers.map((header) => header.textContent ?? '');
    for (const cell of all(HTMLTableCellElement, 'td:not(:first-child)', frame)) {
      cell.dataset.label = headings[cell.cellIndex];
      cell.classList.toggle('long', (cell.textContent ?? '').length > SHORT_TEXT);
    }
  }

  /** Numbers start with the largest, and names with the first. @param {number} column */
  sort(column) {
    const header = this.headers[column];
    const numeric = header.classList.contains('n');
    const before = header.getAttribute('aria-sort');
    const descending = before ? before === 'ascending' : numeric;
    for (const other of this.headers) other.removeAttribute('aria-sort');
    header.setAttribute('aria-sort', descending ? 'descending' : 'ascending');

    const collator = new Intl.Collator('en', { numeric: true });
    const keyed = this.rows.map((row) => {
      const text = row.cells[column].textContent ?? '';
      return { row, text, value: parseFloat(text.replace(/[,<>≤≥]/g, '')) };
    });
    keyed.sort((a, b) => {
      const blanksLast = Number(Number.isNaN(a.value)) - Number(Number.isNaN(b.value));
      const order = numeric ? a.value - b.value || 0 : collator.compare(a.text, b.text);
      return (numeric && blanksLast) || (descending ? -order : order);
    });
    this.rows = keyed.map(({ row }) => row);
    this.draw();
  }

  /** @param {boolean} folded */
  draw(folded = this.folded) {
    const words = this.search.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matching = words.length === 0 ? this.rows : this.rows.filter((row) => {
      const text = [...row.cells].map((cell) => cell.textContent).join(' ').toLowerCase();
      return words.every((word) => text.includes(word));
    });
    const shown = folded ? matching.slice(0, FOLDED_ROWS) : matching;
    this.body.replaceChildren(...shown);
    this.status.textContent = `${number(shown.length)} of ${count(this.rows.length, 'row')}`;
    this.toggle.textContent = folded ? 'Show all' : 'Show fewer';
    this.toggle.hidden = matching.length <= FOLDED_ROWS;
  }
}

for (const frame of all(HTMLElement, '.table')) new SortableTable(frame);
