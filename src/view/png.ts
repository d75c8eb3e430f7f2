/** Turns SVG into PNG in WebAssembly, with a font of its own, since a cluster may have neither browser nor fonts. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { packageRoot } from '../run/installation.js';

const packageFile = (name: string): Buffer =>
  readFileSync(createRequire(new URL('package.json', packageRoot)).resolve(name));

let started: Promise<void> | undefined;

export async function pngOf(svg: string): Promise<Uint8Array> {
  await (started ??= initWasm(packageFile('@resvg/resvg-wasm/index_bg.wasm')));
  const font = { fontBuffers: [packageFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')], defaultFontFamily: 'DejaVu Sans' };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: 2 } }).render().asPng();
}
