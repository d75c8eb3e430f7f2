/** What the first worker tells the main thread. */
import type { MessagePort } from 'node:worker_threads';
import type { Clock } from '../io/checkpoint/checkpoint.js';

export interface Position {
  readonly steps: number;
  readonly time: number;
  /** Both since this process took its first step. */
  readonly stepsTaken: number;
  readonly seconds: number;
}

export type Report =
  | { readonly position: Position }
  | { readonly announcement: string }
  | { readonly remark: string }
  | { readonly results: Results };

/** Figures for run.json, by name. */
export type Results = Readonly<Record<string, number>>;

const secondsBetweenPositions = 0.2;

/** Does nothing without a port. */
export class Reporter {
  #first?: { steps: number; at: number };
  #last?: Position;
  /** All that have been recorded. */
  results: Results = {};

  constructor(private readonly port?: MessagePort) {}

  /** A line for the user. */
  announce(announcement: string): void {
    this.#send({ announcement });
  }

  /** A note or a warning. */
  remark(remark: string): void {
    this.#send({ remark });
  }

  record(results: Results): void {
    this.results = { ...this.results, ...results };
    this.#send({ results: this.results });
  }

  reach({ steps, time }: Clock, isForced: boolean): void {
    const now = performance.now() / 1000;
    this.#first ??= { steps, at: now };
    const position = { steps, time, stepsTaken: steps - this.#first.steps, seconds: now - this.#first.at };
    const last = this.#last;
    if (last && (last.steps === steps || !(isForced || position.seconds - last.seconds > secondsBetweenPositions)))
      return;
    this.#last = position;
    this.#send({ position });
  }

  #send(report: Report): void {
    this.port?.postMessage(report);
  }
}
