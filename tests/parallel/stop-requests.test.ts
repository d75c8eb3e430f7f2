import { afterEach, expect, test, vi } from 'vitest';
import { soloTeam } from '../../src/parallel/team.js';
import { StopRequests } from '../../src/run/processes/stop-requests.js';

afterEach(() => vi.restoreAllMocks());

/** On a clock that only the steps move, the seconds from a request at t = 100 to the stop, and the looks until then. */
function stopAmongStepsOf(seconds: number) {
  let now = 0;
  vi.spyOn(process, 'uptime').mockImplementation(() => now);
  const stopRequest = new Int32Array(1);
  const beforeLook = vi.fn();
  const stops = new StopRequests(soloTeam, { stopRequest, walltime: Infinity }, beforeLook);
  for (let work = 500; !stops.withinStep(work); work += 500) {
    now += seconds;
    stopRequest[0] = Number(now >= 100);
  }
  return { delay: now - 100, looks: beforeLook.mock.calls.length };
}

test('a request is heard in time however slow the steps are, and quick steps are not held up by looking', () => {
  expect(stopAmongStepsOf(0.3).delay).toBeLessThan(0.31);
  const quick = stopAmongStepsOf(0.001);
  expect(quick.delay).toBeLessThan(0.06);
  expect(quick.looks).toBeLessThan(2100);
});
