// Posts a fit or a comparison, and follows it. The forms are static, so that typing survives each refresh.
import { get, post, request } from './api.js';
import { AnswerView } from './answer.js';
import { dataKeys, readSoon } from './data-form.js';
import { byId, html, tell } from './dom.js';
import { offer, valuesOf } from './fields.js';
import { count } from './format.js';
import { card, faint, hasEnded, progressBar } from './parts.js';
import { offerStudy } from './study-form.js';

// Most fits end sooner than the page is next refreshed.
const EagerMilliseconds = 1500;
const EagerPauseMilliseconds = 100;

const form = byId('law-form');

export class FitPage {
  title = 'Fit data';
  #refresh;
  #hasChoices = false;
  /** The request under way or last answered: its route, keys and state. */
  #call = null;
  #answer = null;
  #isNews = false;
  #isOutdated = false;

  constructor(refresh) {
    this.#refresh = refresh;
    form.addEventListener('submit', event => {
      event.preventDefault();
      this.#start(event.submitter?.value ?? 'fits');
    });
    form.elements.regress.addEventListener('input', readSoon);
    for (const each of [form, byId('data-form')]) each.addEventListener('input', () => { this.#isOutdated = true; });
    followDefinition(form.elements.define, form.elements.model);
  }

  actions = {
    stop: () => this.#forget(),
    choose: button => {
      form.elements.model.value = button.value;
      return this.#start('fits');
    },
  };

  async #start(route) {
    const buttons = [byId('fit'), byId('compare')];
    if (buttons[0].ariaDisabled) return;
    buttons.forEach(button => { button.ariaDisabled = 'true'; });
    try {
      await this.#forget();
      const data = await dataKeys();
      if (!data) throw new Error('Choose, drop or paste the data first.');
      this.#isOutdated = false;
      const keys = { ...(route === 'fits' && { model: form.elements.model.placeholder }), ...data, ...valuesOf(form, route) };
      const state = await post(`api/${route}`, { ...keys, plots: true, report: true, tables: true, format: 'latex' });
      this.#call = { route, keys, state, postedAt: performance.now() };
      tell('law-error', null);
    } catch (error) {
      tell('law-error', error.message);
    }
    buttons.forEach(button => { button.ariaDisabled = null; });
    this.#refresh();
  }

  /** An answer must never stay on show beside the refusal of another request. */
  async #forget() {
    const call = this.#call;
    this.#answer?.dispose();
    this.#call = this.#answer = null;
    offerStudy(null);
    if (call) await request('DELETE', `api/${call.route}/${call.state.id}`).catch(() => { /* It expires by itself. */ });
  }

  async load() {
    if (!this.#hasChoices) {
      offer(await get('dashboard/choices'));
      this.#hasChoices = true;
    }
    const call = this.#call;
    while (call && call === this.#call && !hasEnded(call.state)) {
      call.state = await get(`api/${call.route}/${call.state.id}`).catch(error => {
        if (error.status !== 404) throw error;
        return { ...call.state, status: 'failed', error: error.message };
      });
      if (call === this.#call && hasEnded(call.state)) return this.#conclude(call);
      if (performance.now() - call.postedAt > EagerMilliseconds) return;
      await new Promise(resolve => setTimeout(resolve, EagerPauseMilliseconds));
    }
  }

  #conclude(call) {
    if (call.state.status !== 'completed') return tell('law-error', call.state.error);
    this.#answer = new AnswerView(call);
    this.#isNews = true;
    offerStudy(call.route === 'fits' ? call : null);
  }

  render() {
    const state = this.#call?.state;
    if (this.#answer) return this.#answer.render(this.#isOutdated);
    if (!state || hasEnded(state)) return [html('div', { hidden: true })];
    const { done, total, unit } = state.progress;
    return [card('working',
      html('div', { class: 'heading' },
        html('h2', {}, state.status === 'queued' ? 'Waiting for a worker' : 'Fitting'),
        html('button', { id: 'stop', class: 'danger', 'data-action': 'stop' }, 'Stop')),
      progressBar(state, 'Progress'),
      total > 0 && faint(`${count(done)} of ${count(total)} ${unit}`))];
  }

  /** The answer comes below the forms, where neither the eye nor the keyboard is. Whoever is typing is left alone. */
  drawn() {
    const title = byId('answer-title');
    if (!this.#isNews || !title) return;
    this.#isNews = false;
    if (document.activeElement.matches('textarea, input') && performance.now() - this.#call.postedAt > EagerMilliseconds) return;
    title.focus({ preventScroll: true });
    byId('answer').scrollIntoView();
  }
}

/** The model is the last one defined, until the user names another. */
function followDefinition(definition, model) {
  let followed = null;
  definition.addEventListener('input', () => {
    const name = [...definition.value.matchAll(/\bname:\s*["']?([\w-]+)/g)].at(-1)?.[1] ?? '';
    if (followed === null || model.value === followed) model.value = followed = name;
  });
}
