// The lines of spans, and distances along and from them.

/** @typedef {[from: Point, to: Point][]} Shape Its straight pieces, in order. */

/** @param {string} path "M x y x y … M x y …" @returns {Shape} */
function readShape(path) {
  return path.split('M').flatMap((line) => {
    const n = line.split(' ').map(Number);
    /** @type {Shape} */
    const pieces = [];
    for (let i = 0; i + 3 < n.length; i += 2) pieces.push([{ x: n[i], y: n[i + 1] }, { x: n[i + 2], y: n[i + 3] }]);
    return pieces;
  });
}

/** @param {Shape} shape */
function lengthOf(shape) {
  return sum(shape.map(([a, b]) => apart(a, b)));
}

/** @param {Point} a @param {Point} b @param {number} share @returns {Point} */
function between(a, b, share) {
  return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
}

/** @param {Shape} shape @param {number} share Of its length. @returns {Point} */
function along(shape, share) {
  let left = share * lengthOf(shape);
  for (const [a, b] of shape) {
    if (left < apart(a, b)) return between(a, b, left / apart(a, b));
    left -= apart(a, b);
  }
  return shape[0][0];
}

/** @param {Shape} shape @param {Point} p */
function distanceTo(shape, p) {
  return shape.reduce((least, [a, b]) => {
    const [dx, dy] = [b.x - a.x, b.y - a.y];
    const share = clamp(((p.x - a.x) * dx + (p.y - a.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    return Math.min(least, apart(p, between(a, b, share)));
  }, Infinity);
}

/** @param {Shape[]} shapes @returns {Box} */
function boundsOf(shapes) {
  let [x, y, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const p of shapes.flat(2)) [x, y, right, bottom] = [Math.min(x, p.x), Math.min(y, p.y), Math.max(right, p.x), Math.max(bottom, p.y)];
  return { x, y, width: right - x, height: bottom - y };
}
