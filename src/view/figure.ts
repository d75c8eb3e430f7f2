/** What the readers make, and what pictures and pages draw. */
import type { Range } from './svg.js';

export interface Trace {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** For a horizon: the z of its centre. */
  readonly centre?: number;
}

export interface Series {
  readonly label: string;
  /** The time of each trace. Empty if there is just one trace, for all times. */
  readonly times: readonly number[];
  readonly traces: readonly Trace[];
  /** The times of the figure at which its grid did not exist. */
  readonly absences?: readonly number[];
}

interface Figure {
  readonly title: string;
  readonly times: readonly number[];
  /** What was left out, and why. */
  readonly notes: readonly string[];
}

export interface LineFigure extends Figure {
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly Series[];
  readonly isHorizon: boolean;
}

export interface Rectangle {
  readonly rRange: Range;
  readonly zRange: Range;
}

/** One frame of one file. Its ranges reach to the edges of its cells. */
export interface Patch extends Rectangle {
  readonly grid: string;
  readonly r: Float64Array;
  readonly z: Float64Array;
  /** Row by row. */
  readonly values: Float64Array;
}

export interface MapFrame {
  /** The finest last. */
  readonly patches: readonly Patch[];
  /** With x for r and y for z. */
  readonly horizons: readonly (Trace & { readonly time: number })[];
}

export interface MapFigure extends Figure {
  readonly name: string;
  readonly frames: readonly MapFrame[];
  /** The sign that the array takes across the axis and the equator, or 0 where there is no such mirror. */
  readonly parity: { readonly r: number; readonly z: number };
}

export interface LineView {
  frame: number;
  allTimes: boolean;
  /** Fit the axes to each frame, instead of to all. */
  rescale: boolean;
  logX: boolean;
  logY: boolean;
  derivative: boolean;
  polar: boolean;
  xRange?: Range;
  yRange?: Range;
}

export interface MapView {
  frame: number;
  rescale: boolean;
  log: boolean;
  mirror: boolean;
  boxes: boolean;
  horizons: boolean;
  surface: boolean;
  /** How a surface plot is drawn: the angles of view in degrees, and the cells along its longer side. */
  azimuth: number;
  elevation: number;
  cells: number;
  /** Where something happens. That is shown unless `whole` is set, and the ranges win over both. */
  focus?: Rectangle;
  whole: boolean;
  rRange?: Range;
  zRange?: Range;
  valueRange?: Range;
}

export const plainLineView: LineView = {
  frame: 0,
  allTimes: false,
  rescale: false,
  logX: false,
  logY: false,
  derivative: false,
  polar: false,
};

export const plainMapView: MapView = {
  frame: 0,
  rescale: false,
  log: false,
  mirror: false,
  boxes: true,
  horizons: true,
  surface: false,
  azimuth: 60,
  elevation: 30,
  cells: 64,
  whole: false,
};

/** The most numbers that one figure may hold. Larger files are thinned to fit. */
export const valueBudget = 3_000_000;
