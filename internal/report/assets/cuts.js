// The view of cut spans: their restoration routes, and what stays down.

/**
 * @typedef {object} View What the explorer shows for a choice.
 * @property {Node[]} headline
 * @property {Node[]} [details]
 * @property {Line[]} [lines]
 * @property {Tag[]} [tags]
 * @property {number} [site] The node to mark as lost.
 * @property {[style: string, text: string][]} [key]
 */

/**
 * @param {Explorer} explorer
 * @param {number[]} failed
 * @returns {View}
 */
function viewOfCuts(explorer, failed) {
  const { data, mechanism } = explorer;
  if (failed.length === 0) return invitationToCut(explorer);
  const { outcome, down } = lookUp(mechanism, failed);
  const assumed = html('p', { class: 'note' }, html('b', {}, `Mechanism: ${mechanism.name}. `), failed.length > 1 ? mechanism.description : '');
  const lines = failed.map((span) => ({ span, style: 'severed', width: 3 }));
  const tags = failed.map((span, x) => ({ span, style: 'cut', text: failed.length > 1 ? `✕ ${x + 1}` : '✕' }));
  const units = sum(failed.map((k) => data.spans[k].protected));
  if (!outcome) {
    const headline = down === undefined ? [explorer.result('Not in this page', '')] : tally(explorer, failed, down, units, data.byClass ? 'platinum and gold unit' : 'unit');
    if (data.byDemand) headline.splice(1); // the units hit are not the sum of the two spans'
    return { headline: [...headline, assumed], details: notHeld(explorer, failed), lines, tags, key: [['severed', 'cut']] };
  }

  /** @type {Node[]} */
  const details = [...demandsDown(data, outcome), ...failed.map((span, x) => describeSpan(explorer, span, outcome, x))];
  if (outcome.seized) details.push(html('p', { id: 'seized' }, `Economy units seized: ${outcome.seized.map(([k, units]) => `${number(units)} on ${data.spans[k].id}`).join(', ')}`));
  if (outcome.unproven) details.push(note('This is the best routing found; it is not proven the best.'));
  if (failed.length === 1) details.push(html('p', { class: 'note invitation' }, 'Click a second span to see both fail.'));
  const headline = tally(explorer, failed, sum(outcome.down.flat()), sum(failed.map((_, x) => unitsHit(outcome, x))), 'unit');
  if (data.byClass) headline.push(html('p', {}, `Platinum and gold: ${number(protectedDown(data, outcome))} of ${count(units, 'unit')} down`));
  const detours = markDetours(data, outcome);
  return {
    headline: [...headline, assumed],
    details,
    lines: [...detours.lines, ...lines],
    tags: [...tags, ...detours.tags],
    key: [['severed', 'cut'], ...failed.map((k, x) => /** @type {[string, string]} */ ([detourStyle(x), `restores ${data.spans[k].id}`])), ['', 'Numbers are the units rerouted over a span.']],
  };
}

/** @param {number} x A failure's place in the order. */
function detourStyle(x) {
  return x % 2 === 0 ? 'first' : 'second';
}

/** @param {Explorer} explorer @returns {View} */
function invitationToCut(explorer) {
  /** @type {Node[]} */
  const headline = [
    html('h3', {}, 'Click a span to cut it'),
    note('The map shows how its working units are restored. Click a second span to see both fail, and what stays down. Click a site to fail it.'),
    note('Drag to pan, and scroll or pinch to zoom.'),
  ];
  const worst = document.querySelector('[data-mechanism]:not([hidden]) [data-show^="cut,"]');
  if (worst instanceof HTMLElement) {
    const selection = worst.dataset.show ?? '';
    headline.push(button('button', 'Show the worst pair', () => explorer.follow(selection)));
  }
  return { headline: [html('div', { class: 'invitation' }, ...headline)] };
}

