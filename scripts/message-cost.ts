/** Times one exchange with both neighbours, packing included. Run it under mpirun. */
import { launchOf } from '../src/parallel/launch.js';
import { MpiTeam } from '../src/parallel/mpi-team.js';
import { maximum, soloTeam } from '../src/parallel/team.js';
import type { Team } from '../src/parallel/team.js';
import { joinRanks } from '../src/run/processes/join-ranks.js';

/** The median of several batches, on the slowest rank. */
function secondsFor(team: Team, doubles: number): number {
  const peers = [team.rank - 1, team.rank + 1].filter((peer) => peer >= 0 && peer < team.size);
  const [outgoing, incoming] = [0, 1].map(() =>
    peers.map((peer) => ({ peer, data: new Float64Array(doubles).fill(1) })),
  );
  const repeats = Math.min(2000, Math.ceil(4e6 / doubles));
  const batches = Array.from({ length: 7 }, () => {
    const start = performance.now();
    for (let n = 0; n < repeats; n++) team.exchange(outgoing, incoming);
    return maximum(team, (performance.now() - start) / 1000 / repeats);
  });
  return batches.sort((a, b) => a - b)[3];
}

function measure(team: Team): void {
  // Lets the JavaScript compiler settle.
  secondsFor(team, 1);
  const timings = [1, 1 << 10, 1 << 13, 1 << 16, 1 << 19].map((doubles) => [8 * doubles, secondsFor(team, doubles)]);
  if (team.rank > 0) return;
  console.log('| Bytes to each neighbour | Microseconds | GB/s |\n| --- | --- | --- |');
  for (const [bytes, seconds] of timings)
    console.log(`| ${bytes} | ${(1e6 * seconds).toFixed(1)} | ${(bytes / seconds / 1e9).toFixed(2)} |`);
  console.log(`\nOn ${team.size} ranks. The first row gives the latency, and the last ones the bandwidth.`);
}

const launch = launchOf(process.env);
if (launch) {
  const ranks = await joinRanks(launch);
  await ranks.during(() => ranks.withWorkers(1, async (link) => measure(new MpiTeam(link, soloTeam))));
} else {
  console.error('This needs two ranks or more: mpirun -np 2 node --import tsx scripts/message-cost.ts');
  process.exitCode = 2;
}
