// The checker's answers, as explorer.go, failures.go and services.go pack them, and how to look one up.

/**
 * @typedef {{id: string, from: number, to: number, working: number, spare: number, protected: number}} Span
 *
 * @typedef {object} Outcome Its down and paths have an entry for each failed span.
 * @property {number[]} [failed] The spans of a duct or a site.
 * @property {number[][]} down Units of each class.
 * @property {[grade: number, units: number, route: number][][]} paths
 * @property {[span: number, units: number][]} [seized]
 * @property {number[]} [severed]
 * @property {boolean} [unproven]
 * @property {Losses} [losses]
 * @property {[service: number, units: number, route: number][]} [moves]
 *
 * @typedef {{through: number, ending: number, services: [service: number, down: number, ending: number][], more?: number}} Losses
 *
 * @typedef {object} Service
 * @property {string} name
 * @property {number} units
 * @property {number} grade
 * @property {number} from
 * @property {number} to
 * @property {[units: number, route: number][]} [working] Missing if the page does not hold its routes.
 * @property {{text: string, tone?: string}[]} [facts]
 *
 * @typedef {object} Mechanism
 * @property {string} id
 * @property {string} name
 * @property {string} description
 * @property {Record<string, Outcome | undefined>} outcomes
 * @property {number[][] | null} pairs
 * @property {Record<number, string | undefined>} beside
 *
 * @typedef {{name: string, summary: string, spans: number[], straddlers: number[], protects: [span: number, units: number][]}} Cycle
 * @typedef {{extent: number, total: number, rerouted: number, stranded: number, risks?: [span: number, down: number, of: number][]}} RiskField
 *
 * @typedef {object} Data
 * @property {string} file
 * @property {string[]} nodes
 * @property {Span[]} spans
 * @property {{id: string, spans: number[]}[]} [riskGroups]
 * @property {Record<number, string>} classes Those that are present.
 * @property {boolean} byClass
 * @property {boolean} byDemand
 * @property {number} unitSize
 * @property {string} unitName
 * @property {Service[]} services
 * @property {Mechanism[]} mechanisms
 * @property {[length: number, ...spans: number[]][]} routes
 * @property {Cycle[]} [cycles]
 * @property {{name: string, description: string, fields: RiskField[]}[]} [risks]
 */

/** @returns {Promise<Data>} */
function unpack() {
  const text = atob(one(HTMLElement, '#data').textContent ?? '');
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).json();
}

/**
 * Gives what the page holds on a failure. Of a large network's pairs that may be
 * only the protected units down, or nothing.
 * @param {Mechanism} mechanism
 * @param {number[]} failed
 * @returns {{outcome?: Outcome, down?: number}}
 */
function lookUp(mechanism, failed) {
  const outcome = mechanism.outcomes[failed.join()];
  if (outcome || failed.length !== 2 || !mechanism.pairs) return { outcome };
  const row = mechanism.pairs[failed[0]];
  for (let at = 0, second = 0; at < row.length; at += 2) {
    second += row[at];
    if (second === failed[1]) return { down: row[at + 1] };
  }
  // The checker found the two independent, so neither changes how the other is restored, and at most one loses units.
  const alone = failed.flatMap((span) => mechanism.outcomes[mechanism.beside[span] ?? span] ?? []);
  const losses = failed.map((span) => mechanism.outcomes[span]?.losses).find(Boolean);
  return { outcome: { down: alone.map((o) => o.down[0]), paths: alone.map((o) => o.paths[0]), severed: alone.flatMap((o) => o.severed ?? []), losses } };
}

/**
 * The units down that R2 counts: where classes matter, those of gold and platinum, which are the first two.
 * @param {Data} data @param {Outcome} outcome
 */
function protectedDown(data, outcome) {
  return sum(outcome.down.flatMap((units) => (data.byClass ? units.slice(0, 2) : units)));
}

/**
 * The units that a failed span hits. End to end, a unit counts at the first failed span that it crosses.
 * @param {Outcome} outcome @param {number} x The span's place in the order.
 */
function unitsHit(outcome, x) {
  return sum(outcome.down[x]) + sum(outcome.paths[x].map(([, units]) => units));
}

/** @param {number[]} numbers */
function sum(numbers) {
  return numbers.reduce((total, n) => total + n, 0);
}

/** The number that traffic writes. @param {Data} data @param {number} units */
function amount(data, units) {
  return number(data.unitSize * units);
}

/** Units in the network's own measure, such as "400 Gbit/s". @param {Data} data @param {number} units */
function traffic(data, units) {
  return data.unitName ? `${amount(data, units)} ${data.unitName}` : count(units, 'unit');
}

/** @param {Data} data */
function unitHeading(data) {
  return data.unitName || 'Units';
}

/** @param {Data} data @param {number} route */
function spansOf(data, route) {
  return data.routes[route].slice(1);
}

/** @param {Data} data @param {number} k */
function spanName(data, k) {
  const { id, from, to } = data.spans[k];
  const [a, b] = [data.nodes[from], data.nodes[to]];
  return a.length > 1 && id.includes(a) && id.includes(b) ? id : `${id} (${a}–${b})`;
}