/** @param {Explorer} explorer @param {number[]} failed @param {number} down @param {number} units @param {string} noun */
function tally(explorer, failed, down, units, noun) {
  const ids = failed.map((k) => explorer.data.spans[k].id).join(', then ');
  return [
    down > 0 ? explorer.result(`${count(down, 'unit')} down`, 'bad') : explorer.result(units > 0 ? 'All restored' : 'Nothing to restore', 'good'),
    html('p', { id: 'tally' }, `Cutting ${ids}: ${number(units - down)} of ${count(units, noun)} restored (${percent(units - down, units)})`),
  ];
}

/** @param {Explorer} explorer @param {number[]} failed */
function notHeld({ data, mechanism }, failed) {
  /** @param {string} word */
  const quoted = (word) => (/^[\w.,/:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  const ids = failed.map((k) => data.spans[k].id);
  const lists = ids.some((id) => id.includes(',')) ? ids : [ids.join()];
  const command = `spanplan restore ${quoted(data.file)} ${lists.map((list) => `--fail ${quoted(list)}`).join(' ')} --mechanism ${mechanism.id}`;
  return [html('p', {}, 'This page does not hold the routes of this pair; the note under the map says why. To see them, run:'), html('code', {}, command)];
}

/** @param {Explorer} explorer @param {number} span @param {Outcome} outcome @param {number} x */
function describeSpan(explorer, span, outcome, x) {
  const { data } = explorer;
  const working = unitsHit(outcome, x);
  const classes = Object.keys(data.classes).length > 1;
  const lost = outcome.down[x].flatMap((units, grade) => (units > 0 ? `${number(units)}${classes ? ` ${data.classes[grade]}` : ''}` : []));
  const summary = html('p', {}, `${number(working - sum(outcome.down[x]))} of ${count(working, 'unit')} restored`);
  if (lost.length > 0) summary.append('; ', html('b', { class: 'bad' }, `${lost.join(', ')} down`), outcome.severed?.includes(span) ? ', since no route joins its ends' : '');

  const rows = outcome.paths[x].map(([grade, units, route]) => {
    const [length, ...spans] = data.routes[route];
    const way = [nodesAlong(data, span, spans).join(' › '), html('small', {}, spans.map((k) => data.spans[k].id).join(' '))];
    return explorer.row([classes ? [number(units), html('small', {}, data.classes[grade])] : [number(units)], way, [number(length)]], spans);
  });
  const section = html('div', { class: 'failed-span' }, html('h4', {}, swatch(detourStyle(x)), spanName(data, span)), summary);
  if (rows.length > 0) section.append(panelTable(['Units', 'Route', 'Length'], rows));
  return section;
}

/**
 * Follows a route from the failed span's first node if it starts there, and else from where it does start.
 * @param {Data} data @param {number} failed @param {number[]} route
 */
function nodesAlong(data, failed, route) {
  for (const start of [data.spans[failed].from, data.spans[route[0]].from, data.spans[route[0]].to]) {
    const nodes = [start];
    for (const { from, to } of route.map((k) => data.spans[k])) {
      const here = nodes[nodes.length - 1];
      if (here !== from && here !== to) break;
      nodes.push(from + to - here);
    }
    if (nodes.length > route.length) return nodes.map((node) => data.nodes[node]);
  }
  return [];
}

/**
 * Draws each failure's routes as wide as the units they carry. Where two share a
 * span the earlier is drawn wider, so that it shows round the later.
 * @param {Data} data @param {Outcome} outcome
 */
function markDetours(data, outcome) {
  /** @type {Map<number, number[]>} */
  const carried = new Map();
  outcome.paths.forEach((paths, x) => {
    for (const [, units, route] of paths) {
      for (const span of data.routes[route].slice(1)) {
        const loads = carried.get(span) ?? outcome.paths.map(() => 0);
        loads[x] += units;
        carried.set(span, loads);
      }
    }
  });
  const most = Math.max(...[...carried.values()].map(sum));
  /** @type {Line[]} */
  const lines = [];
  for (const [span, loads] of carried) {
    loads.forEach((units, x) => {
      if (units > 0) lines.push({ span, style: detourStyle(x), width: 1.5 + (0.55 * data.widest * sum(loads.slice(x))) / most });
    });
  }
  return { lines, tags: [...carried].map(([span, loads]) => ({ span, text: loads.filter(Boolean).map((units) => number(units)).join('+') })) };
}
