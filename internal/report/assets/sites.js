// The view of a lost site, and the list of demands that any failure leaves down.

/**
 * @param {Explorer} explorer
 * @param {number[]} chosen The site, or nothing.
 * @returns {View}
 */
function viewOfSite(explorer, chosen) {
  const { data, mechanism } = explorer;
  const [node] = chosen;
  const outcome = mechanism.outcomes[`n${node}`];
  if (!outcome) {
    return { headline: [html('div', { class: 'invitation' }, html('h3', {}, 'Click a site to fail it'), note('All its spans go down with it. The map shows what is rerouted, and the list what stays down.'))] };
  }
  const { through = 0, ending = 0 } = outcome.losses ?? {};
  const rerouted = sum(outcome.paths.flat().map(([, units]) => units));
  const failed = data.spans.flatMap((span, k) => (span.from === node || span.to === node ? [k] : []));
  const detours = markDetours(data, { ...outcome, paths: [outcome.paths.flat()] });
  return {
    headline: [
      through + ending > 0 ? explorer.result(`${count(through + ending, 'unit')} down`, 'bad') : explorer.result('Nothing down', 'good'),
      html('p', { id: 'tally' }, `Losing ${data.nodes[node]}: of the units that pass through, ${number(through)} are down and ${number(rerouted)} rerouted. `
        + (ending > 0 ? `Another ${number(ending)} start or end there, so nothing can save them.` : '')),
    ],
    details: demandsDown(data, outcome),
    lines: [...detours.lines, ...failed.map((span) => ({ span, style: 'severed', width: 3 }))],
    tags: detours.tags,
    site: node,
    key: [['severed', 'down with the site'], ['first', 'rerouted'], ['', 'Numbers are the units rerouted over a span.']],
  };
}

/** @param {Data} data @param {Outcome} outcome @returns {Node[]} */
function demandsDown(data, { losses }) {
  if (!losses) return [];
  const rows = losses.worst.map(([demand, down, units, ending]) => html('tr', {},
    html('td', { class: 'n' }, number(down)), html('td', {}, data.demands[demand], ending ? html('small', {}, 'ends at the site') : ''), html('td', { class: 'n' }, number(units))));
  const section = html('div', { id: 'demands-down' }, html('h4', {}, 'Demands down'), panelTable(['Down', 'Demand', 'Out of'], rows));
  if (losses.more) section.append(note(`And ${losses.partial ? 'more' : count(losses.more, 'more demand')}, which 'spanplan restore' lists.`));
  if (losses.partial) section.append(note('A demand that both cuts take down shows the larger of its two losses.'));
  return [section];
}

/**
 * Puts together the losses of cuts that do not affect each other.
 * @param {Losses[]} alone @returns {Losses | undefined}
 */
function joinLosses(alone) {
  if (alone.length < 2) return alone[0];
  const worst = alone.flatMap((losses) => losses.worst).sort((a, b) => b[1] - a[1]);
  const once = worst.filter(([demand], x) => worst.findIndex((other) => other[0] === demand) === x);
  return { through: sum(once.map((row) => row[1])), ending: 0, worst: once, more: sum(alone.map((losses) => losses.more ?? 0)), partial: true };
}
