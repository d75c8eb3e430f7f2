// Rewrites docs/parameters.md from the parameter table: npx tsx scripts/write-parameter-docs.ts
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { builtIn } from '../src/modules.js';
import { parameterManual } from '../src/params/manual.js';

const page = fileURLToPath(new URL('../docs/parameters.md', import.meta.url));
writeFileSync(page, await format(parameterManual(builtIn.table), { ...(await resolveConfig(page)), filepath: page }));
