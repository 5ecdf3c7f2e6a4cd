// Builds the elements of the page. Strings always become text, never markup.

/** @typedef {Record<string, string | number>} Attributes */

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 * @returns {E}
 */
function fill(element, attributes, ...children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, ...children);
}

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, ...children);
}

/**
 * Finds every match of a selector that is of a type.
 * @template {Element} E
 * @param {new () => E} type
 * @param {string} selector
 * @param {ParentNode} within
 * @returns {E[]}
 */
function all(type, selector, within = document) {
  return [...within.querySelectorAll(selector)].flatMap((element) => (element instanceof type ? [element] : []));
}

/**
 * Finds an element that the template always writes.
 * @template {Element} E
 * @param {new () => E} type
 * @param {string} selector
 * @param {ParentNode} within
 * @returns {E}
 */
function one(type, selector, within = document) {
  const element = within.querySelector(selector);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${selector}`);
}

/** @param {string} style @param {string} text @param {() => void} action */
function button(style, text, action) {
  const element = html('button', { type: 'button', class: style }, text);
  element.addEventListener('click', action);
  return element;
}

/** @param {string} text */
function note(text) {
  return html('p', { class: 'note' }, text);
}

// Halves round to even, as they do in the tables.
const number = new Intl.NumberFormat('en', { maximumFractionDigits: 2, roundingMode: 'halfEven' }).format;
const twoDecimals = new Intl.NumberFormat('en', { minimumFractionDigits: 2, maximumFractionDigits: 2, roundingMode: 'halfEven' }).format;

/** @param {number} n @param {string} noun */
function count(n, noun) {
  return `${number(n)} ${noun}${n === 1 ? '' : 's'}`;
}

/**
 * Never rounds up to 100% or down to 0%, since those are promises.
 * @param {number} part @param {number} whole
 */
function percent(part, whole) {
  if (part === whole) return '100%';
  return part === 0 ? '0%' : `${twoDecimals(Math.min(Math.max((100 * part) / whole, 0.01), 99.99))}%`;
}
