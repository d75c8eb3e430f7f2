/** The viewer of 2D files. */
import { plainMapView } from '../view/figure.js';
import type { MapView } from '../view/figure.js';
import { mapPage } from '../view/html.js';
import { mapSvg } from '../view/map-plot.js';
import { finestWindow } from '../view/map-sampling.js';
import { readMapFigure } from '../view/read/map-figure.js';
import { surfaceSvg } from '../view/surface-plot.js';
import type { Range } from '../view/svg.js';
import { checkLogLimits, frameFor, isPicture, limits, runViewer, show, viewerCommand } from './viewer-command.js';
import type { ViewerFlags } from './viewer-command.js';

interface Flags extends ViewerFlags {
  readonly mirror?: boolean;
  readonly surface?: boolean;
  readonly finest?: boolean;
  readonly boxes: boolean;
  readonly horizons: boolean;
  readonly rrange?: Range;
  readonly zrange?: Range;
  readonly range?: Range;
}

const program = viewerCommand('ollingraph2D')
  .description('Shows a 2D array, composed from all its grids and ranks.')
  .argument('<files...>', 'any .2D file of the array')
  .option('--mirror', 'add the mirror images across the axis and the equator')
  .option('--surface', 'draw a surface instead of a colour map')
  .option('--no-boxes', 'leave out the outlines of the finer grids')
  .option('--no-horizons', 'leave out the horizons')
  .option('--finest', 'zoom to the finest grid of the frame')
  .option('--rrange <low:high>', 'the limits of r', limits)
  .option('--zrange <low:high>', 'the limits of z', limits)
  .option('--range <low:high>', 'the limits of the colours', limits)
  .option('--only', 'leave out the files of grids and ranks that are not named')
  .action(async (files: string[], flags: Flags) => {
    const { mirror = false, surface = false, log = false, boxes } = flags;
    checkLogLimits('--range', flags.range, log);
    const isStill = isPicture(flags);
    const figure = readMapFigure(files, { ...flags, single: isStill });
    const frame = frameFor(figure.times, flags);
    const zoom = flags.finest ? finestWindow(figure.frames[frame], figure.parity, mirror) : undefined;
    const view: MapView = {
      ...plainMapView,
      mirror,
      surface,
      log,
      boxes,
      frame,
      valueRange: flags.range,
      rRange: flags.rrange ?? zoom?.rRange,
      zRange: flags.zrange ?? zoom?.zRange,
    };
    const draw = !isStill ? mapPage : surface ? surfaceSvg : mapSvg;
    await show(draw(figure, view), figure.notes, flags);
  });

await runViewer(program);
