// Small multiples of lines with bands. A point is { x, y, low, high }.
import { html, svg } from './dom.js';
import { brief, tidy } from './format.js';

const Gap = 16;
const LeastWidth = 290;
const Height = 210;
const Margin = { left: 48, right: 14, top: 26, bottom: 38 };
const MostMarkers = 12;

// Series differ in shape as well as colour.
const Markers = ['M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0', 'M-4-4h8v8h-8z', 'M0-5.5l5.5 9.5h-11z', 'M0-5.5l5.5 5.5l-5.5 5.5l-5.5-5.5z', 'M0 5.5l5.5-9.5h-11z'];
const styleOf = index => `s${index % Markers.length}${index < Markers.length ? '' : ' dashed'}`;
const marker = (index, x, y, tip) =>
  svg('path', { class: 'marker', d: Markers[index % Markers.length], transform: `translate(${x} ${y})` }, tip && svg('title', {}, tip));

export function legend(names, guide) {
  const item = (name, style, ...marks) => html('li', {}, svg('svg', { class: style, width: 28, height: 12, 'aria-hidden': 'true' }, marks), name);
  return html('ul', { class: 'legend' },
    names.map((name, index) => item(name, styleOf(index), svg('path', { class: 'line', d: 'M0 6h28' }), marker(index, 14, 6))),
    item(guide, null, svg('path', { class: 'guide', d: 'M0 6h28' })));
}

/** Percentages share one scale; anything else has its own in each panel. */
export function panels(list, options) {
  const columns = Math.max(1, Math.min(list.length, Math.floor((options.width + Gap) / (LeastWidth + Gap))));
  const width = Math.max(2 * LeastWidth / 3, (options.width - Gap * (columns - 1)) / columns) | 0;
  const all = list.flatMap(panel => panel.series);
  return html('div', { class: 'panels' }, list.map(panel => draw(panel, width, heights(options.percent ? all : panel.series, options), options)));
}

function ticks(low, high, most) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = [1, 2, 5, 10].map(factor => factor * power).find(size => (high - low) / size <= most) ?? 10 * power;
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) => (first + index) * step);
}

function heights(series, { guide, percent, bySize }) {
  // The first few replicas swing wildly, and would flatten all that follows.
  const shown = series.flatMap(({ points }) => points.filter(point => bySize || point.x >= points.at(-1).x / 4));
  const low = shown.reduce((least, point) => Math.min(least, point.low), guide);
  const high = shown.reduce((most, point) => Math.max(most, point.high), guide);
  const room = (high - low) / 12 || 1;
  return percent ? [Math.max(0, low - room), Math.min(100, high + room)] : [low - room, high + room];
}

function horizontalAxis(values, width, bySize) {
  const [left, span] = [Margin.left, width - Margin.left - Margin.right];
  const xs = [...new Set(values)].sort((a, b) => a - b);
  if (!bySize) {
    const last = Math.max(5, xs.at(-1) ?? 0);
    return { place: x => left + (span - 6) * x / last, marks: ticks(0, last, 5) };
  }
  const range = Math.log(xs.at(-1) / xs[0]);
  const place = x => left + 16 + (span - 32) * (range > 0 ? Math.log(x / xs[0]) / range : 0.5);
  const marks = [];
  for (const x of xs) {
    if (marks.length === 0 || place(x) - place(marks.at(-1)) > 36) marks.push(x);
  }
  return { place, marks };
}

function draw({ title, series }, width, [low, high], { guide, percent, xLabel, bySize }) {
  const [bottom, right] = [Height - Margin.bottom, width - Margin.right];
  const { place, marks } = horizontalAxis(series.flatMap(line => line.points.map(point => point.x)), width, bySize);
  const level = y => Number((bottom - (bottom - Margin.top) * (y - low) / (high - low)).toFixed(1));
  const rule = (style, y) => svg('path', { class: style, d: `M${Margin.left} ${level(y)}H${right}` });
  const say = y => (percent ? `${y.toFixed(1)}%` : y.toPrecision(3));
  const tip = (name, { x, y, low, high }) => `${name}, ${xLabel} ${x}: ${say(y)} (${say(low)} to ${say(high)})`;
  const tick = y => (percent ? `${tidy(y)}%` : tidy(y).length > 6 ? y.toExponential(1).replace('.0', '').replace('+', '') : tidy(y));

  // Side by side, so that the bars of one sample size do not hide each other.
  const across = (point, index) => (place(point.x) + (bySize ? (index - (series.length - 1) / 2) * Math.min(5, 24 / series.length) : 0)).toFixed(1);
  const outline = (points, index, field) => points.map(point => `${across(point, index)},${level(point[field])}`);
  const marked = points => (!bySize ? points.slice(-1) : points.length <= MostMarkers ? points : []);
  const plot = { x: Margin.left, y: Margin.top, width: right - Margin.left, height: bottom - Margin.top };
  const summary = series.filter(line => line.points.length > 0).map(line => tip(line.name, line.points.at(-1))).join('; ');
  return svg('svg', { class: 'chart', width, height: Height, role: 'img', 'aria-label': `${title}. ${summary}` },
    svg('text', { class: 'label', x: Margin.left, y: 15 }, title),
    ticks(low, high, 5).map(y => [rule('grid', y), svg('text', { x: Margin.left - 6, y: level(y) + 4, 'text-anchor': 'end' }, tick(y))]),
    marks.map(x => svg('text', { x: place(x), y: bottom + 17, 'text-anchor': 'middle' }, x < 10_000 ? x : brief(x))),
    svg('text', { x: (Margin.left + right) / 2, y: Height - 4, 'text-anchor': 'middle' }, bySize ? `${xLabel} (log scale)` : xLabel),
    svg('svg', { ...plot, viewBox: Object.values(plot).join(' ') }, series.map(({ points }, index) => svg('g', { class: styleOf(index) },
      svg('polygon', { class: 'band', points: [...outline(points, index, 'low'), ...outline(points, index, 'high').reverse()].join(' ') }),
      svg('polyline', { class: 'line', points: outline(points, index, 'y').join(' ') })))),
    rule('guide', guide),
    series.map(({ name, points }, index) => svg('g', { class: styleOf(index) }, marked(points).map(point => [
      svg('path', { class: 'whisker', d: `M${across(point, index)} ${level(point.low)}V${level(point.high)}` }),
      marker(index, across(point, index), level(point.y), tip(name, point)),
    ]))));
}
