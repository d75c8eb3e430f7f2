// Claims each directory that its parent names, at the instant given, and holds them all until it is killed.
import { messageOf } from '../../../src/failure.js';
import { claimOutputDirectory } from '../../../src/io/output-directory.js';

process.on('message', ({ path, instant }: { path: string; instant: number }) => {
  while (Date.now() < instant) continue;
  try {
    claimOutputDirectory(path, undefined);
    process.send?.('claimed');
  } catch (error) {
    process.send?.(messageOf(error));
  }
});
process.send?.('ready');
