/** Bundles the scripts and styles that pages carry inline, into dist/pages/. */
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

await build({
  absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
  entryPoints: ['page/line-page.ts', 'page/map-page.ts', 'page/viewer.css', 'report/report.css'].map(
    (name) => `src/view/${name}`,
  ),
  entryNames: '[name]',
  outdir: 'dist/pages',
  bundle: true,
  minify: true,
  target: 'es2022',
  logLevel: 'warning',
});
