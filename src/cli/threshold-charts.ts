/** The plots of a threshold search. Each is undefined where there is nothing to draw. */
import { middleOf } from '../study/threshold/bracket.js';
import type { Conclusions } from '../study/threshold/conclusions.js';
import type { ThresholdPlan } from '../study/threshold/plan.js';
import { lawAt, pointsOf } from '../study/threshold/scaling.js';
import { dashes, defaultStyle, lineChartSvg } from '../view/static-plot.js';
import type { Curve, LineStyle } from '../view/static-plot.js';
import { withError } from './threshold-text.js';

const dots: LineStyle = { colour: '#222222', width: 0, dash: dashes.solid, markers: true };
const guide: LineStyle = { colour: '#777777', width: 1, dash: dashes.dashed, markers: false };

export function scalingChart(
  { name, peak }: ThresholdPlan,
  { bracket, rungs, gamma }: Conclusions,
): string | undefined {
  if (!bracket || rungs.length < 2) return undefined;
  const points = pointsOf(rungs, middleOf(bracket));
  const [first, last] = [points[0].x - 0.3, points[points.length - 1].x + 0.3];
  const curves: Curve[] = [];
  if ('law' in gamma) {
    const { law } = gamma;
    const x = Array.from({ length: 301 }, (_, n) => first + ((last - first) * n) / 300);
    curves.push({ label: 'fit', x, y: x.map((at) => lawAt(law, at)) });
    curves.push({ label: 'its power law', x, y: x.map((at) => law.intercept + law.slope * at) });
  }
  curves.push({ label: 'dispersing runs', x: points.map(({ x }) => x), y: points.map(({ y }) => y) });
  return lineChartSvg({
    title: 'law' in gamma ? `Scaling: γ = ${withError(gamma)}` : 'Scaling: no fit',
    xLabel: `ln |${name} − threshold|`,
    yLabel: `ln ${peak.name}`,
    xRange: [first, last],
    curves,
    styles: new Map([
      ['its power law', guide],
      ['dispersing runs', dots],
    ]),
  });
}

export function echoChart({ field }: ThresholdPlan, { histories, delta }: Conclusions): string | undefined {
  if ('reason' in delta) return undefined;
  const { accumulationTime, crossings } = delta;
  const logarithmic = (time: number): number => -Math.log(accumulationTime - time);
  // Stop here. Any later, the error of tau* would decide where a point is drawn.
  const end = logarithmic(crossings[crossings.length - 1]) + 0.75 * delta.value;
  const curves = histories.map(({ times, values }, n) => {
    const x = times.map(logarithmic).filter((at) => at <= end);
    return { label: n === 0 ? 'dispersing run' : 'collapsing run', x, y: values.slice(0, x.length) };
  });
  return lineChartSvg({
    title: `Echoes: Δ = ${withError(delta)}`,
    xLabel: '−ln(τ* − τ)',
    yLabel: `${field} at the origin`,
    curves: [...curves, { label: 'crossings used', x: crossings.map(logarithmic), y: crossings.map(() => 0) }],
    styles: new Map([
      ['collapsing run', { ...defaultStyle(1), dash: dashes.dashed }],
      ['crossings used', dots],
    ]),
  });
}
