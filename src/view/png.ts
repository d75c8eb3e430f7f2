/** Turns SVG into PNG in WebAssembly, with a font of its own, since a cluster may have neither browser nor fonts. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { isLimited, memoryShortage } from '../address-space.js';
import { fittedToLimit } from '../kernel/cap-memory.js';
import { packageRoot } from '../run/installation.js';

const packageFile = (name: string): Buffer =>
  readFileSync(createRequire(new URL('package.json', packageRoot)).resolve(name));

let started: Promise<void> | undefined;

function start(): Promise<void> {
  const module = fittedToLimit(packageFile('@resvg/resvg-wasm/index_bg.wasm'));
  // resvg looks at these, which makes Node load its HTTP client. That reserves 4 GB, and no viewer uses it.
  if (isLimited) for (const name of ['Request', 'Response']) Reflect.deleteProperty(globalThis, name);
  return initWasm(module);
}

async function render(svg: string): Promise<Uint8Array> {
  await (started ??= start());
  const font = { fontBuffers: [packageFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf')], defaultFontFamily: 'DejaVu Sans' };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: 2 } }).render().asPng();
}

export const pngOf = (svg: string): Promise<Uint8Array> =>
  render(svg).catch((error: unknown) => {
    // A RangeError means that the memory could not be made, and a RuntimeError that it could not grow.
    const isShort = error instanceof RangeError || error instanceof WebAssembly.RuntimeError;
    throw isLimited && isShort ? memoryShortage('drawing a PNG', ', or write a .svg file') : error;
  });
