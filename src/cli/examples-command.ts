/** `ollinaxis examples`: lists the bundled parameter files, and copies them out. */
import { constants, copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Failure, messageOf } from '../failure.js';
import { makeFolder } from '../make-folder.js';
import { didYouMean } from '../params/suggest.js';
import { printable, quoted } from '../params/wording.js';
import { packageRoot } from '../run/installation.js';

const folder = new URL('par/', packageRoot);
const sourceOf = (name: string): URL => new URL(`${name}.par`, folder);

/** In the order in which a newcomer should meet them: each file begins `# 1. What it is.` */
function examples(): { name: string; title: string }[] {
  return readdirSync(folder)
    .filter((file) => file.endsWith('.par'))
    .map((file) => {
      const name = file.slice(0, -'.par'.length);
      const [, place, title] = /^# (\d+)\. (.*)/.exec(readFileSync(sourceOf(name), 'utf8')) ?? [];
      return { name, title, place: Number(place) };
    })
    .sort((a, b) => a.place - b.place);
}

export const exampleNames = (): string[] => examples().map(({ name }) => name);

export function listExamples(): string {
  const all = examples();
  const width = Math.max(...all.map(({ name }) => name.length));
  const lines = all.map(({ name, title }) => `${name.padEnd(width)}  ${title}`);
  return [
    ...lines,
    '',
    `Copy one here with "ollinaxis examples ${all[0].name}", or all with "ollinaxis examples --all".`,
  ].join('\n');
}

/** Copies the named examples, or all if none is named. It never overwrites a file that differs. */
export function copyExamples(wanted: readonly string[], destination: string): string {
  const known = exampleNames();
  const names = wanted.length > 0 ? wanted.map((name) => name.replace(/\.par$/, '')) : known;
  const targetOf = (name: string): string => join(destination, `${name}.par`);
  try {
    for (const name of names) {
      if (!known.includes(name)) {
        throw new Failure(
          'input',
          `There is no example ${quoted(name)}.${didYouMean(name, known) || ' "ollinaxis examples" lists them.'}`,
        );
      }
      if (existsSync(targetOf(name)) && !readFileSync(targetOf(name)).equals(readFileSync(sourceOf(name)))) {
        throw new Failure(
          'input',
          printable(
            `${targetOf(name)} exists and differs from the example. Rename it, or choose another folder with --to.`,
          ),
        );
      }
    }
    makeFolder(destination);
    for (const name of names)
      if (!existsSync(targetOf(name))) copyFileSync(sourceOf(name), targetOf(name), constants.COPYFILE_EXCL);
  } catch (error) {
    if (error instanceof Failure) throw error;
    throw new Failure(
      'output',
      printable(`Cannot copy to ${destination}: ${messageOf(error)}. Choose another folder with --to.`),
    );
  }
  return names.map((name) => printable(`Copied ${targetOf(name)}`)).join('\n');
}
