/** The worker thread's side of `ThreadPool`. */
import { Failure } from '../failure.js';
import type { FailureKind } from '../failure.js';
import { announceFailure } from './doorbells.js';
import type { RankLink } from './ranks.js';
import { soloTeam, TeamAborted } from './team.js';
import type { Team } from './team.js';
import { ThreadTeam } from './thread-team.js';
import type { SharedTeamMemory } from './thread-team.js';

export interface ThreadTask<Job> {
  readonly rank: number;
  readonly shared: SharedTeamMemory;
  readonly link?: RankLink;
  readonly job: Job;
}

/** Errors lose their class between threads, so failures travel as values. */
export type Outcome<Result> =
  | { readonly ended: 'done'; readonly result: Result }
  | { readonly ended: 'failed'; readonly kind: FailureKind; readonly message: string }
  | { readonly ended: 'aborted' };

export function teamTask<Job, Result>(
  work: (job: Job, team: Team) => Result | Promise<Result>,
): (task: ThreadTask<Job>) => Promise<Outcome<Result>> {
  return async ({ rank, shared, link, job }) => {
    const threads = shared.size > 1 ? new ThreadTeam(shared, rank) : undefined;
    try {
      const local = threads ?? soloTeam;
      const team = link ? new (await import('./mpi-team.js')).MpiTeam(link, local) : local;
      return { ended: 'done', result: await work(job, team) };
    } catch (error) {
      announceFailure(shared.bells, rank, threads?.exchanges ?? 0);
      if (error instanceof TeamAborted) return { ended: 'aborted' };
      if (error instanceof Failure) return { ended: 'failed', kind: error.kind, message: error.message };
      throw error;
    }
  };
}
