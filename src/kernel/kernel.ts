/** A kernel is a computation done at every point of a grid. Here are its definition, and the loops that it becomes. */
import { elementaryFunctions } from '../symbolic/node.js';
import type { Expr, Field } from '../symbolic/node.js';

/** Sets a field to a value. */
export interface Store {
  readonly field: Field;
  readonly value: Expr;
  /** Only in a kernel's `doubled` array, and always there: the value for the column after. */
  readonly next?: Expr;
  /** The offset of the point that is set, in columns and rows. The default is 0. */
  readonly di?: number;
  readonly dj?: number;
}

export type Combination = 'sum' | 'max';

/** The sum or the maximum of a value along each row. */
export interface Reduction {
  readonly combine: Combination;
  readonly value: Expr;
}

/**
 * What to compute at each point of a rectangle. An output array may share memory with an input only if each store is
 * computed from the value that it overwrites, so that the load is sure to come first.
 */
export interface KernelDefinition {
  readonly name: string;
  /** The components of each array that the kernel is given. */
  readonly arrays: readonly (readonly Field[])[];
  readonly stores?: readonly Store[];
  readonly reductions?: readonly Reduction[];
  /** Work on one point at a time. Otherwise the kernel writes whole vectors, even past the rectangle's last column. */
  readonly isScalar?: boolean;
  /** The index of an array that has two columns for each of the kernel's, as a finer grid does. */
  readonly doubled?: number;
  /** It is not worth a C compiler's time, so it is WebAssembly on either back end. */
  readonly runsOnce?: boolean;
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
 * `args` are the positions of earlier instructions in the same loop. One loop passes a value to another by `keep` and
 * `recall`, through a slot. A `row` slot holds one value for the whole row, and a `tile` slot one for each point.
 *
 * The instructions between `if` and `endIf` run only if the condition is positive in some lane. `if` takes the condition
 * and the usual value, and is the result. `endIf` takes the `if`, the condition and the value for those lanes.
 */
export type Instruction = { readonly args: readonly number[] } & (
  | { readonly op: Arithmetic | LibraryFunction | 'column' | 'row' | 'if' | 'endIf' }
  | { readonly op: 'constant'; readonly value: number }
  | { readonly op: 'runtimeConstant'; readonly index: number }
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

/**
 * A scheduled kernel. For each row the prologue runs once. The row is then cut into tiles of columns, small enough to
 * stay in the cache, and all the loops run on one tile before the next.
 */
export interface Program extends Signature {
  readonly isScalar: boolean;
  readonly doubled?: number;
  readonly prologue: Loop;
  readonly loops: readonly Loop[];
  readonly slots: Readonly<Record<'row' | 'tile', number>>;
}

/**
 * A kernel is called with the address of one block of doubles. These are the places in it of the first five. Then comes
 * a `layout` for each array, and then the run-time constants.
 */
export const argument = { firstColumn: 0, endColumn: 1, firstRow: 2, endRow: 3, results: 4 } as const;
export const layout = { origin: 0, pitch: 1, rowStride: 2, rowStep: 3, columnStep: 4 } as const;
export const arrayArgument = (array: number): number => 5 + 5 * array;
export const constantArgument = (signature: Signature, index: number): number =>
  arrayArgument(signature.arrayCount) + index;

/** The column after the rectangle's last. Every launch sets it, so that a vector's spare lanes can be left out. */
export const endColumnConstant = 'launch.endColumn';

/** The value that a reduction starts from. */
export const identityOf = (combine: Combination): number => (combine === 'sum' ? 0 : -Number.MAX_VALUE);

/** The number of arithmetic operations at an ordinary point. Tests guard speed by this count, and not by timing. */
export function operationCount(program: Program): number {
  const free = new Set(['constant', 'runtimeConstant', 'column', 'row', 'load', 'store', 'keep', 'recall', 'endIf']);
  let depth = 0;
  return program.loops.flat().filter(({ op }) => {
    depth += Number(op === 'if') - Number(op === 'endIf');
    return depth === 0 && !free.has(op);
  }).length;
}

/** A name for the same field in another of a kernel's arrays, such as its output. */
export const copyOf = (role: string, field: Field): Field => ({ ...field, name: `${role}.${field.name}` });

export const copiesOf = (role: string, fields: readonly Field[]): Field[] => fields.map((each) => copyOf(role, each));
