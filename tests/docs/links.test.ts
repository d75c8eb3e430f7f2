import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const root = fileURLToPath(new URL('../..', import.meta.url));

const docs = readdirSync(join(root, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);

/** A page without its blocks of code, where `#` begins a comment and not a heading. */
const proseOf = (page: string): string => readFileSync(join(root, page), 'utf8').replace(/^ *```[^]*?^ *```/gm, '');

/** The anchors that GitHub gives to the headings. A repeated heading gets -1, -2 and so on. */
function anchorsOf(prose: string): string[] {
  const anchors = [...prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{Nd}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return anchors.map((anchor, index) => {
    const repeats = anchors.slice(0, index).filter((earlier) => earlier === anchor).length;
    return repeats === 0 ? anchor : `${anchor}-${repeats}`;
  });
}

/** The targets of links and images, other than web addresses. */
const linksOf = (prose: string): string[] =>
  [...prose.replace(/`[^`]*`/g, '').matchAll(/\]\(([^)\s]+)\)/g)]
    .map(([, target]) => target)
    .filter((target) => !/^[a-z]+:/.test(target));

function resolves(page: string, link: string): boolean {
  const [path, anchor] = link.split('#');
  const target = path === '' ? page : join(dirname(page), path);
  return existsSync(join(root, target)) && (!anchor || anchorsOf(proseOf(target)).includes(anchor));
}

test.each(['README.md', ...docs])('every link in %s leads to a file and a heading that exist', (page) => {
  expect(linksOf(proseOf(page)).filter((link) => !resolves(page, link))).toEqual([]);
});

test('the README lists every page of the manual', () => {
  expect(linksOf(proseOf('README.md'))).toEqual(expect.arrayContaining(docs));
});
