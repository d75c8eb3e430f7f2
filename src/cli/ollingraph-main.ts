/** The viewer of time series, 1D files and horizon shapes. */
import { plainLineView } from '../view/figure.js';
import type { LineView } from '../view/figure.js';
import { lineFilm } from '../view/film/film.js';
import { linePage } from '../view/html.js';
import { lineChartOf } from '../view/line-view.js';
import { readLineFigure } from '../view/read/line-figure.js';
import { lineChartSvg } from '../view/static-plot.js';
import type { Range } from '../view/svg.js';
import { deliverFilm } from './view-film.js';
import { checkLogLimits, frameFor, limits, planOutput, runViewer, show, viewerCommand } from './viewer-command.js';
import type { ViewerFlags } from './viewer-command.js';

interface Flags extends ViewerFlags {
  readonly derivative?: boolean;
  readonly polar: boolean;
  readonly xrange?: Range;
  readonly yrange?: Range;
}

const program = viewerCommand('ollingraph')
  .description('Plots time series, 1D files and horizon shapes.')
  .argument('<files...>', '.tl, .rl, .zl or .dl files')
  .option('--all-times', 'draw every frame at once')
  .option('--derivative', 'plot the slope')
  .option('--no-polar', 'plot a horizon as radius against angle')
  .option('--xrange <low:high>', 'the limits of the horizontal axis', limits)
  .option('--yrange <low:high>', 'the limits of the vertical axis', limits)
  .option('--only', 'leave out the files of ranks that are not named')
  .action(async (files: string[], flags: Flags) => {
    const { allTimes = false, derivative = false, log = false } = flags;
    checkLogLimits('--yrange', flags.yrange, log);
    const { kind, choice } = await planOutput(flags);
    const figure = readLineFigure(files, { ...flags, ...choice });
    const view: LineView = {
      ...plainLineView,
      allTimes,
      derivative,
      logY: log,
      xRange: flags.xrange,
      yRange: flags.yrange,
      frame: frameFor(figure.times, flags),
      polar: figure.isHorizon && flags.polar && !derivative && !log,
    };
    if (kind === 'film') return deliverFilm(lineFilm(figure, view), figure.notes, flags);
    await show(
      kind === 'picture' ? lineChartSvg(lineChartOf(figure, view)) : linePage(figure, view),
      figure.notes,
      flags,
    );
  });

await runViewer(program);
