// Choosing a pair of cuts on a heat map that heatmap.go drew.

/** @param {Explorer} explorer @param {HTMLElement} frame */
function followHeatMap(explorer, frame) {
  const { data } = explorer;
  const drawing = one(SVGSVGElement, 'svg', frame);
  const cursor = one(SVGRectElement, '.cursor', frame);
  const readout = one(HTMLElement, '.readout', frame.parentElement ?? document);
  const cell = one(SVGImageElement, 'image', frame).width.baseVal.value / data.spans.length;
  let [first, second] = [0, 0];

  /** @param {number} row @param {number} column */
  const choose = (row, column) => {
    [first, second] = [row, column].map((k) => clamp(Math.floor(k), 0, data.spans.length - 1));
    const size = Math.max(cell, 6);
    fill(cursor, { x: (second + 0.5) * cell - size / 2, y: (first + 0.5) * cell - size / 2, width: size, height: size });
    readout.textContent = first === second ? spanName(data, first) : describePair(explorer, first, second);
  };
  /** @param {MouseEvent} event */
  const point = (event) => {
    const { x, y } = pointIn(drawing, event);
    const inside = Math.min(x, y) >= 0 && Math.max(x, y) < cell * data.spans.length;
    if (inside) choose(y / cell, x / cell);
    return inside;
  };
  const cut = () => explorer.follow(`cut,${first},${second}`);

  frame.addEventListener('pointermove', point);
  frame.addEventListener('click', (event) => point(event) && cut());
  onKeys(frame, { Enter: cut, ...arrowKeys((right, down) => choose(first + down, second + right)) });
}

/** @param {Explorer} explorer @param {number} first @param {number} second */
function describePair({ data, mechanism }, first, second) {
  const names = `${spanName(data, first)}, then ${spanName(data, second)}`;
  const found = lookUp(mechanism, [first, second]);
  const down = found.outcome ? protectedDown(data, found.outcome) : found.down;
  if (down === undefined) return names;
  // End to end, a unit that both cuts hit counts once, so the two spans' units cannot be added.
  if (data.byDemand) return `${names}: ${traffic(data, down)} down`;
  const units = data.spans[first].protected + data.spans[second].protected;
  return `${names}: ${amount(data, down)} of ${traffic(data, units)} down, R2 ${percent(units - down, units)}`;
}
