import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { Folder } from '../support/command.js';

const inPackage = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const systems = [
  [`Object.defineProperty(process.versions, 'node', { value: '18.20.8' })`, /needs Node 20 or later.* Node 18\.20\.8/],
  [`Object.defineProperty(process, 'platform', { value: 'win32' })`, /Windows.*WSL/],
] as const;

it.each(systems)('names what is needed after %s', async (pretence, message) => {
  const folder = new Folder().write('pretend.cjs', pretence);
  const node = (...args: string[]) => folder.spawn(process.execPath, ['--require', './pretend.cjs', ...args]).ended;
  for (const name of ['ollinaxis', 'ollingraph', 'ollingraph2D']) {
    const { code, stderr } = await node(inPackage(`exe/${name}`), '--version');
    expect([code, stderr.split('\n').length]).toEqual([2, 2]);
    expect(stderr).toMatch(message);
  }
  const importing = 'import(process.argv[1]).catch((error) => console.log(error.message))';
  expect((await node('--eval', importing, inPackage('dist/index.js'))).stdout).toMatch(message);
});
