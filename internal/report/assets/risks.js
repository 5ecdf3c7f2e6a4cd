// The view of a span's maintenance risk field.

/** The least share down at which each style of line begins. */
const RISK_STEPS = [0, 0.25, 0.5, 0.75];

/**
 * @param {Explorer} explorer
 * @param {number[]} chosen The maintained span, or nothing.
 * @returns {View}
 */
function viewOfRisks(explorer, chosen) {
  const { data } = explorer;
  const work = data.risks?.[explorer.work.selectedIndex];
  if (!work || chosen.length === 0) {
    return invitation('Click a span to maintain it', 'The map shows which other spans would lose traffic if they were cut during the work.');
  }
  const [maintained] = chosen;
  const { extent, total, rerouted, stranded, risks = [] } = work.fields[maintained];
  const lines = risks.map(([span, down, units]) => ({
    span, style: `risk-${RISK_STEPS.findLastIndex((step) => down / units >= step)}`, width: 2 + (0.6 * explorer.map.widest * down) / units,
  }));
  const rows = risks.map(([span, down, units]) => explorer.row([[amount(data, down)], [spanName(data, span)], [percent(down, units)]], [span]));
  return {
    headline: [
      extent > 0 ? explorer.result(`${count(extent, 'span')} at risk`, 'bad') : explorer.result('No span at risk', 'good'),
      html('p', {}, `Work on ${spanName(data, maintained)} reroutes ${traffic(data, rerouted)}`, stranded > 0 ? html('b', { class: 'bad' }, `, and no route is found for ${amount(data, stranded)}`) : '',
        `. Summed over the cuts that could follow, it risks ${traffic(data, total)}.`),
      note(work.description + (extent > risks.length ? ` This page holds only the ${number(risks.length)} worst.` : '')),
    ],
    details: rows.length > 0 ? [panelTable(['Down', 'If this span is cut', 'Share'], rows)] : [],
    lines: [...lines, { span: maintained, style: 'maintained', width: 4 }],
    tags: [{ span: maintained, style: 'work', text: 'work' }, ...risks.map(([span, down]) => ({ span, text: amount(data, down) }))],
    key: [
      ['maintained', 'maintained'],
      ...RISK_STEPS.map((step, i) => /** @type {[string, string]} */ ([`risk-${i}`, i === 0 ? 'under 25% down' : `${100 * step}%+`])),
      ['', `Numbers are the ${data.unitName || 'units'} down if that span is cut.`],
    ],
  };
}
