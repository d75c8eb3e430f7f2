/** A thread of a team that does as its job says. Threads have no TypeScript loader, so it uses the built code. */
import { Failure } from '../../../dist/failure.js';
import { maximum } from '../../../dist/parallel/team.js';
import { teamTask } from '../../../dist/parallel/thread-task.js';
import { ThreadTeam } from '../../../dist/parallel/thread-team.js';

const acts = {
  exit: () => process.exit(0),
  crash() {
    throw new TypeError('a bug');
  },
  fail() {
    throw new Failure('output', 'no room');
  },
  wait(team) {
    for (;;) maximum(team, 0);
  },
  maximum: (team, { value }) => maximum(team, value),
  mail({ rank }, { shared, rounds }) {
    const team = new ThreadTeam(shared, rank);
    for (const { outgoing, incoming } of rounds) team.exchange(outgoing, incoming);
  },
};

export default teamTask((job, team) => acts[job.act](team, job));
