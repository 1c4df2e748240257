// Silos tell only how many fits they have done. Their pace, and who has come and gone, is worked out here.
import { html, svg } from './dom.js';
import { brief, plural } from './format.js';
import { empty, faint, pill } from './parts.js';

const ShownSeconds = 120;
const NewSeconds = 20;

// Fits are counted as each unit ends, about once a second a worker, so a shorter window would jump.
const PaceSeconds = 10;

export class SiloHistory {
  #silos = new Map();
  #now = null;

  add(states) {
    const [before, now] = [this.#now, performance.now() / 1000];
    this.#now = now;
    for (const state of states) {
      const joinedAt = before != null && now - before < ShownSeconds ? now : -Infinity;
      const silo = this.#silos.get(state.address) ?? { samples: [], joinedAt };
      const earlier = silo.samples.findLast(sample => now - sample.time >= PaceSeconds) ?? silo.samples[0];
      const pace = earlier && now > earlier.time ? (state.fits - earlier.fits) / (now - earlier.time) : null;
      const samples = [...silo.samples.filter(sample => now - sample.time <= ShownSeconds), { time: now, fits: state.fits, pace }];
      this.#silos.set(state.address, { ...silo, state, samples, seenAt: now });
    }
    for (const [address, silo] of this.#silos) {
      if (now - silo.seenAt > ShownSeconds) this.#silos.delete(address);
    }
  }

  render() {
    const silos = [...this.#silos.values()];
    const top = silos.flatMap(silo => silo.samples).reduce((most, sample) => Math.max(most, sample.pace ?? 0), 1);
    return silos.length > 0 ? html('ul', { class: 'rows' }, silos.map(silo => this.#row(silo, top))) : empty('No silo answers');
  }

  #status({ state, seenAt, joinedAt }) {
    if (seenAt < this.#now) return 'left';
    if (state.leaving) return 'leaving';
    if (this.#now - joinedAt < NewSeconds) return 'joined';
    return state.busyWorkers > 0 ? 'running' : 'idle';
  }

  #row(silo, top) {
    const { state } = silo;
    const status = this.#status(silo);
    const pace = silo.samples.at(-1).pace;
    return html('li', {},
      html('div', {}, html('span', { class: 'name' }, state.name), faint(status === 'left' ? 'does not answer' : `${state.busyWorkers} of ${plural(state.workers, 'worker')} busy`)),
      pill(status),
      this.#spark(silo, status, top),
      html('div', { class: 'pace' }, status === 'left' || pace == null ? '–' : `${brief(Math.round(pace))} fits/s`, faint(`${brief(state.fits)} in all`)));
  }

  #spark({ samples }, status, top) {
    const points = samples.filter(sample => sample.pace != null)
      .map(({ time, pace }) => [(ShownSeconds + time - this.#now).toFixed(1), (29 - 27 * pace / top).toFixed(1)]);
    const label = 'Fits a second over the last two minutes';
    return svg('svg', { class: `spark ${status}`, viewBox: `0 0 ${ShownSeconds} 30`, preserveAspectRatio: 'none', role: 'img', 'aria-label': label },
      svg('title', {}, label),
      svg('rect', { class: 'band', y: 29, width: ShownSeconds, height: 1 }),
      points.length > 1 && [
        svg('polygon', { class: 'band', points: [[points[0][0], 29], ...points, [points.at(-1)[0], 29]].join(' ') }),
        svg('polyline', { class: 'line', points: points.join(' ') }),
      ]);
  }
}
