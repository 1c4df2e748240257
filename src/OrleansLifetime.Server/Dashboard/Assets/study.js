import { get, request, submitStudy } from './api.js';
import { ask } from './dialogs.js';
import { html } from './dom.js';
import { brief, count, date, duration } from './format.js';
import { card, faint, figures, hasEnded, hindrance, pill, progressBar, table, warningList } from './parts.js';
import { Settling } from './settling.js';
import { studyCharts } from './study-charts.js';

const Downloads = [['html', 'Report with figures'], ['csv', 'Tables as CSV'], ['tex', 'LaTeX'], ['md', 'Markdown'], ['json', 'JSON']];

export class StudyPage {
  #id;
  #state;
  #view;
  #viewedAt;
  #settling;
  /** The first cell of each part of a large study that was turned to, the one on show last. */
  #parts = [0];

  constructor(id) {
    this.#id = id;
    this.#settling = new Settling(id, 0);
  }

  get title() {
    return this.#state?.name;
  }

  actions = {
    cancel: async () => await ask('Cancel this study?', 'The work stops. What is stored stays, and the study can be resumed.', 'Cancel study')
      && request('POST', `api/studies/${this.#id}/cancel`),
    resume: async () => {
      // Results that another numerics version began belong to another study.
      location.hash = `#/studies/${(await submitStudy(JSON.stringify(this.#view.result.specification))).id}`;
    },
    remove: async () => {
      if (await ask('Delete this study?', 'Its results and every stored replica are removed for good.', 'Delete study')) {
        await request('DELETE', `api/studies/${this.#id}`);
        location.hash = '#/';
      }
    },
    cell: select => { this.#settling = new Settling(this.#id, Number(select.value)); },
    later: () => this.#turnTo([...this.#parts, this.#view.result.cells.at(-1).cell + 1]),
    earlier: () => this.#turnTo(this.#parts.slice(0, -1)),
  };

  #turnTo(parts) {
    if (parts.length > 0 && parts.at(-1) !== this.#parts.at(-1)) this.#parts = parts;
  }

  async load() {
    const state = await get(`api/studies/${this.#id}`);
    const from = this.#parts.at(-1);
    const stage = `${state.status} ${state.progress.done} ${from}`;
    if (stage !== this.#viewedAt) {
      this.#view = await get(`dashboard/studies/${this.#id}?from=${from}`);
      if (!this.#view.result.cells.some(cell => cell.cell === this.#settling.cell)) this.#settling = new Settling(this.#id, from);
      this.#viewedAt = stage;
    }
    this.#state = state;
    await this.#settling.catchUp(this.#view.result);
  }

  render(width) {
    const { result, design, tables } = this.#view;
    const started = result.progress.done > 0;
    return [
      this.#summary(),
      this.#pager(),
      studyCharts(result, this.#settling, width, hasEnded(this.#state)),
      html('section', { class: 'card', id: 'warnings', hidden: result.warnings.length === 0 },
        html('h2', {}, 'Warnings'), warningList(result.warnings)),
      started && [this.#downloads(), tables.map((each, index) => table(each, index === 0))],
      card('design', html('h2', {}, 'Design'), html('div', {}, design.map(sentence => faint(sentence)))),
    ];
  }

  #summary() {
    const study = this.#state;
    const button = (action, label, style) => html('button', { id: action, class: style, 'data-action': action }, label);
    const replicas = ['Replicas', count(study.progress.done), `of ${count(study.progress.total)}`];
    return card('summary',
      html('div', { class: 'heading' },
        html('div', {},
          html('div', { class: 'title' }, html('h1', {}, study.name), pill(study.status)),
          faint(html('a', { href: '#/' }, 'All studies'), ` · ${study.id} · ${date(study.submittedAt)}`)),
        html('div', { class: 'buttons' }, hasEnded(study)
          ? [study.status !== 'completed' && button('resume', 'Resume'), button('remove', 'Delete', 'danger')]
          : button('cancel', 'Cancel study', 'danger'))),
      progressBar(study),
      hasEnded(study)
        ? figures(replicas, ['Fits', brief(study.fits.done)], ['Run time', duration(study.run.seconds)], ['Most silos at once', count(study.run.silos)])
        : figures(replicas, ['Fits a second', brief(Math.round(study.fitsPerSecond))],
          ['Time left', study.secondsLeft == null ? 'unknown' : duration(study.secondsLeft)], ['Silos', count(study.silos)]),
      hindrance(study));
  }

  #pager() {
    const { result, cells } = this.#view;
    const [first, last] = [result.cells[0].cell, result.cells.at(-1).cell];
    const button = (action, label) => html('button', { id: action, 'data-action': action }, label);
    return result.cells.length < cells && card('pager',
      html('div', { class: 'heading' },
        faint(`The charts and tables below are of cells ${count(first)} to ${count(last)}, out of ${count(cells)}.`
          + (this.#state.status === 'completed' ? '' : ' So are the warnings.')),
        html('div', { class: 'buttons' }, first > 0 && button('earlier', 'Earlier cells'), last < cells - 1 && button('later', 'Later cells'))));
  }

  #downloads() {
    const link = (href, label) => html('a', { class: 'button', href, download: true }, label);
    return card('downloads',
      html('h2', {}, 'Downloads'),
      html('div', { class: 'buttons' },
        Downloads.map(([extension, label]) => link(`dashboard/studies/${this.#id}/download/${extension}`, label)),
        link(`api/studies/${this.#id}/rows`, 'Every replica as CSV')));
  }
}
