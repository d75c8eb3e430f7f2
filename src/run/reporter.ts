/** What the first worker tells the main thread. */
import type { MessagePort } from 'node:worker_threads';
import type { Clock } from '../io/checkpoint/checkpoint.js';
import type { Reporting, Results } from '../model/callback.js';
import type { Finding, Health } from '../model/health.js';
import { brief } from '../params/wording.js';
import { HealthLedger } from './health-ledger.js';
import type { RunOutcome } from './run-record.js';
import type { Timing } from './timing.js';

export interface Position {
  readonly steps: number;
  readonly time: number;
  /** These three count from the first step of this process. */
  readonly stepsTaken: number;
  readonly pointSteps: number;
  readonly seconds: number;
}

export type Report =
  | { readonly position: Position }
  | { readonly announcement: string }
  | { readonly warning: string }
  | { readonly results: Results; readonly health: Health }
  | { readonly timing: Timing }
  | { readonly outcome: RunOutcome };

const secondsBetweenPositions = 0.2;

/** Does nothing without a port. */
export class Reporter implements Reporting {
  #first?: { steps: number; at: number };
  #last?: Position;
  /** All that have been recorded. */
  readonly results: Record<string, number> = {};
  ledger = new HealthLedger();

  constructor(private readonly port?: MessagePort) {}

  /** A line for the user. */
  announce(announcement: string): void {
    this.#send({ announcement });
  }

  /** A note or a warning. */
  warn(warning: string): void {
    this.#send({ warning });
  }

  record(results: Results): void {
    Object.assign(this.results, results);
  }

  judge(time: number, finding: Finding): void {
    const news = this.ledger.add(time, finding);
    if (news && !finding.isTold) this.warn(`warning: at t = ${brief(time)}, ${news.message} ${news.remedy}`);
  }

  /** The main thread writes run.json only at the end, so it needs the results only then. */
  sendResults(): void {
    this.#send({ results: this.results, health: this.ledger.health });
  }

  sendTiming(timing: Timing): void {
    this.#send({ timing });
  }

  conclude(outcome: RunOutcome): void {
    this.#send({ outcome });
  }

  reach({ steps, time }: Pick<Clock, 'steps' | 'time'>, pointSteps: number, isForced: boolean): void {
    const now = performance.now() / 1000;
    this.#first ??= { steps, at: now };
    const position = { steps, time, stepsTaken: steps - this.#first.steps, pointSteps, seconds: now - this.#first.at };
    const last = this.#last;
    if (last && (last.time === time || !(isForced || position.seconds - last.seconds > secondsBetweenPositions)))
      return;
    this.#last = position;
    this.#send({ position });
  }

  #send(report: Report): void {
    this.port?.postMessage(report);
  }
}
