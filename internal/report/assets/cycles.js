// The view of one p-cycle or ring.

/**
 * @param {Explorer} explorer
 * @param {number[]} chosen The cycle's position, or nothing.
 * @returns {View}
 */
function viewOfCycle(explorer, chosen) {
  const { data } = explorer;
  const cycle = data.cycles?.[chosen[0]];
  if (!cycle) {
    return { headline: [html('div', { class: 'invitation' }, html('h3', {}, 'Choose a cycle'), note('Or click a span to step through the cycles that protect it.'))] };
  }
  const rows = cycle.protects.map(([span, units]) => explorer.row([[number(units)], [spanName(data, span)], [cycle.spans.includes(span) ? 'on it' : 'straddles']], [span]));
  /** @type {[string, string][]} */
  const key = [['on-cycle', 'the cycle'], ['straddling', 'straddles it'], ['', 'Numbers are the units that it protects.']];
  return {
    headline: [explorer.result(`Cycle ${cycle.name}`, ''), html('p', {}, cycle.summary), note(cycle.spans.map((k) => data.spans[k].id).join(' '))],
    details: [panelTable(['Units', 'Protected span', 'Place'], rows)],
    lines: [
      ...cycle.straddlers.map((span) => ({ span, style: 'straddling', width: 1.5 + 0.15 * data.widest })),
      ...cycle.spans.map((span) => ({ span, style: 'on-cycle', width: 1.5 + 0.4 * data.widest })),
    ],
    tags: cycle.protects.map(([span, units]) => ({ span, text: number(units) })),
    key: key.filter(([style]) => style !== 'straddling' || cycle.straddlers.length > 0),
  };
}

/**
 * Chooses the next cycle that protects a span, if any does.
 * @param {Data} data @param {number[]} chosen @param {number} span
 */
function nextCycle(data, chosen, span) {
  const protecting = (data.cycles ?? []).flatMap((cycle, x) => (cycle.protects.some(([k]) => k === span) ? x : []));
  return [...protecting.filter((x) => x > chosen[0]), ...protecting].slice(0, 1);
}
