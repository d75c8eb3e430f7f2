/** The viewer of 2D files. */
import { Option } from 'commander';
import { plainMapView } from '../view/figure.js';
import type { MapView } from '../view/figure.js';
import { mapFilm } from '../view/film/film.js';
import { focusOf } from '../view/focus.js';
import { mapPage } from '../view/html.js';
import { mapSvg } from '../view/map-plot.js';
import { finestWindow, sweptByFinest } from '../view/map-sampling.js';
import { readMapFigure } from '../view/read/map-figure.js';
import { surfaceSvg } from '../view/surface-plot.js';
import type { Range } from '../view/svg.js';
import { deliverFilm } from './view-film.js';
import { checkLogLimits, frameFor, limits, planOutput, runViewer, show, viewerCommand } from './viewer-command.js';
import type { ViewerFlags } from './viewer-command.js';

interface Flags extends ViewerFlags {
  readonly mirror?: boolean;
  readonly surface?: boolean;
  readonly finest?: boolean;
  readonly focus?: boolean;
  readonly whole?: boolean;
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
  .addOption(
    new Option('--focus', 'zoom to where something happens, as a page or a film does').conflicts(['whole', 'finest']),
  )
  .addOption(new Option('--whole', 'show the whole grid, as a picture does').conflicts('finest'))
  .option('--rrange <low:high>', 'the limits of r', limits)
  .option('--zrange <low:high>', 'the limits of z', limits)
  .option('--range <low:high>', 'the limits of the colours', limits)
  .option('--only', 'leave out the files of grids and ranks that are not named')
  .action(async (files: string[], flags: Flags) => {
    const { mirror = false, surface = false, log = false, boxes } = flags;
    checkLogLimits('--range', flags.range, log);
    const { kind, choice } = await planOutput(flags);
    const figure = readMapFigure(files, { ...flags, ...choice });
    const frame = frameFor(figure.times, flags);
    const zoom = !flags.finest
      ? undefined
      : kind === 'film'
        ? sweptByFinest(figure, mirror)
        : finestWindow(figure.frames[frame], figure.parity, mirror);
    const isFocused =
      flags.focus ?? !(kind === 'picture' || flags.whole || flags.finest || flags.rrange || flags.zrange);
    const view: MapView = {
      ...plainMapView,
      mirror,
      surface,
      log,
      boxes,
      frame,
      focus: isFocused || kind === 'page' ? focusOf(figure) : undefined,
      whole: !isFocused,
      valueRange: flags.range,
      rRange: flags.rrange ?? zoom?.rRange,
      zRange: flags.zrange ?? zoom?.zRange,
    };
    if (kind === 'film') return deliverFilm(mapFilm(figure, view), figure.notes, flags);
    const draw = kind === 'page' ? mapPage : surface ? surfaceSvg : mapSvg;
    await show(draw(figure, view), figure.notes, flags);
  });

await runViewer(program);
