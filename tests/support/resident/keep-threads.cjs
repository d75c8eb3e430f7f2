/**
 * Loaded first by the resident process and by each of its threads. It lends every pool its threads from a common
 * stock, where they wait between tasks with their code loaded and optimised.
 */
const piscina = module.require('piscina');

const { Piscina } = piscina;
/** Pools of one thread each, by their options. */
const stocks = new Map();

class BorrowingPool {
  #options;
  #mostThreads;
  #idle;
  #borrowed = new Set();

  constructor({ maxThreads, ...options }) {
    this.#options = { ...options, minThreads: 1, maxThreads: 1 };
    this.#mostThreads = maxThreads;
    const key = JSON.stringify(this.#options);
    if (!stocks.has(key)) stocks.set(key, []);
    this.#idle = stocks.get(key);
  }

  /** Only errors of idle threads are listened for, and those end the resident process. */
  on() {}

  async run(task, options) {
    if (this.#borrowed.size >= this.#mostThreads) throw new Error('The resident process does not queue tasks.');
    const thread = this.#idle.pop() ?? new Piscina(this.#options);
    this.#borrowed.add(thread);
    const result = await thread.run(task, options).finally(() => this.#borrowed.delete(thread));
    this.#idle.push(thread);
    return result;
  }

  async destroy() {
    await Promise.all([...this.#borrowed].map((thread) => thread.destroy()));
  }
}

Object.defineProperty(piscina, 'Piscina', { value: BorrowingPool });
