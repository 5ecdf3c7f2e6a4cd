// The views of cut spans and ducts: their restoration routes, and what stays down.

/**
 * @typedef {object} View What the explorer shows for a choice.
 * @property {Node[]} headline
 * @property {Node[]} [details]
 * @property {Line[]} [lines]
 * @property {Tag[]} [tags]
 * @property {Spot[]} [spots]
 * @property {Key} [key]
 *
 * @typedef {[style: string, text: string][]} Key An entry without a style is a remark.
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
  const what = failed.map((k) => data.spans[k].id).join(', then ');
  if (outcome) {
    const view = viewOfOutcome(explorer, what, failed, outcome);
    if (failed.length === 1) view.details?.push(html('p', { class: 'note invitation' }, 'Click a second span to see both fail.'));
    return view;
  }
  const whose = data.byClass ? 'Platinum and gold: ' : '';
  const headline = down === undefined ? explorer.result('Not in this page', '')
    : down > 0 ? explorer.result(`${whose}${traffic(data, down)} not restored`, 'bad') : explorer.result(`${whose}All restored`, 'good');
  return { headline: [headline], details: notHeld(explorer, failed), ...markCuts(explorer, failed), key: [['severed', 'cut']] };
}

/**
 * @param {Explorer} explorer
 * @param {number[]} chosen The risk group, or nothing.
 * @returns {View}
 */
function viewOfGroup(explorer, chosen) {
  const group = explorer.data.riskGroups?.[chosen[0]];
  const outcome = explorer.mechanism.outcomes[`g${chosen[0]}`];
  if (!group || !outcome) return invitation('Pick a shared duct to cut it', 'Or click a span that runs in one. All the spans of a duct, or of any other risk group, are cut together.');
  return viewOfOutcome(explorer, group.id, outcome.failed ?? [], outcome);
}

/**
 * Chooses the next risk group that has a span, if any does.
 * @param {Data} data @param {number[]} chosen @param {number} span
 */
function nextGroup(data, chosen, span) {
  return nextOf((data.riskGroups ?? []).flatMap((group, g) => (group.spans.includes(span) ? g : [])), chosen[0]);
}

/** @param {Explorer} explorer @param {number[]} failed */
function markCuts({ map }, failed) {
  return {
    lines: failed.map((span) => ({ span, style: 'severed', width: 0.22 * map.widest + 1.2 })),
    tags: failed.map((span, x) => ({ span, style: 'cut', text: failed.length > 1 ? `✕ ${x + 1}` : '✕' })),
  };
}

/**
 * @param {Explorer} explorer @param {string} what @param {number[]} failed @param {Outcome} outcome
 * @returns {View}
 */
function viewOfOutcome(explorer, what, failed, outcome) {
  const { data, mechanism } = explorer;
  const hit = sum(failed.map((_, x) => unitsHit(outcome, x)));
  const restored = hit - sum(outcome.down.flat());
  const counted = failed.length > 1 && restored < hit && !data.byDemand ? ', counted span by span' : '';
  const headline = [
    explorer.result(...verdictOn(data, outcome, hit > 0 ? 'All restored' : 'Nothing to restore')),
    html('p', { id: 'tally' }, `Cutting ${what}: ${amount(data, restored)} of ${traffic(data, hit)} restored (${percent(restored, hit)})${counted}`),
  ];
  if (data.byClass) headline.push(html('p', {}, `Platinum and gold: ${amount(data, protectedDown(data, outcome))} of ${traffic(data, sum(failed.map((k) => data.spans[k].protected)))} down`));
  if (outcome.seized) headline.push(html('p', { id: 'seized' }, `Economy traffic that gives way to the detours: ${outcome.seized.map(([k, units]) => `${amount(data, units)} on ${data.spans[k].id}`).join(', ')}`));
  if (failed.length > 1) headline.push(html('p', { class: 'note' }, html('b', {}, `${mechanism.name}. `), mechanism.description));

  /** @type {Node[]} */
  const details = [...servicesDown(explorer, outcome), ...failed.map((span, x) => describeSpan(explorer, span, outcome, x))];
  if (outcome.unproven) details.push(note('This is the best routing found; it is not proven the best.'));
  const [cuts, detours] = [markCuts(explorer, failed), markDetours(explorer, outcome.paths)];
  /** @type {Key} */
  const key = [['severed', 'cut']];
  failed.forEach((k, x) => outcome.paths[x].length > 0 && key.push([detourStyle(x), `restores ${data.spans[k].id}`]));
  if (restored > 0) key.push(detoursRemark(data));
  return { headline, details, lines: [...detours.lines, ...cuts.lines], tags: [...cuts.tags, ...detours.tags], key };
}

