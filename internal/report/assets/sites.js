// The view of a lost site.

/**
 * @param {Explorer} explorer
 * @param {number[]} chosen The site, or nothing.
 * @returns {View}
 */
function viewOfSite(explorer, chosen) {
  const { data, mechanism } = explorer;
  const [node] = chosen;
  const outcome = mechanism.outcomes[`n${node}`];
  if (!outcome) return invitation('Click a site to fail it', 'All its spans go down with it. The map shows what is rerouted, and the list which services stay down.');
  const { through = 0, ending = 0 } = outcome.losses ?? {};
  const rerouted = sum(outcome.paths.flat().map(([, units]) => units));
  const detours = markDetours(explorer, [outcome.paths.flat()]);
  const part = through === 0 ? 'none' : rerouted === 0 ? 'all' : amount(data, through);
  const sentences = [
    through + rerouted > 0 ? `That takes down ${part} of the ${traffic(data, through + rerouted)} passing through.` : 'No traffic passes through it.',
    ending > 0 ? `Nothing can save the ${traffic(data, ending)} with an end there.` : '',
  ];
  return {
    headline: [explorer.result(...verdictOn(data, outcome, 'Nothing down')), html('p', { id: 'tally' }, `${data.nodes[node]} is lost. ${sentences.join(' ')}`)],
    details: servicesDown(explorer, outcome),
    lines: [...detours.lines, ...markCuts(explorer, outcome.failed ?? []).lines],
    tags: detours.tags,
    spots: [{ node, style: 'lost' }],
    key: [['severed', 'down with the site'], ...(rerouted > 0 ? /** @type {Key} */ ([['first', 'rerouted'], detoursRemark(data)]) : [])],
  };
}
