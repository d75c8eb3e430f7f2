/** A script that stands in for the C compiler, and keeps a log of what it is asked to build. */
import { chmodSync } from 'node:fs';
import { expect } from 'vitest';
import { isAlive } from '../../src/parallel/processes.js';
import type { Folder } from './command.js';

export const patience = { timeout: 60_000, interval: 20 };

/**
 * Its "library" is a copy of the source. While there is a file named `hold`, a child of it waits, as a stalled cc1
 * would. Questions about itself go to `real`, if that is given.
 */
export function fakeCompiler(folder: Folder, real = 'true') {
  folder.write('log', '').write('pids', '').write('asked', '');
  folder.write(
    'fake-cc',
    `#!/bin/sh
case "$*" in *" -o "*) ;; *) echo >> '${folder.path('asked')}'; exec ${real} "$@" ;; esac
while [ "$1" != -o ]; do shift; done
cd '${folder.root}'
cat > "$2"
touch "\${TMPDIR:-.}/cc.s"
(while [ -e hold ]; do sleep 0.02; done) &
echo $$ $! >> pids
echo "begin $(head -n 1 "$2")" >> log
wait
echo end >> log
`,
  );
  chmodSync(folder.path('fake-cc'), 0o755);
  const log = () => folder.read('log').split('\n').filter(Boolean);
  const begun = () => log().flatMap((line) => (line.startsWith('begin ') ? [line.slice('begin '.length)] : []));
  const pids = () => folder.read('pids').split(/\s+/).filter(Boolean).map(Number);
  return {
    path: folder.path('fake-cc'),
    /** The first line of each source. */
    begun,
    questions: () => folder.read('asked').length,
    hasBegun: (count = 1) => expect.poll(() => begun().length, patience).toBeGreaterThanOrEqual(count),
    hasGone: () => expect.poll(() => pids().filter((pid) => isAlive(pid)), patience).toEqual([]),
    mostAtOnce() {
      let running = 0;
      return Math.max(...log().map((line) => (running += line === 'end' ? -1 : 1)));
    },
  };
}
