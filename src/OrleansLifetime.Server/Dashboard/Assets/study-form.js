// Writes a study file whose true law is a fit's.
import { submitStudy } from './api.js';
import { compose } from './dialogs.js';
import { byId, tell, update } from './dom.js';
import { option, split } from './fields.js';

const form = byId('study-form');
const fields = form.elements;
const fieldOf = name => fields[name].closest('label');

let keys;
let fits = [];

/** Takes a completed fit, or null to hide the form. */
export function offerStudy(call) {
  const result = call?.state.result;
  keys = call?.keys;
  fits = (result ? result.groups ?? [result] : []).filter(fit => Object.keys(fit.estimates).length > 0);
  form.hidden = fits.length === 0;
  if (form.hidden) return;
  update(fields.sample, fits.map((fit, index) => option(index, fit.group ?? fit.model)));
  fields.sample.value = 0;
  fieldOf('sample').hidden = fits.length === 1;
  fieldOf('covariates').hidden = !fits[0].regress;
  fields.covariates.required = !!fits[0].regress;
  suggest();
}

/** A test like the one that gave the data. */
function suggest() {
  const { data, intervals, status } = fits[fields.sample.value];
  const share = data.rightCensored / data.units;
  fields.sampleSizes.value = data.units;
  fields.intervals.value = unique(intervals.map(interval => interval.method)).join(', ');
  fields.scheme.value = share > 0 ? keys.censoring ?? 'random' : '';

  // Enough decimals to give back the number of failures.
  fields.share.value = share > 0 ? share.toFixed(String(data.units).length + 1) : '';
  fields.time.value = '';
  tell('study-caution', status === 'converged' ? null : `This fit's status is ${status}, so its estimates may be a poor truth. See its warnings.`);
  tell('study-error', null);
}

const unique = items => [...new Set(items)];
const filled = name => numberOrText(fields[name].value.trim());
const numberOrText = text => text !== '' && Number.isFinite(Number(text)) ? Number(text) : text;

/** NAME=LO:HI,... as a mapping. The fit has accepted it already. */
function boundsOf(text) {
  const items = [...text.matchAll(/\s*,?\s*(.+?)\s*=([^=:,]*):([^=:,]*)(?=,|$)/g)];
  const end = (value, open) => /inf|^\s*$/i.test(value) ? open : Number(value);
  return Object.fromEntries(items.map(([, name, lower, upper]) => [name, [end(lower, '-.inf'), end(upper, '.inf')]]));
}

function studyFile() {
  const fit = fits[fields.sample.value];
  const given = names => Object.fromEntries(names.filter(name => keys[name]).map(name => [name, numberOrText(keys[name])]));
  const conditions = unique(fit.targets.filter(target => target.at).map(target => JSON.stringify(target.at)));
  const end = fields.scheme.value === 'type1' && filled('time') !== '' ? { time: filled('time') } : { share: filled('share') };
  const study = {
    model: fit.model,
    define: keys.define && `${keys.define}\n`,
    truth: fit.estimates,
    fix: Object.fromEntries(fit.fixed.map(name => [name, fit.estimates[name]])),
    bounds: boundsOf(keys.bounds ?? ''),
    regress: fit.regress,
    at: conditions.map(text => JSON.parse(text)),
    targets: unique(fit.targets.map(target => target.target)),
    sampleSizes: split(fields.sampleSizes.value, ',').map(numberOrText),
    replicas: filled('replicas'),
    censoring: fields.scheme.value && { scheme: fields.scheme.value, ...end },
    intervals: split(fields.intervals.value, ','),
    bootstrap: given(['outer', 'inner', 'resample']),
    ...given(['estimator', 'level', 'side']),
  };

  // JSON is YAML, and keeps users' text as text.
  const isEmpty = value => value == null || value === '' || (typeof value === 'object' && Object.keys(value).length === 0);
  const lines = Object.entries(study).filter(([, value]) => !isEmpty(value)).map(([key, value]) => `${key}: ${JSON.stringify(value)}`);
  const covariates = fit.regress ? ['covariates:', ...fields.covariates.value.split('\n').map(line => `  ${line}`)] : [];

  // The fit has accepted it as a whole number, which may have more digits than JavaScript keeps.
  const seed = keys.seed ? [`seed: ${keys.seed}`] : [];
  return [...lines, ...seed, ...covariates, ''].join('\n');
}

fields.sample.addEventListener('change', suggest);

byId('edit-study').addEventListener('click', () => {
  byId('specification').value = studyFile();
  compose();
});

form.addEventListener('submit', async event => {
  event.preventDefault();
  try {
    location.hash = `#/studies/${(await submitStudy(studyFile())).id}`;
    tell('study-error', null);
  } catch (error) {
    tell('study-error', `${error.message} “Edit as a file” shows its lines.`);
  }
});
