// Shows a completed fit or comparison: the console's own tables and figures.
import { html } from './dom.js';
import { card, faint, table, warningList } from './parts.js';

const Leaders = 5;
const MostFigures = 40;

export class AnswerView {
  #addresses = [];
  #state;
  #route;
  #downloads;
  #figures;

  constructor({ route, keys, state }) {
    [this.#route, this.#state] = [route, state];
    const stem = route === 'fits' ? 'fit' : 'comparison';
    this.#downloads = [
      ['Report with figures', `${stem}.html`, state.report],
      ['LaTeX', `${stem}.tex`, state.text],
      ['JSON', `${stem}.json`, JSON.stringify(state.result, null, 2)],

      // What the command needs, where the user has no such file.
      [keys.dataName, keys.dataName, keys.data],
      ['model.yaml', 'model.yaml', keys.define],
    ].filter(([, , text]) => text).map(([label, name, text]) => ({ label, name, address: this.#addressOf(text, 'application/octet-stream') }));

    // As images, in which no script can run.
    this.#figures = state.figures.slice(0, MostFigures).map(figure => ({ ...figure, address: this.#addressOf(figure.svg, 'image/svg+xml') }));
  }

  #addressOf(text, type) {
    this.#addresses.push(URL.createObjectURL(new Blob([text], { type })));
    return this.#addresses.at(-1);
  }

  dispose() {
    this.#addresses.forEach(address => URL.revokeObjectURL(address));
  }

  render(isOutdated) {
    const { command, warnings, tables, figures } = this.#state;
    return [
      card('answer',
        html('h2', { id: 'answer-title', tabindex: -1 }, this.#route === 'fits' ? 'The fit' : 'The comparison'),
        html('p', { id: 'outdated', class: 'notice warn', hidden: !isOutdated }, 'The data or the options have changed since this was computed.'),
        warnings.length > 0 && warningList(warnings),
        html('div', { class: 'buttons', id: 'downloads' },
          this.#downloads.map(({ label, name, address }) => html('a', { class: 'button', href: address, download: name }, label))),
        faint('The same from a terminal:'),
        html('pre', { id: 'command' }, command),
        this.#leaders()),
      tables.map((each, index) => table(each, this.#route === 'fits' || index === 0)),
      figures.length > 0 && card('drawings',
        html('h2', {}, 'Figures'),
        html('div', { class: 'drawings' }, this.#figures.map(drawing)),
        figures.length > MostFigures && faint(`These are the first ${MostFigures}. The report has them all.`)),
    ];
  }

  #leaders() {
    const fits = this.#route === 'comparisons' ? this.#state.result.fits ?? [] : [];
    const names = [...new Set(fits.filter(fit => fit.fixed.length === 0).map(fit => fit.model))].slice(0, Leaders);
    return names.length > 0 && html('div', { class: 'buttons', id: 'leaders' },
      html('span', { class: 'faint' }, 'Fit with intervals:'),
      names.map(name => html('button', { 'data-action': 'choose', value: name }, name)));
  }
}

const drawing = ({ name, caption, address }) => html('figure', {},
  html('img', { src: address, alt: caption }),
  html('figcaption', { class: 'faint' }, caption, ' ', html('a', { href: address, download: name, 'aria-label': `Download ${name}` }, 'SVG')));
