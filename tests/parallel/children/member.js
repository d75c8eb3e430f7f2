/** A thread of a team that does as its job says. Threads have no TypeScript loader, so it uses the built code. */
import { Failure } from '../../../dist/failure.js';
import { maximum, reportToFirst } from '../../../dist/parallel/team.js';
import { teamTask } from '../../../dist/parallel/thread-task.js';
import { ThreadTeam } from '../../../dist/parallel/thread-team.js';

function announce(done) {
  Atomics.store(done, 0, 1);
  Atomics.notify(done, 0);
}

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
  /** Workers 0 and 1 pass a counter back and forth. */
  chat(team, { done }) {
    const count = new Float64Array(1);
    const peer = 1 - team.rank;
    for (let n = 0; n < 100; n++)
      team.exchange([{ peer, data: Float64Array.of(count[0] + 1) }], [{ peer, data: count }]);
    announce(done);
    return count[0];
  },
  busyUntilDone: (_, { done }) => Atomics.wait(done, 0, 0),
  failLate(team, { done }) {
    team.exchange([], []);
    announce(done);
    throw new Failure('diverged', 'late');
  },
  failEarlyButSlowly(_, { done }) {
    Atomics.wait(done, 0, 0);
    throw new Failure('diverged', 'early');
  },
  report(team, { passed }) {
    reportToFirst(team);
    if (team.rank === 0) announce(passed);
  },
  failSlowly(_, { passed }) {
    Atomics.wait(passed, 0, 0, 200);
    throw new Failure('diverged', 'slow');
  },
  mail({ rank }, { shared, rounds }) {
    const team = new ThreadTeam(shared, rank);
    for (const { outgoing, incoming } of rounds) team.exchange(outgoing, incoming);
  },
};

export default teamTask((job, team) => acts[job.act](team, job));
