/** Where pictures and pages go: into a file that was named, or to the browser. */
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, extname, join } from 'node:path';
import { Failure } from '../failure.js';
import { writeFileAtomically } from '../io/atomic-file.js';
import { bestEffort } from '../io/best-effort.js';
import { writeFailure } from '../io/write-failure.js';

export interface OutputFlags {
  readonly out?: string;
  readonly force?: boolean;
}

/** Checks the output file, and returns its format. Call this before reading the data, which may take long. */
export function checkOutput({ out, force }: OutputFlags, formats: readonly string[], flag = '--out'): string {
  if (out === undefined) return '.html';
  const format = extname(out).toLowerCase();
  if (!formats.includes(format)) throw new Failure('input', `${flag} ${out}: end the name in ${formats.join(' or ')}.`);
  if (!bestEffort(() => statSync(dirname(out)).isDirectory()))
    throw new Failure('input', `${flag} ${out}: there is no folder ${dirname(out)}. Make it first.`);
  if (!force && existsSync(out))
    throw new Failure('input', `${out} exists. Add --force to replace it, or give another name with ${flag}.`);
  return format;
}

function browserCommand({ BROWSER, DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION }: NodeJS.ProcessEnv): string | undefined {
  if (BROWSER) return BROWSER === 'none' ? undefined : BROWSER;
  if (process.platform === 'darwin') return SSH_CONNECTION ? undefined : 'open';
  if (process.platform === 'win32') return 'explorer';
  return DISPLAY || WAYLAND_DISPLAY ? 'xdg-open' : undefined;
}

function temporaryPage(): string {
  try {
    return join(mkdtempSync(join(tmpdir(), 'ollingraph-')), 'index.html');
  } catch (error) {
    throw writeFailure(tmpdir(), error);
  }
}

/** Writes the file, or opens a page in the browser. The path is always printed, in case there is no browser. */
export function deliver(content: string | Uint8Array, out: string | undefined): void {
  const path = out ?? temporaryPage();
  writeFileAtomically(path, content);
  console.log(path);
  const browser = out === undefined ? browserCommand(process.env) : undefined;
  if (browser === undefined) return;
  spawn(browser, [path], { detached: true, stdio: 'ignore' })
    .on('error', () => console.error(`Could not start ${browser}. Open that file in a browser, or set BROWSER.`))
    .unref();
}
