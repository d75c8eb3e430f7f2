/**
 * Draws problems at random from the ordinary ranges of every family of data, runs each with `autosetup = draft`, and
 * counts those that finish and are sound.
 *
 *     npm run random-problems -- --seed 1 --count 40
 */
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { create, randomDependencies } from 'mathjs';
import { brief } from '../src/params/wording.js';
import { readRunRecord } from '../src/run/run-record.js';

const flags = new Command('random-problems')
  .option('--seed <word>', 'which draw', '1')
  .option('--count <number>', 'how many problems', Number, 40)
  .option('--workers <count>', 'threads of each run', '1')
  .option('--folder <path>', 'where to keep the files and the runs')
  .option('--list', 'only write the files')
  .parse()
  .opts();

const math = create({ randomDependencies }, { randomSeed: flags.seed });
const between = (least: number, most: number): number => brief(math.random(least, most), 3);
const oneOf = <Item>(...items: Item[]): Item => items[Math.floor(math.random(0, items.length))];

type Settings = Record<string, number | string>;

/** A Gaussian, at the centre or off it. `amplitude` is the largest for a width of 1 at the centre. */
function pulse(prefix: string, amplitude: number, leastRadius = 0): Settings {
  const width = between(0.7, 2);
  const radius = leastRadius > 0 || oneOf(false, true) ? between(Math.max(leastRadius, 3 * width), 7) : 0;
  return {
    [`${prefix}_a0`]: brief(between(0.05, 1) * amplitude * (radius > 0 ? width / radius / 4 : 1), 3),
    [`${prefix}_r0`]: radius,
    [`${prefix}_z0`]: radius,
    [`${prefix}_sr0`]: width,
    [`${prefix}_sz0`]: brief(width * oneOf(1, between(0.7, 1.4)), 3),
  };
}

/** Two holes of total bare mass 1, with their centre of mass at the origin. */
function pair(): Settings {
  const [share, distance] = [oneOf(0.5, between(0.2, 0.5)), between(2, 10)];
  const [BH1Z, BH2Z] = [brief(share * distance), brief((share - 1) * distance)];
  return { N_BH: 2, BH1mass: brief(1 - share), BH2mass: share, BH1Z, BH2Z };
}

/** A hole of any mass, with each of these up to such a share of it. */
function hole(shares: Record<string, number> = {}): Settings {
  const mass = between(0.5, 3);
  const others = Object.entries(shares).map(([name, most]) => [name, brief(mass * between(-most, most), 3)]);
  return { BH1mass: mass, ...Object.fromEntries(others) };
}

function bowenYork(): Settings {
  if (oneOf(false, true)) return { BH1spin: between(-0.8, 0.8), BH1momentum: oneOf(0, between(-0.5, 0.5)) };
  const momentum = between(0, 0.15);
  return { ...pair(), BH1momentum: -momentum, BH2momentum: momentum, BH1spin: oneOf(0, between(-0.1, 0.1)) };
}

const ranges: Record<string, () => Settings> = {
  minkowski: () => ({ ilapse: 'torus', lapsepert: 'gauss', ...pulse('lapse', 0.3) }),
  testgw: () => ({ teukolsky_a0: between(1e-6, 1e-4) }),
  schwarzschild: hole,
  kerr: () => hole({ BH1spin: 0.9 }),
  KerrSchild: () => ({ ...hole({ BH1spin: 0.7 }), BH1velocity: oneOf(0, between(-0.5, 0.5)) }),
  BrillLindquist: pair,
  BowenYork: bowenYork,
  Misner: () => ({ misner_mu: between(1, 3) }),
  BrillWave: () => ({ brill_a0: between(-3, 9) }),
  BHBrillWave: () => ({ brill_a0: between(-0.5, 0.5), brill_eta0: between(0, 1) }),
  scalarpulse: () => pulse('scalar', 0.5),
  BHscalarpulse: () => pulse('scalar', 0.3, 4),
  complexpulse: () => ({ ...pulse('complexR', 0.3), complexI_a0: between(0, 0.2) }),
  BHcomplexpulse: () => pulse('complexR', 0.3, 4),
  bosonstar: () => ({ complex_mass: between(0.5, 2), boson_phi0: between(0.005, 0.07) }),
  rotboson: () => ({ complex_mass: 1, boson_phi0: between(0.003, 0.04) }),
  ReissnerNordstrom: () => hole({ BH1charge: 0.9 }),
  electricpulse: () => ({ electric_a0: between(0.01, 0.8), electricpulse_type: oneOf('M1', 'M2') }),
  BHelectricpulse: () => ({ ...pulse('electric', 0.02, 4), BH1charge: oneOf(0, between(-0.6, 0.6)) }),
};

const folder: string = flags.folder ?? mkdtempSync(join(tmpdir(), 'ollinaxis-random-'));
mkdirSync(folder, { recursive: true });
const command = fileURLToPath(new URL('../exe/ollinaxis', import.meta.url));
const families = Object.keys(ranges);
let sound = 0;
for (let n = 0; n < flags.count; n++) {
  // Every family in turn, so that none is left out by chance. What is left over goes to any.
  const idata = n < flags.count - (flags.count % families.length) ? families[n % families.length] : oneOf(...families);
  const settings = Object.entries({ idata, ...ranges[idata]() }).map(([name, value]) => `${name} = ${value}`);
  const name = `problem-${n}`;
  writeFileSync(join(folder, `${name}.par`), ['autosetup = draft', `directory = ${name}`, ...settings, ''].join('\n'));
  if (flags.list) continue;
  const args = [`${name}.par`, '--quiet', '--workers', flags.workers];
  const { stderr } = spawnSync(command, args, { cwd: folder, encoding: 'utf8' });
  const record = readRunRecord(join(folder, name));
  const isSound = record?.status === 'finished' && record.health?.verdict === 'sound';
  sound += Number(isSound);
  const reasons = record?.health?.reasons.map(({ message }) => message) ?? [stderr.trim()];
  const verdict = isSound ? 'sound' : `${record?.status ?? 'refused'}: ${reasons.join(' ')}`;
  console.log(`${n}. ${settings.join(', ')}\n    ${record?.wallSeconds.toFixed(0) ?? 0} s, ${verdict}`);
}
console.log(
  flags.list
    ? `The files are in ${folder}`
    : `${sound} of ${flags.count} finished and are sound. The runs are in ${folder}`,
);
