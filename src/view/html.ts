/** Whole pages. Each holds all that it needs, and its policy forbids every request. */
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packageRoot } from '../run/installation.js';
import type { LineFigure, LineView, MapFigure, MapView } from './figure.js';
import { packed } from './packing.js';
import { escaped } from './svg.js';

/** scripts/bundle-pages.ts makes these. */
export const pageAsset = (name: string): string => readFileSync(new URL(`dist/pages/${name}`, packageRoot), 'utf8');

/** `body` is markup. Only `script` may run, by its hash. */
export function htmlPage(title: string, style: string, body: string, script?: string): string {
  const scripts = script ? `; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'` : '';
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; style-src 'unsafe-inline'${scripts}`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${escaped(title)}</title>
<style>${style}</style>
</head>
<body>
${body}
${script ? `<script>${script}</script>` : ''}
</body>
</html>
`;
}

function viewerPage(name: string, figure: { title: string }, view: unknown): string {
  const body = `<noscript>This viewer needs JavaScript.</noscript>
<script type="application/json" id="data">${packed({ figure, view })}</script>`;
  return htmlPage(figure.title, pageAsset('viewer.css'), body, pageAsset(`${name}.js`));
}

export const linePage = (figure: LineFigure, view: LineView): string => viewerPage('line-page', figure, view);
export const mapPage = (figure: MapFigure, view: MapView): string => viewerPage('map-page', figure, view);
