// Pieces that the pages share.
import { html } from './dom.js';

export const hasEnded = study => study.status !== 'queued' && study.status !== 'running';
export const faint = (...text) => html('p', { class: 'faint' }, text);
export const pill = status => html('span', { class: `pill ${status}` }, status);
export const card = (id, ...content) => html('section', { class: 'card', id }, content);
export const empty = (title, ...content) => html('div', { class: 'empty' }, html('h2', {}, title), content);

export const progressBar = ({ status, progress }, label = 'Replicas stored') =>
  html('progress', { class: status, value: progress.done, max: progress.total || 1, 'aria-label': label });

/** Each figure is a label, a value and perhaps small print. */
export const figures = (...list) => html('dl', { class: 'figures' }, list.map(([label, value, rest]) =>
  html('div', {}, html('dt', {}, label), html('dd', {}, value, rest && [' ', html('small', {}, rest)]))));

export function hindrance({ error, waitingFor }) {
  if (error) return html('p', { class: 'notice bad' }, error);
  return waitingFor ? html('p', { class: 'notice warn' }, `Waiting. ${waitingFor}`) : null;
}

export function table({ title, columns, numeric, rows, notes }, open) {
  const row = (tag, cells) => html('tr', {}, cells.map((text, column) => html(tag, { class: numeric[column] && 'number' }, text)));
  return html('details', { class: 'card', open },
    html('summary', {}, html('h2', {}, title)),
    html('div', { class: 'scroll', tabindex: 0 }, html('table', {}, html('thead', {}, row('th', columns)), html('tbody', {}, rows.map(cells => row('td', cells))))),
    notes.map(note => faint(note)));
}

export const warningList = warnings => html('ul', { class: 'notice warn' }, warnings.map(warning => html('li', {}, warning)));
