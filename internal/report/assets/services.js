// The view of one service, and the list of services that a failure leaves down.

/**
 * @typedef {object} Fate What one failure does to a service.
 * @property {string} name
 * @property {string} selection
 * @property {number[]} failed
 * @property {number} down
 * @property {{route: number, around?: number}[]} ways From end to end, or round one failed span.
 */

/** A longer list is folded. */
const SERVICES_IN_VIEW = 6;

/**
 * @param {Explorer} explorer
 * @param {number[]} chosen The service, or nothing.
 * @returns {View}
 */
function viewOfService(explorer, chosen) {
  const { data } = explorer;
  const [s] = chosen;
  const service = data.services[s];
  if (!service?.working) return invitation('Pick a service', 'The map shows the route that it takes, and the routes on which it recovers when something fails.');
  const working = new Set(service.working.flatMap(([, route]) => spansOf(data, route)));
  const fates = fatesOf(explorer, s, working);
  const recovery = new Set(fates.flatMap((fate) => fate.ways.flatMap(({ route }) => spansOf(data, route))));
  const exposed = fates.filter((fate) => fate.down > 0 && fate.selection.startsWith('cut')).flatMap((fate) => fate.failed);
  const routes = service.working.map(([units, route]) =>
    explorer.row([[amount(data, units)], [nodesAlong(data, service.from, spansOf(data, route)).join(' › ')], [number(data.routes[route][0])]], spansOf(data, route)));
  const width = 0.3 * explorer.map.widest + 1.5;
  /** @type {Key} */
  const key = [['working-route', 'working route']];
  if (recovery.size > 0) key.push(['recovery-route', 'recovery routes']);
  if (exposed.length > 0) key.push(['severed', 'a cut here takes it down']);
  return {
    headline: [
      explorer.result(service.name, ''),
      html('ul', { class: 'facts-in-brief' }, ...(service.facts ?? []).map(({ text, tone }) => html('li', tone ? { class: `is-${tone}` } : {}, text))),
    ],
    details: [
      html('div', { id: 'working-routes' }, html('h4', {}, swatch('working-route'), 'Working route'), panelTable([unitHeading(data), 'Route', 'km'], routes)),
      html('div', { id: 'fates' }, html('h4', {}, swatch('recovery-route'), 'When something on it fails'), ...groupFates(fates).map((alike) => describeFates(explorer, service, alike))),
      note(data.byDemand ? 'Point at a route to pick it out.' : 'Each detour goes round the failed span, and is shared by the services on it. Point at one to pick it out.'),
    ],
    lines: [
      ...[...working].map((span) => ({ span, style: 'working-route', width: 1.8 * width })),
      ...[...recovery].map((span) => ({ span, style: 'recovery-route', width: 0.8 * width })),
      ...exposed.map((span) => ({ span, style: 'severed', width: 1.3 * width })),
    ],
    spots: [service.from, service.to].map((node) => ({ node, style: 'end' })),
    key,
  };
}

/**
 * Looks up each cut, duct and site that hits a service's working routes, but its own two ends.
 * @param {Explorer} explorer @param {number} s @param {Set<number>} working @returns {Fate[]}
 */
function fatesOf({ data, mechanism }, s, working) {
  const { from, to, grade } = data.services[s];
  const sites = new Set([...working].flatMap((k) => [data.spans[k].from, data.spans[k].to]).filter((node) => node !== from && node !== to));
  const failures = [
    ...[...working].map((k) => ({ key: `${k}`, name: data.spans[k].id, selection: `cut,${k}` })),
    ...(data.riskGroups ?? []).flatMap((group, g) => (group.spans.some((k) => working.has(k)) ? { key: `g${g}`, name: `duct ${group.id}`, selection: `group,${g}` } : [])),
    ...[...sites].map((node) => ({ key: `n${node}`, name: `site ${data.nodes[node]}`, selection: `site,${node}` })),
  ];
  return failures.flatMap(({ key, name, selection }) => {
    const outcome = mechanism.outcomes[key];
    if (!outcome) return [];
    const failed = outcome.failed ?? [Number(key)];
    const down = outcome.losses?.services.find(([other]) => other === s)?.[1] ?? 0;
    const ways = data.byDemand
      ? (outcome.moves ?? []).flatMap(([other, , route]) => (other === s ? { route } : []))
      : failed.flatMap((around, x) => outcome.paths[x].flatMap(([of, , route]) => (working.has(around) && (of === grade || !data.byClass) ? { route, around } : [])));
    const once = ways.filter((way, i) => ways.findIndex((other) => other.route === way.route) === i);
    once.sort((a, b) => data.routes[a.route][0] - data.routes[b.route][0] || a.route - b.route);
    return { name, selection, failed, down, ways: down < data.services[s].units ? once : [] };
  });
}

