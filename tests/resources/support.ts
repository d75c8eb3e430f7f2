/** Mock machines, and the verdict on a file there. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Failure } from '../../src/failure.js';
import { sourceFromText } from '../../src/params/source.js';
import type { Machine } from '../../src/run/resources/machine.js';
import { setUp } from '../../src/run/setup.js';
import type { Request } from '../../src/run/setup.js';
import { Folder, tiny } from '../support/command.js';
import { parameterText } from '../support/settings.js';
import type { Settings } from '../support/settings.js';

/** A folder with these files, to stand for the root of the file system. */
export function treeOf(files: Record<string, string | number>): string {
  const folder = new Folder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(folder.path(name)), { recursive: true });
    writeFileSync(folder.path(name), `${text}\n`);
  }
  return folder.root;
}

export const machineWith = ({
  memory = 16e9,
  bytes = 79e9,
  files = 1e7,
  cores = 1,
  hasWideVectors = false,
} = {}): Machine => ({
  cores,
  hasWideVectors,
  memoryLimits: (ranks) => [{ bytes: memory, origin: 'the mock', ranks }],
  freeSpace: () => ({ bytes, files }),
});

/** The settings are changes to `tiny`. */
export const setupOf = (settings: Settings, request: Partial<Request> = {}, machine = machineWith()) =>
  setUp(
    { source: sourceFromText('a.par', parameterText({ ...tiny, ...settings })), overrides: [], ...request },
    machine,
  );

/** The refusal, after "refused: ", or else the warnings. */
export function verdictOn(...args: Parameters<typeof setupOf>): string {
  try {
    return setupOf(...args)
      .warnings.filter((warning) => warning.includes('warning'))
      .join('\n');
  } catch (error) {
    if (error instanceof Failure && error.kind === 'input') return `refused: ${error.message}`;
    throw error;
  }
}
