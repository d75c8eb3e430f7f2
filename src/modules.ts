/** The one list of what is built in. */
import { cartesianExport } from './diagnostics/cartesian-export.js';
import { centralValues } from './diagnostics/central.js';
import { extrema } from './diagnostics/extrema/module.js';
import { formulaArrays } from './diagnostics/fields/formulas/module.js';
import { fieldOutput } from './diagnostics/fields/module.js';
import { health } from './diagnostics/health/module.js';
import { horizons } from './diagnostics/horizons/module.js';
import { masses } from './diagnostics/masses/module.js';
import { waves } from './diagnostics/waves/module.js';
import { blackHoleGaugeRisks } from './gauge/black-hole-risks.js';
import { maximalLapse, maximalSlicing } from './gauge/maximal/module.js';
import { firstOrderDrivers } from './gauge/shifts/first-order-driver.js';
import { fixedShifts } from './gauge/shifts/fixed.js';
import { parabolicDriver } from './gauge/shifts/parabolic-driver.js';
import { secondOrderDrivers } from './gauge/shifts/second-order-driver.js';
import { harmonicSlicings } from './gauge/slicings/harmonic.js';
import { onePlusLogSlicings } from './gauge/slicings/one-plus-log.js';
import { shockAvoidingSlicings } from './gauge/slicings/shock-avoiding.js';
import { staticSlicing } from './gauge/slicings/static.js';
import { bowenYork } from './initial/families/bowen-york.js';
import { brillLindquist } from './initial/families/brill-lindquist.js';
import { brillSeedArray, brillWave, distortedHole } from './initial/families/brill-wave.js';
import { kerrSchild } from './initial/families/kerr-schild.js';
import { kerr } from './initial/families/kerr.js';
import { minkowski } from './initial/families/minkowski.js';
import { misner } from './initial/families/misner.js';
import { schwarzschild } from './initial/families/schwarzschild.js';
import { teukolsky } from './initial/families/teukolsky.js';
import { initialGauge } from './initial/gauge.js';
import { complexModules } from './matter/complex/modules.js';
import { maxwellModules } from './matter/maxwell/modules.js';
import { scalarModules } from './matter/scalar/modules.js';
import type { ParamsOfList } from './model/params-of-list.js';
import { Registry } from './model/registry.js';
import { regridding } from './refinement/module.js';

/** The first family of data, the first slicing and the first shift are the defaults. */
const list = [
  minkowski,
  teukolsky,
  schwarzschild,
  kerr,
  kerrSchild,
  brillLindquist,
  bowenYork,
  misner,
  brillWave,
  distortedHole,
  brillSeedArray,
  initialGauge,

  // Each kind of matter, with its own families of data. Their fields are stored in this order.
  ...scalarModules,
  ...complexModules,
  ...maxwellModules,

  ...harmonicSlicings,
  ...onePlusLogSlicings,
  ...shockAvoidingSlicings,
  staticSlicing,
  maximalSlicing,
  ...fixedShifts,
  parabolicDriver,
  ...firstOrderDrivers,
  ...secondOrderDrivers,
  blackHoleGaugeRisks,

  // Callbacks start and run in this order, which is also that of the results in run.json.
  maximalLapse,
  masses,
  horizons,
  waves,
  cartesianExport,
  regridding,
  extrema,
  centralValues,
  fieldOutput,
  formulaArrays,
  health,
] as const;

export const builtIn = new Registry(list);

/** The parameters of the core and of all the built-in modules. */
export type AllParams = ParamsOfList<(typeof list)[number]>;

/** The names that later versions of OllinAxis-BiB give to some of them. */
export type LaterNames = { readonly complex_l?: number };
