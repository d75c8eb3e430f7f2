import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { CountReporter } from './count-reporter.js';
import { nativeSource } from './native-source.js';

const root = new URL('../', import.meta.url);
const files = readdirSync(new URL('tests', root), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.test.ts'))
  .map((name) => `tests/${name}`);

/** A file that mocks a module needs a process of its own. The others share one, whose code stays optimised. */
const mocksModules = (file: string) => /\bvi\.(mock|doMock)\(/.test(readFileSync(new URL(file, root), 'utf8'));
const mocking = files.filter(mocksModules);

const common = {
  testTimeout: 600_000,
  hookTimeout: 300_000,
  env: { OLLINAXIS_CACHE: fileURLToPath(new URL('node_modules/.cache/ollinaxis', root)) },
};

export default defineConfig({
  test: {
    reporters: ['default', new CountReporter()],
    maxWorkers: availableParallelism(),
    provide: { updatesValues: process.argv.includes('--update') },
    projects: [
      {
        plugins: [nativeSource()],
        test: {
          ...common,
          name: 'common',
          include: ['tests/**/*.test.ts'],
          exclude: mocking,
          isolate: false,
        },
      },
      { test: { ...common, name: 'mocking', include: mocking } },
    ],
  },
});
