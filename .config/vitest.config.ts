import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { CountReporter } from './count-reporter.js';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    reporters: ['default', new CountReporter()],
    maxWorkers: availableParallelism(),
    testTimeout: 600_000,
    hookTimeout: 300_000,
    provide: { updatesValues: process.argv.includes('--update') },
    env: { OLLINAXIS_CACHE: fileURLToPath(new URL('../node_modules/.cache/ollinaxis', import.meta.url)) },
  },
});
