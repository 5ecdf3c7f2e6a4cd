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
    return invitation('Choose a cycle', 'Or click a span to step through the cycles that protect it.');
  }
  const rows = cycle.protects.map(([span, units]) => explorer.row([[amount(data, units)], [spanName(data, span)], [cycle.spans.includes(span) ? 'on it' : 'straddles']], [span]));
  /** @type {Key} */
  const key = [['on-cycle', 'the cycle'], ['straddling', 'straddles it'], ['', `Numbers are the ${data.unitName || 'units'} that it protects.`]];
  return {
    headline: [explorer.result(`Cycle ${cycle.name}`, ''), html('p', {}, cycle.summary), note(cycle.spans.map((k) => data.spans[k].id).join(' '))],
    details: [panelTable([unitHeading(data), 'Protected span', 'Place'], rows)],
    lines: [
      ...cycle.straddlers.map((span) => ({ span, style: 'straddling', width: 1.5 + 0.15 * explorer.map.widest })),
      ...cycle.spans.map((span) => ({ span, style: 'on-cycle', width: 1.5 + 0.4 * explorer.map.widest })),
    ],
    tags: cycle.protects.map(([span, units]) => ({ span, text: amount(data, units) })),
    key: key.filter(([style]) => style !== 'straddling' || cycle.straddlers.length > 0),
  };
}

/**
 * Chooses the next cycle that protects a span, if any does.
 * @param {Data} data @param {number[]} chosen @param {number} span
 */
function nextCycle(data, chosen, span) {
  return nextOf((data.cycles ?? []).flatMap((cycle, x) => (cycle.protects.some(([k]) => k === span) ? x : [])), chosen[0]);
}