/** Puts together the failures that end alike, those that take most down first. @param {Fate[]} fates */
function groupFates(fates) {
  /** @type {Map<string, Fate[]>} */
  const groups = new Map();
  for (const fate of fates) {
    const ending = JSON.stringify([fate.down, fate.ways]);
    groups.set(ending, [...(groups.get(ending) ?? []), fate]);
  }
  return [...groups.values()].sort(([a], [b]) => b.down - a.down);
}

/** @param {Explorer} explorer @param {Service} service @param {Fate[]} alike */
function describeFates(explorer, service, alike) {
  const { data } = explorer;
  const [{ down, ways }] = alike;
  const links = alike.flatMap((fate, i) => [i > 0 ? ', ' : '', link(fate.name, fate.selection)]);
  const lost = down === service.units ? 'down' : `${amount(data, down)} of ${traffic(data, service.units)} down`;
  const section = html('div', { class: 'fate' }, html('p', {}, ...links, ': ', down > 0 ? html('b', { class: 'bad' }, lost) : html('b', { class: 'good' }, 'stays up')));
  const rows = ways.map(({ route, around }) => {
    const spans = spansOf(data, route);
    const way = nodesAlong(data, around === undefined ? service.from : data.spans[around].from, spans).join(' › ');
    const failed = alike.flatMap((fate) => fate.failed).filter((k) => !spans.includes(k));
    return explorer.row([[], [way], [`${number(data.routes[route][0])} km`]], spans, failed);
  });
  if (rows.length > 0) section.append(html('table', {}, html('tbody', {}, ...rows)));
  return section;
}

/**
 * The heading for any failure.
 * @param {Data} data @param {Outcome} outcome @param {string} allWell
 * @returns {[text: string, style: string]}
 */
function verdictOn(data, { losses }, allWell) {
  if (!losses) return [allWell, 'good'];
  return [`${traffic(data, losses.through + losses.ending)} down, in ${count(losses.services.length + (losses.more ?? 0), 'service')}`, 'bad'];
}

/** @param {Explorer} explorer @param {Outcome} outcome @returns {Node[]} */
function servicesDown({ data }, { losses }) {
  if (!losses) return [];
  const rows = losses.services.map(([s, down, ending]) => {
    const { name, units, working } = data.services[s];
    return html('tr', {}, html('td', { class: 'n' }, amount(data, down)),
      html('td', {}, working ? link(name, `service,${s}`) : name, ending ? html('small', {}, 'has an end at the site') : ''), html('td', { class: 'n' }, amount(data, units)));
  });
  const section = html('div', { id: 'services-down' }, html('h4', {}, 'Services down'), panelTable(['Down', 'Service', 'Out of'], rows));
  const folded = rows.length > SERVICES_IN_VIEW + 2 ? rows.slice(SERVICES_IN_VIEW) : [];
  const unfold = button('link', `Show ${number(folded.length)} more`, () => {
    for (const row of folded) row.hidden = false;
    unfold.remove();
  });
  for (const row of folded) row.hidden = true;
  if (folded.length > 0) section.append(unfold);
  if (losses.more) section.append(note(`And ${count(losses.more, 'more service')}, which 'spanplan restore' lists.`));
  if (!data.byDemand && losses.services.some(([s, down]) => down < data.services[s].units)) section.append(note('A shortage on a span is shared evenly among the services that cross it.'));
  return [section];
}
