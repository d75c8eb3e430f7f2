/** Facts about this copy of the package. */
import { readFileSync } from 'node:fs';

export const packageRoot = new URL('../../', import.meta.url);

export const { version } = JSON.parse(readFileSync(new URL('package.json', packageRoot), 'utf8')) as {
  version: string;
};

/** The earlier releases whose results are the very same as this one's. A release that moves any result empties this. */
const sameResults: readonly string[] = ['0.4.0'];

export const givesSameResults = (release: string): boolean => release === version || sameResults.includes(release);
