/** The pictures of a report: the main field at a few times, and the last frames of the others. */
import { builtIn } from '../../modules.js';
import type { RunRecord } from '../../run/run-record.js';
import { plainMapView } from '../figure.js';
import { focusOf, strengthOf } from '../focus.js';
import { mapSvg } from '../map-plot.js';
import { isPlaneFile, parseName } from '../read/file-names.js';
import { readMapFigure } from '../read/map-figure.js';
import { attempt, paragraph, section } from './markup.js';

const MOST_ARRAYS = 4;
/** The frames of the main field among which to choose. */
const CANDIDATES = 12;

/** One file of each array. The main field comes first: that of the matter, or else the first of `outvars2D`. */
function planeFiles(files: readonly string[], record?: RunRecord): string[] {
  const byArray = new Map(
    files
      .filter(isPlaneFile)
      .toReversed()
      .map((path) => [parseName(path).array, path]),
  );
  const listed = [record?.parameters.outvars2D ?? []].flat().filter((array) => byArray.has(array));
  const arrays = [...listed, ...[...byArray.keys()].reverse()];
  const ofMatter = arrays.filter((array) => builtIn.ofKind('matter').some(({ name }) => array.startsWith(`${name}_`)));
  return [...new Set([...ofMatter.slice(0, 1), ...arrays])].slice(0, MOST_ARRAYS).map((array) => byArray.get(array)!);
}

/** One frame, by default the last, with its own window and colours. */
function framePicture(path: string, time?: number): string {
  const figure = readMapFigure([path], { single: true, time });
  return mapSvg(figure, { ...plainMapView, mirror: true, focus: focusOf(figure) }, { width: 660, height: 520 });
}

/** The first frame in which something happens, and the last. The strongest too, if those are both much weaker. */
function mainPictures(path: string): string {
  const { times, frames } = readMapFigure([path], { mostFrames: CANDIDATES, horizons: false });
  const strengths = frames.map(strengthOf);
  const peak = Math.max(...strengths);
  const last = strengths.length - 1;
  const first = strengths.findIndex((strength) => strength >= 1e-3 * peak);
  const strongest = peak > 2 * Math.max(strengths[first], strengths[last]) ? [strengths.indexOf(peak)] : [];
  return [...new Set([first, ...strongest, last])].map((index) => framePicture(path, times[index])).join('');
}

export function fieldSections(
  files: readonly string[],
  problems: string[],
  record?: RunRecord,
): { main: string; others: string } {
  const [main, ...others] = planeFiles(files, record);
  const none = paragraph(
    'There is no .2D file to draw. A run writes those for outvars2D, unless outformat is hdf5.',
    'aside',
  );
  return {
    main: section('The main field', [main ? attempt(() => mainPictures(main), problems) : none]),
    others: section(
      'Last frames of other fields',
      others.map((path) => attempt(() => framePicture(path), problems)),
    ),
  };
}
