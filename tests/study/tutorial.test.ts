import { readFileSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import { expect, test } from 'vitest';
import { Folder, launcher } from '../support/command.js';

const page = readFileSync(new URL('../../docs/tutorial.md', import.meta.url), 'utf8');

/** The one `bash` block installs, which `npm run check:install` covers. */
const blocks = (language: string) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, text]) => text).join('');

test('the commands of the tutorial print what it shows, and weigh the hole', async () => {
  const folder = new Folder();
  const PATH = [dirname(launcher), dirname(process.execPath), process.env.PATH].join(delimiter);
  const { code, stdout, stderr } = await folder.spawn('sh', ['-ec', blocks('sh')], { PATH }).ended;
  expect(code, stderr).toBe(0);
  expect(stdout.split('\n')).toEqual(expect.arrayContaining(blocks('text').split('\n')));

  const [, mass, error] = /^ah_mass_SP at t = \S+: (\S+) \+- (\S+)/m.exec(stdout)!.map(Number);
  expect(Math.abs(mass - 1)).toBeLessThan(error);
  for (const name of ['lapse.svg', 'plane.svg']) expect(folder.read(name)).toContain('<svg');
  expect(folder.record('hole-sweep/BH1mass=1.2').results.ah_mass_SP).toBeCloseTo(1.2, 4);
});
