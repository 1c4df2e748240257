import { get } from './api.js';

// Beyond this many replicas the lines are flat, and only their last point is kept up to date.
const MostReplicas = 100_000;
const PagesAtOnce = 5;

/** One cell's running counts of intervals, and of those that cover, as its replicas came in. */
export class Settling {
  #id;
  #next = 0;
  steps = [];

  constructor(id, cell) {
    this.#id = id;
    this.cell = cell;
  }

  async catchUp(result) {
    const { replicas, intervals } = result.cells.find(cell => cell.cell === this.cell);
    for (let page = 0; page < PagesAtOnce && intervals.length > 0 && this.#next < Math.min(replicas, MostReplicas); page++) {
      const { steps, next } = await get(`dashboard/studies/${this.#id}/tallies?cell=${this.cell}&from=${this.#next}`);
      this.#next = next;
      for (const step of steps) {
        const sum = field => step[field].map((value, row) => value + (this.steps.at(-1)?.[field][row] ?? 0));
        this.steps.push({ replicas: step.replicas, intervals: sum('intervals'), covering: sum('covering') });
      }
    }
  }
}