/** @param {Data} data @returns {Key[number]} */
function detoursRemark(data) {
  return ['', `Numbers are the ${data.unitName || 'units'} rerouted over a span.`];
}

/** @param {number} x A failure's place in the order. */
function detourStyle(x) {
  return x % 2 === 0 ? 'first' : 'second';
}

/** @param {Explorer} explorer @returns {View} */
function invitationToCut(explorer) {
  // The first screen names the worst pair under the first mechanism only.
  const places = `${explorer.mechanisms.selectedIndex === 0 ? '.answer, ' : ''}[data-when]:not([hidden])`;
  const selection = all(HTMLElement, `:is(${places}) [data-show^="cut,"]`).map((link) => link.dataset.show).find((show) => show?.split(',').length === 3);
  return invitation('Click a span to cut it, or a site to fail it',
    'The map shows how traffic gets round, and this panel which services stay down. Click a second span to see both fail.',
    'Drag to pan, and scroll or pinch to zoom.',
    ...(selection ? [button('button', 'Show the worst two cuts', () => explorer.follow(selection))] : []));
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
  const lost = outcome.down[x].flatMap((units, grade) => (units > 0 ? `${amount(data, units)}${classes ? ` ${data.classes[grade]}` : ''}` : []));
  const summary = html('p', {}, `${amount(data, working - sum(outcome.down[x]))} of ${traffic(data, working)} restored`);
  if (lost.length > 0) summary.append('; ', html('b', { class: 'bad' }, `${lost.join(', ')} down`), outcome.severed?.includes(span) ? ', since no route joins its ends' : '');

  const rows = outcome.paths[x].toSorted((a, b) => b[1] - a[1]).map(([grade, units, route]) => {
    const [length, ...spans] = data.routes[route];
    const way = [nodesAlong(data, data.spans[span].from, spans).join(' › '), html('small', {}, spans.map((k) => data.spans[k].id).join(' '))];
    return explorer.row([classes ? [amount(data, units), html('small', {}, data.classes[grade])] : [amount(data, units)], way, [number(length)]], spans);
  });
  const section = html('div', { class: 'failed-span' }, html('h4', {}, swatch(detourStyle(x)), spanName(data, span)), summary);
  if (rows.length > 0) section.append(panelTable([unitHeading(data), 'Route', 'km'], rows));
  return section;
}

/**
 * Follows a route from a node if it starts there, and else from where it does start.
 * @param {Data} data @param {number} first @param {number[]} route
 */
function nodesAlong(data, first, route) {
  for (const start of [first, data.spans[route[0]].from, data.spans[route[0]].to]) {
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
 * @param {Explorer} explorer @param {Outcome['paths']} byFailure
 */
function markDetours({ data, map }, byFailure) {
  /** @type {Map<number, number[]>} */
  const carried = new Map();
  byFailure.forEach((paths, x) => {
    for (const [, units, route] of paths) {
      for (const span of spansOf(data, route)) {
        const loads = carried.get(span) ?? byFailure.map(() => 0);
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
      if (units > 0) lines.push({ span, style: detourStyle(x), width: 1.5 + (0.55 * map.widest * sum(loads.slice(x))) / most });
    });
  }
  return { lines, tags: [...carried].map(([span, loads]) => ({ span, text: loads.filter(Boolean).map((units) => amount(data, units)).join('+') })) };
}
