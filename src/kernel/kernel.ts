/** What a kernel is asked to do, and the plain loops that it is compiled into. */
import { elementaryFunctions } from '../symbolic/node.js';
import type { Expr, Field } from '../symbolic/node.js';

export interface Store {
  readonly field: Field;
  readonly value: Expr;
  /** Columns and rows from the point; none by default. */
  readonly di?: number;
  readonly dj?: number;
}

export type Combination = 'sum' | 'max';

/** One number for each row. */
export interface Reduction {
  readonly combine: Combination;
  readonly value: Expr;
}

/**
 * Work at each point of a rectangle. Two arrays may be given the same memory only where each store depends
 * on the loads that it overwrites.
 */
export interface KernelDefinition {
  readonly name: string;
  /** The components of each array that the kernel is given. */
  readonly arrays: readonly (readonly Field[])[];
  readonly stores?: readonly Store[];
  readonly reductions?: readonly Reduction[];
  /** One point at a time. Vector kernels write whole vectors, past the rectangle's last column. */
  readonly isScalar?: boolean;
}

export interface Address {
  readonly array: number;
  readonly component: number;
  readonly di: number;
  readonly dj: number;
}

export type Arithmetic = 'add' | 'sub' | 'mul' | 'div' | 'neg' | 'sqrt' | 'abs' | 'max' | 'select';
export const libraryFunctions = [...elementaryFunctions, 'floor'] as const;
export type LibraryFunction = (typeof libraryFunctions)[number];
export const isLibraryFunction = (op: string): op is LibraryFunction => libraryFunctions.some((name) => name === op);

/**
 * `args` are the positions of earlier instructions in the same loop. Loops pass values on through slots: those
 * of a `row` hold one vector, and those of a `tile` one for each turn of the loop.
 */
export type Instruction = { readonly args: readonly number[] } & (
  | { readonly op: Arithmetic | LibraryFunction | 'column' | 'row' }
  | { readonly op: 'constant'; readonly value: number }
  | { readonly op: 'uniform'; readonly index: number }
  | { readonly op: 'load' | 'store'; readonly address: Address }
  | { readonly op: 'keep' | 'recall'; readonly scope: 'row' | 'tile'; readonly slot: number }
  | { readonly op: 'reduce'; readonly index: number }
);

export type Loop = readonly Instruction[];

/** What a caller must know of a compiled kernel. */
export interface Signature {
  readonly name: string;
  readonly arrayCount: number;
  readonly runtimeConstants: readonly string[];
  readonly reductions: readonly Combination[];
}

/** For each row: the prologue once, then each loop over each tile of columns in turn. */
export interface Program extends Signature {
  readonly isScalar: boolean;
  readonly prologue: Loop;
  readonly loops: readonly Loop[];
  readonly slots: Readonly<Record<'row' | 'tile', number>>;
}

/** A kernel takes the address of one block of doubles: these, then `layout` for each array, then the uniforms. */
export const argument = { firstColumn: 0, endColumn: 1, firstRow: 2, endRow: 3, results: 4 } as const;
export const layout = { origin: 0, pitch: 1, rowStride: 2, rowStep: 3, columnStep: 4 } as const;
export const arrayArgument = (array: number): number => 5 + 5 * array;
export const constantArgument = (signature: Signature, index: number): number =>
  arrayArgument(signature.arrayCount) + index;

/** Set by every launch: the column past the rectangle's last, to keep the spare lanes out of reductions. */
export const endColumnConstant = 'launch.endColumn';

export const identityOf = (combine: Combination): number => (combine === 'sum' ? 0 : -Number.MAX_VALUE);

/** Arithmetic at each point: the figure that tests pin in place of a time. */
export function operationCount(program: Program): number {
  const free = new Set(['constant', 'uniform', 'column', 'row', 'load', 'store', 'keep', 'recall']);
  return program.loops.flat().filter(({ op }) => !free.has(op)).length;
}

/** The same field in another array of a kernel. */
export const copyOf = (role: string, field: Field): Field => ({ ...field, name: `${role}.${field.name}` });

export const copiesOf = (role: string, fields: readonly Field[]): Field[] => fields.map((each) => copyOf(role, each));
