// Small SVG charts.

function svg(tag, attributes, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function chart(width, height, title, ...children) {
  return svg('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': title }, children);
}

const label = (x, y, anchor, text, kind = null) => svg('text', { x, y, 'text-anchor': anchor, class: kind }, text);
const rule = (x1, y1, x2, y2, kind = 'rule') => svg('line', { x1, y1, x2, y2, class: kind });
const trace = (points) => svg('polyline', { class: 'trace', points: points.join(' ') });
const dot = (cx, cy, r, kind, tip) => svg('circle', { cx, cy, r, class: `dot ${kind}` }, svg('title', {}, tip));

/** Maps the range of some values, widened by a share of it, to [from, to]; with round `ticks`. */
function linear(values, from, to, margin = 0.05) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const pad = most > least ? margin * (most - least) : Math.abs(most) / 100 || 1;
  const [low, high] = [least - pad, most + pad];
  const decade = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = decade * [1, 2, 5, 10, 20].find((factor) => (high - low) / (decade * factor) <= 6);
  const first = Math.ceil(low / step);
  const ticks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
  return Object.assign((value) => from + ((value - low) / (high - low)) * (to - from), { ticks, low, high });
}

/** Likewise for positive values on a logarithmic scale. */
function logarithmic(values, from, to) {
  const scale = linear(values.map(Math.log10), from, to);
  const span = scale.high - scale.low;
  const factors = span > 2.5 ? [1] : span > 1 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 7];
  let ticks = [];
  for (let power = Math.floor(scale.low); power <= scale.high; power++) {
    ticks.push(...factors.map((factor) => factor * 10 ** power));
  }
  ticks = ticks.filter((tick) => Math.log10(tick) >= scale.low && Math.log10(tick) <= scale.high);
  if (ticks.length < 2) ticks = linear(values, from, to, 0).ticks;
  return Object.assign((value) => scale(Math.log10(value)), { ticks });
}

/** The rules of a scale that runs across, with their values beneath. */
function ticksAcross(x, top, bottom) {
  return x.ticks.map((tick) => [rule(x(tick), top, x(tick), bottom), label(x(tick), bottom + 15, 'middle', significant(6)(tick))]);
}

/** The rules of a scale that runs upwards, with their values on the left. */
function ticksUp(y, left, right) {
  return y.ticks.map((tick) => [rule(left, y(tick), right, y(tick)), label(left - 6, y(tick) + 4, 'end', significant(6)(tick))]);
}
