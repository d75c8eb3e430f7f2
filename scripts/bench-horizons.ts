/** Times horizon searches on five levels, in this thread, on WebAssembly. */
import { soloTeam } from '../src/parallel/team.js';
import { sourceFromText } from '../src/params/source.js';
import { compilePlan } from '../src/run/plan.js';
import { setUp } from '../src/run/setup.js';
import { Simulation } from '../src/run/simulation.js';

const levels = `dr0 = 0.5\ndz0 = 0.5\nNl0 = 4\nNrtotal = 64\nintegrator = rk4\norder = four\nahfind = T\nNoutput0D = 1000
outvars0D = ""\noutvars1D = ""\noutvars2D = ""\n`;
const mirrored = ['eqsym=T', 'Nztotal=64'];
const whole = ['eqsym=F', 'Nztotal=128'];
const holes = (z: number): string[] => ['idata=BrillLindquist', 'N_BH=2', `BH1Z=${z}`, `BH2Z=${-z}`];
const cases = {
  Schwarzschild: [...mirrored, 'idata=schwarzschild'],
  'A common horizon': [...mirrored, ...holes(0.6)],
  'The same without eqsym': [...whole, ...holes(0.6)],
  'None, just beyond the critical separation': [...mirrored, ...holes(0.76621)],
  'Two unequal holes': [...whole, ...holes(0.7), 'BH2mass=0.6', 'N_ah=3', 'z_ah1=0.7', 'z_ah2=-0.7'],
};

async function timesOf(overrides: string[]): Promise<string> {
  const setup = setUp({ source: sourceFromText('levels.par', levels), overrides, workers: 1 });
  const simulation = new Simulation(await compilePlan(setup, 'wasm'), soloTeam);
  // Nothing but the search is due after one step.
  simulation.clock = { ...simulation.clock, steps: 1 };
  const [first, ...later] = [0, 1, 2, 3].map(() => {
    const start = performance.now();
    simulation.record();
    return Math.round(performance.now() - start);
  });
  return `${first} ms, ${later.sort((a, b) => a - b)[1]} ms`;
}

console.log('| Data | Shooting, first and later | Spectral, first and later |\n| --- | --- | --- |');
for (const [name, overrides] of Object.entries(cases)) {
  const shooting = await timesOf([...overrides, 'ahmethod=shoot']);
  console.log(`| ${name} | ${shooting} | ${await timesOf([...overrides, 'ahmethod=spectral'])} |`);
}
