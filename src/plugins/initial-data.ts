/** Families of initial data from a plug-in. */
import * as family from '../initial/family.js';
import type { Hole, InitialDataFamily, SliceData } from '../model/initial-data.js';
import type { Entries } from '../params/entry.js';
import type { Variable } from '../spacetime/variable.js';
import { assign } from '../spacetime/variable.js';
import type { Operand } from '../symbolic/expr.js';
import type { Expr } from '../symbolic/node.js';
import type { Tensor } from '../symbolic/tensor.js';
import { checkData } from './checks/data.js';
import { checkDefinition, checkKeys, commonPart, isWord, PluginModule, strictly } from './definition.js';
import type { Definition, Guard, PluginParams } from './definition.js';
import { built } from './matter.js';
import { checkedAdvice } from './advice.js';
import type { PluginAdvice } from './advice.js';

/** γ_ij = ψ⁴ `metric`, and K_ij = ψ⁴ (`traceFreeCurvature` + `metric` `trace` / 3). What is left out is as in flat space. */
export interface PluginData {
  readonly psi?: Operand;
  readonly metric?: Tensor;
  readonly trace?: Operand;
  readonly traceFreeCurvature?: Tensor;
  /** The run starts with these, unless `ilapse` or `lapse_profile` says otherwise. */
  readonly lapse?: Operand;
  readonly shift?: Tensor;
  /** Variables of the matter, each with its value. Those left out are zero. */
  readonly matter?: readonly (readonly [Variable, Tensor | Operand])[];
}

interface DataDefinition<Own extends Entries> extends Definition<Own> {
  /** The kinds of matter that `mattertype` must list. */
  readonly requires?: readonly string[];
  /** The black holes in the data, with the heights of their punctures. Gauges that cannot hold them are warned of. */
  holes?(params: PluginParams<Own>): readonly { readonly mass: number; readonly z?: number }[];
  /** For `autosetup`, beyond what it finds from `holes` and from the data themselves. */
  advice?(params: PluginParams<Own>): PluginAdvice;
}

export interface ExactDefinition<Own extends Entries> extends DataDefinition<Own> {
  data(params: PluginParams<Own>): PluginData;
}

export interface SolvedDefinition<Own extends Entries> extends DataDefinition<Own> {
  /** The part of ψ that is known, such as 1 + M / 2R for a puncture. By default 1. */
  background?(params: PluginParams<Own>): Operand;
  /** `psi` is the ψ that will be found. */
  data(params: PluginParams<Own>, psi: Expr): Omit<PluginData, 'psi'>;
}

const indicesOf = { psi: '', metric: '_ij', trace: '', traceFreeCurvature: '_ij', lapse: '', shift: '^i' } as const;

function checkedData(given: PluginData, isSolved: boolean): Partial<SliceData> {
  checkKeys(given, 'What data returns', [], [...Object.keys(indicesOf), 'matter']);
  if (isSolved && given.psi !== undefined)
    throw new Error(
      'solvedData finds psi, so data cannot give it. Give its known part as background, or use exactData.',
    );
  const geometry = Object.entries(indicesOf).flatMap(([key, indices]) => {
    const value = given[key as keyof typeof indicesOf];
    if (value === undefined) return [];
    const tensor = built(value, indices, key);
    return [[key, indices === '' ? tensor.at() : tensor] as const];
  });
  const pairs: unknown = given.matter ?? [];
  if (!Array.isArray(pairs) || !pairs.every((pair) => Array.isArray(pair) && pair.length === 2))
    throw new Error('matter must be a list of pairs, as in [[variable, value]].');
  for (const [variable, value] of given.matter ?? []) assign(variable, value);
  return { ...Object.fromEntries(geometry), matter: pairs as SliceData['matter'] };
}

function checkedHoles(holes: ReturnType<Required<DataDefinition<Entries>>['holes']>): Hole[] {
  if (!Array.isArray(holes)) throw new Error('holes must give a list, such as [{ mass: 1, z: 0 }].');
  return (holes as readonly { mass: number; z?: number }[]).map((hole) => {
    checkKeys(hole, 'A hole', ['mass'], ['z']);
    if (!Number.isFinite(hole.mass) || !Number.isFinite(hole.z ?? 0))
      throw new Error('The mass and the z of a hole must be numbers.');
    return { mass: hole.mass, punctureAt: hole.z };
  });
}

type SharedPart = ReturnType<typeof commonPart> &
  Pick<InitialDataFamily, 'requires' | 'holes' | 'advice' | 'checkSetup'>;

function sharedPart<Own extends Entries>(definition: DataDefinition<Own>, guard: Guard): SharedPart {
  return {
    ...commonPart(definition, 'Initial data', guard),
    requires: definition.requires,
    holes: (params) => guard('holes', () => checkedHoles(definition.holes?.(strictly(params)) ?? [])),
    advice: (params) =>
      guard('advice', () => checkedAdvice(definition.advice?.(strictly(params)) ?? {}, params, definition.name)),
    checkSetup(_, problems, run) {
      if (!run.checkpoint && !problems.hasErrors) guard('data', () => checkData(problems, run));
    },
  };
}

function checkFamily(definition: { readonly requires?: unknown }, maker: string, optionalHooks: string[]): void {
  checkDefinition(definition, maker, { hooks: ['data'], optionalHooks, others: ['requires'] });
  const { requires = [] } = definition;
  if (!Array.isArray(requires) || !requires.every(isWord))
    throw new Error("requires must be a list of the names of kinds of matter, such as ['mine'].");
}

/** A new value of `idata`, for data in closed form. */
export function exactData<Own extends Entries = Record<never, never>>(definition: ExactDefinition<Own>): PluginModule {
  checkFamily(definition, 'exactData', ['holes', 'advice']);
  return new PluginModule(`initial data ${definition.name}`, (guard) =>
    family.exactData({
      ...sharedPart(definition, guard),
      data: (params) => guard('data', () => checkedData(definition.data(strictly(params)), false)),
    }),
  );
}

/** A new value of `idata`, whose ψ is solved from the Hamiltonian constraint. */
export function solvedData<Own extends Entries = Record<never, never>>(
  definition: SolvedDefinition<Own>,
): PluginModule {
  checkFamily(definition, 'solvedData', ['holes', 'advice', 'background']);
  return new PluginModule(`initial data ${definition.name}`, (guard) =>
    family.solvedData({
      ...sharedPart(definition, guard),
      background: (params) =>
        guard('background', () =>
          built(definition.background ? definition.background(strictly(params)) : 1, '', 'background').at(),
        ),
      data: (params, psi) => guard('data', () => checkedData(definition.data(strictly(params), psi), true)),
    }),
  );
}
