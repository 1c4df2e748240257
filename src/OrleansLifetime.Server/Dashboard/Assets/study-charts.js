// What a study's charts show. chart.js draws them.
import { legend, panels } from './chart.js';
import { html } from './dom.js';
import { count, tidy } from './format.js';
import { card, empty, faint } from './parts.js';

const Z = 1.959963984540054;
const MostTargets = 12;

/** Coverage in percent with Wilson's 95% interval, which keeps a width at 0% and at 100%. */
function coverage(x, share, intervals) {
  const shrink = 1 + Z * Z / intervals;
  const centre = (share + Z * Z / (2 * intervals)) / shrink;
  const reach = Z * Math.sqrt(share * (1 - share) / intervals + Z * Z / (4 * intervals * intervals)) / shrink;
  return { x, y: 100 * share, low: 100 * (centre - reach), high: 100 * (centre + reach) };
}

export function studyCharts(result, settling, width, ended) {
  const chosen = result.cells.find(cell => cell.cell === settling.cell);
  const cells = result.cells.filter(cell => cell.setting === chosen.setting).sort((a, b) => a.sampleSize - b.sampleSize);
  const known = [...new Set(chosen.estimates.filter(row => row.truth != null).map(row => row.target))];
  const estimators = chosen.estimators?.map(each => each.estimator);
  const targets = known.slice(0, MostTargets);
  const more = known.length > targets.length ? ` The tables have the other ${known.length - targets.length} targets.` : '';
  if (result.progress.done === 0) {
    return card('charts', empty('No replicas yet', !ended && faint('The charts appear as soon as the first are stored.')));
  }
  if (targets.length === 0) {
    return card('charts', empty('Nothing to chart', faint('No target of this study has a true value. The tables have the estimates.')));
  }
  if (chosen.intervals.length === 0) {
    return card('charts',
      heading('Bias by sample size', chooser(result.cells.filter(cell => cell.sampleSize === chosen.sampleSize), chosen, false)),
      estimators && legend(estimators, 'no bias'),
      panels(targets.map(target => biasPanel(cells, target, estimators ?? [undefined])), { width, guide: 0, xLabel: 'sample size', bySize: true }),
      faint(`The band is the 95% Monte Carlo interval.${more}`));
  }

  const methods = [...new Set(chosen.intervals.map(labelOf))];
  const level = 100 * result.specification.level;
  const rowOf = (target, method) => chosen.intervals.findIndex(row => row.target === target && labelOf(row) === method);
  const byTarget = points => targets.map(target => ({ title: target, series: methods.map(method => ({ name: method, points: points(rowOf(target, method)) })) }));
  const axes = { width, guide: level, percent: true };
  return card('charts',
    heading('Coverage as the replicas come in', chooser(result.cells, chosen, true)),
    legend(methods, `nominal ${tidy(level)}%`),
    html('div', { id: 'settling' }, panels(byTarget(row => path(settling.steps, chosen, row)), { ...axes, xLabel: 'replicas' })),
    cells.length > 1 && [
      html('h2', {}, 'Coverage by sample size'),
      panels(byTarget(row => cells.flatMap(cell => latest(cell.sampleSize, cell.intervals[row]))), { ...axes, xLabel: 'sample size', bySize: true }),
    ],
    faint(`Bands are 95% Monte Carlo intervals. A method whose band lies clear of the dashed line misses its nominal level.${more}`));
}

const labelOf = row => (row.estimator ? `${row.method} of ${row.estimator}` : row.method);

const latest = (x, row) => (row.coverage == null ? [] : [coverage(x, row.coverage, row.count)]);

function path(steps, cell, row) {
  const earlier = steps.filter(step => step.replicas < cell.replicas && step.intervals[row] > 0);
  return [...earlier.map(step => coverage(step.replicas, step.covering[row] / step.intervals[row], step.intervals[row])), ...latest(cell.replicas, cell.intervals[row])];
}

/** An estimate that ran to a limit leaves no mean worth drawing, so that target shows the bias of its median. */
function biasPanel(cells, target, estimators) {
  const rows = cells.flatMap(cell => cell.estimates.filter(row => row.target === target).map(row => ({ size: cell.sampleSize, ...row })));
  const robust = rows.some(row => row.ranOff > 0);
  const pointsOf = estimator => rows.filter(row => row.estimator === estimator)
    .map(row => (robust ? [row.size, row.medianBias, row.medianBiasSe] : [row.size, row.bias, row.biasSe]))
    .filter(([, y]) => y != null)
    .map(([x, y, error]) => ({ x, y, low: y - Z * error, high: y + Z * error }));
  const series = estimators.map(estimator => ({ name: estimator ?? (robust ? 'median bias' : 'bias'), points: pointsOf(estimator) }));
  return { title: robust ? `${target} (median)` : target, series };
}

const heading = (title, control) => html('div', { class: 'heading' }, html('h2', {}, title), control);

function chooser(cells, chosen, withSize) {
  const severalSettings = cells.some(cell => cell.setting !== chosen.setting);
  const label = cell => [
    ...(severalSettings ? Object.entries(cell.truth).map(([name, value]) => `${name} = ${tidy(value)}`) : []),
    ...(withSize ? [`n = ${count(cell.sampleSize)}`] : []),
  ].join(', ');
  return cells.length > 1 && html('select', { id: 'cell', 'data-action': 'cell', 'aria-label': 'Setting and sample size' },
    cells.map(cell => html('option', { value: cell.cell, selected: cell === chosen }, label(cell))));
}
