import { get } from './api.js';
import { html } from './dom.js';
import { brief, count, date, duration, plural } from './format.js';
import { card, empty, faint, figures, hasEnded, hindrance, pill, progressBar } from './parts.js';
import { SiloHistory } from './silos.js';

const EndedStep = 10;

// It outlives the page, so that a look at one study does not wipe the silos' lines.
const history = new SiloHistory();

export class Overview {
  title = 'Studies';
  #ended = EndedStep;
  #studies;
  #silos;

  actions = { more: () => { this.#ended *= 4; } };

  async load() {
    [this.#studies, this.#silos] = await Promise.all([get(`api/studies?ended=${this.#ended}`), get('api/silos')]);
    history.add(this.#silos);
  }

  render() {
    const sum = (list, field) => list.reduce((total, item) => total + item[field], 0);
    const studies = this.#studies;
    const backlog = sum(studies, 'coreSecondsLeft');
    return [
      card('summary', figures(
        ['Silos', count(this.#silos.length)],
        ['Busy workers', count(sum(this.#silos, 'busyWorkers')), `of ${count(sum(this.#silos, 'workers'))}`],
        ['Fits a second', brief(Math.round(sum(studies, 'fitsPerSecond')))],
        ['Work left', backlog > 0 ? duration(backlog) : 'none', backlog > 0 && 'on one core'])),
      card('studies',
        html('h2', {}, 'Studies'),
        studies.length > 0 ? html('ul', { class: 'rows' }, studies.map(studyRow)) : noStudies(),
        studies.filter(hasEnded).length >= this.#ended && html('button', { class: 'plain', 'data-action': 'more' }, 'Show older studies')),
      card('silos', html('h2', {}, 'Silos'), history.render()),
    ];
  }
}

const noStudies = () => empty('No studies yet',
  faint('Start one here, or with ', html('code', {}, `lifetime study submit FILE --server ${new URL('.', location).href}`)),
  html('div', { class: 'buttons' },
    html('button', { class: 'primary', 'data-action': 'compose' }, 'New study'),
    html('a', { class: 'button', href: '#/fit' }, 'Fit data')));

function studyRow(study) {
  const { done, total } = study.progress;
  const [time, pace] = hasEnded(study) ? [duration(study.run.seconds), 'run time']
    : study.secondsLeft == null ? ['waiting', null]
    : [`${duration(study.secondsLeft)} left`, `${brief(Math.round(study.fitsPerSecond))} fits/s`];
  return html('li', {},
    html('div', {}, html('a', { class: 'name', href: `#/studies/${study.id}` }, study.name || study.id), total > 0 && faint(date(study.submittedAt))),
    pill(study.status),
    html('div', {}, progressBar(study), faint(`${count(done)} of ${plural(total, 'replica')}`)),
    html('div', { class: 'pace' }, time, faint(pace)),
    hindrance(study));
}
