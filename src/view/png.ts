/** Turns SVG into PNG or pixels, in WebAssembly, with a font of its own, since a cluster may have neither browser nor fonts. */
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

type Image = ReturnType<InstanceType<typeof Resvg>['render']>;

let fontFile: Buffer | undefined;

async function render<T>(svg: string, zoom: number, take: (image: Image) => T): Promise<T> {
  try {
    await (started ??= start());
    fontFile ??= packageFile('dejavu-fonts-ttf/ttf/DejaVuSans.ttf');
    const font = { fontBuffers: [fontFile], defaultFontFamily: 'DejaVu Sans' };
    const drawing = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: zoom } });
    const image = drawing.render();
    const taken = take(image);
    // The garbage collector does not see this memory, and a film would fill it.
    image.free();
    drawing.free();
    return taken;
  } catch (error) {
    // A RangeError means that the memory could not be made, and a RuntimeError that it could not grow.
    const isShort = error instanceof RangeError || error instanceof WebAssembly.RuntimeError;
    throw isLimited && isShort ? memoryShortage('drawing a PNG', ', or write a .svg file') : error;
  }
}

export const pngOf = (svg: string): Promise<Uint8Array> => render(svg, 2, (image) => image.asPng());

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** RGBA, row by row from the top. */
  readonly data: Uint8Array;
}

export const pixelsOf = (svg: string, zoom: number): Promise<Pixels> =>
  render(svg, zoom, ({ width, height, pixels }) => ({ width, height, data: pixels }));
