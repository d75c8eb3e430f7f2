/**
 * Writes a program as WebAssembly, with vectors of two doubles. The scratch area at the start of the memory holds its
 * constants, then its row slots, then its tile slots.
 */
import { scratchBytes } from './heap.js';
import {
  argument,
  arrayArgument,
  identityOf,
  isLibraryFunction,
  layout,
  libraryFunctions,
  constantArgument,
} from './kernel.js';
import type { Address, Instruction, Loop, Program } from './kernel.js';
import { assemble, callImport, doWhile, endIf, f64, f64x2, i32, local, startIf } from './wasm-binary.js';
import type { Code } from './wasm-binary.js';

const widestTile = 128;
/**
 * V8 delays arithmetic until a store needs the result, but does the loads early, and so runs out of registers. A dummy
 * store of every seventh value makes it do the arithmetic as it goes.
 */
const storeInterval = 7;
const vectorBytes = 16;
const discardOffset = scratchBytes - vectorBytes;
/** The offset in a load cannot be negative, so each pointer is set this many columns to the left of its point. */
const leftReach = 16;

/** The indices of the function's local variables. */
const [BLOCK, ROW, FROM, TO, COLUMN, TILE, FIRST_ARRAY] = [0, 1, 2, 3, 4, 5, 6];
/** The local variable for one part of an array's layout, in bytes. `origin` is the start of the present row. */
const arrayLocal = (array: number, name: keyof typeof layout): number => FIRST_ARRAY + 5 * array + layout[name];
const { get, set } = local;

class Emitter {
  readonly #constants: number[];
  readonly #firstTotal: number;
  readonly #firstValue: number;
  readonly #lanes: number;
  readonly #tileColumns: number;

  constructor(private readonly program: Program) {
    const all = [program.prologue, ...program.loops].flat();
    const numbers = all.flatMap((instruction) => (instruction.op === 'constant' ? [instruction.value] : []));
    this.#constants = [...new Set([0, ...numbers])];
    this.#firstTotal = arrayLocal(program.arrayCount, 'origin');
    this.#firstValue = this.#firstTotal + program.reductions.length;
    this.#lanes = program.isScalar ? 1 : 2;
    const turns = Math.floor((discardOffset - this.#slotOffset('tile', 0)) / (program.slots.tile * vectorBytes));
    if (!(turns >= 1)) throw new Error('A kernel keeps too many values.');
    this.#tileColumns = Math.min(widestTile, turns * this.#lanes);
  }

  module(): Uint8Array<ArrayBuffer> {
    const { prologue, loops, reductions } = this.program;
    const body = [
      // V8 builds a vector constant anew at each use, which is slower than loading it.
      this.#constants.map((value, n) => f64x2.store(i32.of(0), n * vectorBytes, f64x2.of(value, value))),
      set(ROW, this.#integer(argument.firstRow)),
      doWhile(
        [this.#row(), set(ROW, i32.add(get(ROW), i32.of(1)))],
        i32.less(get(ROW), this.#integer(argument.endRow)),
      ),
    ];
    const vectors = reductions.length + Math.max(prologue.length, ...loops.map((loop) => loop.length));
    return assemble({ imports: libraryFunctions, integers: this.#firstTotal - 1, vectors, body });
  }

  #integer(index: number): Code {
    return i32.fromDouble(f64.load(get(BLOCK), 8 * index));
  }

  #slotOffset(scope: 'row' | 'tile', slot: number): number {
    return vectorBytes * (this.#constants.length + (scope === 'tile' ? this.program.slots.row : 0) + slot);
  }

  #row(): Code {
    const { arrayCount, prologue, loops, reductions } = this.program;
    const pointers = Array.from({ length: arrayCount }, (_, array) => {
      const bytes = (name: keyof typeof layout): Code =>
        i32.times(this.#integer(arrayArgument(array) + layout[name]), 8);
      const start = i32.add(bytes('origin'), i32.times(get(ROW), [bytes('rowStep')]), i32.of(-8 * leftReach));
      const strides = (['pitch', 'rowStride', 'columnStep'] as const).map((name) =>
        set(arrayLocal(array, name), bytes(name)),
      );
      return [set(arrayLocal(array, 'origin'), start), strides];
    });
    const end = this.#integer(argument.endColumn);
    const tile = [
      set(TO, i32.min(i32.add(get(FROM), i32.of(this.#tileColumns)), end)),
      loops.map((loop) => this.#loop(loop)),
    ];
    const results = i32.times(i32.add(this.#integer(argument.results), i32.times(get(ROW), reductions.length)), 8);
    return [
      pointers,
      reductions.map((combine, n) => set(this.#firstTotal + n, f64x2.of(identityOf(combine), identityOf(combine)))),
      this.#instructions(prologue),
      set(FROM, this.#integer(argument.firstColumn)),
      doWhile([tile, set(FROM, get(TO))], i32.less(get(FROM), end)),
      reductions.map((combine, n) => {
        const [first, second] = [0, 1].map((lane) => f64x2.lane(get(this.#firstTotal + n), lane));
        const both = combine === 'sum' ? f64.add(first, second) : f64.max(first, second);
        return f64.store(results, 8 * n, this.program.isScalar ? first : both);
      }),
    ];
  }

  #loop(loop: Loop): Code {
    const advance = [
      set(COLUMN, i32.add(get(COLUMN), i32.of(this.#lanes))),
      set(TILE, i32.add(get(TILE), i32.of(this.program.slots.tile * vectorBytes))),
    ];
    return [
      set(COLUMN, get(FROM)),
      set(TILE, i32.of(0)),
      doWhile([this.#instructions(loop), advance], i32.less(get(COLUMN), get(TO))),
    ];
  }

  #pointer({ array, component, di, dj }: Address): [Code, number] {
    const of = (name: keyof typeof layout): Code[] => [get(arrayLocal(array, name))];
    const column = i32.times(
      get(COLUMN),
      this.program.isScalar ? of('columnStep') : array === this.program.doubled ? 16 : 8,
    );
    const here = i32.add(of('origin'), column, i32.times(of('pitch'), component));
    return [i32.add(here, i32.times(of('rowStride'), dj)), 8 * (leftReach + di)];
  }

  #instructions(loop: Loop): Code {
    return loop.map((instruction, position) => {
      const args = instruction.args.map((arg) => get(this.#firstValue + arg));
      const result = this.#firstValue + position;
      if (instruction.op === 'if')
        return [set(result, args[1]), startIf(f64x2.isAnyGreater(args[0], this.#constant(0)))];
      if (instruction.op === 'endIf') {
        const chosen = f64x2.ifGreater(args[1], this.#constant(0), args[2], args[0]);
        return [set(this.#firstValue + instruction.args[0], chosen), endIf];
      }
      const isStored = args.length > 0 && position % storeInterval === 0;
      return (
        this.#effect(instruction, args) ?? [
          set(result, this.#value(instruction, args)),
          isStored ? f64x2.store(i32.of(0), discardOffset, get(result)) : [],
        ]
      );
    });
  }

  #slot(scope: 'row' | 'tile', slot: number): [Code, number] {
    return [scope === 'tile' ? get(TILE) : i32.of(0), this.#slotOffset(scope, slot)];
  }

  #effect(instruction: Instruction, args: Code[]): Code | undefined {
    const [value, next] = args;
    if (instruction.op === 'keep') return f64x2.store(...this.#slot(instruction.scope, instruction.slot), value);
    if (instruction.op === 'store') {
      const [base, offset] = this.#pointer(instruction.address);
      if (args.length === 1) return (this.program.isScalar ? f64x2.storeOne : f64x2.store)(base, offset, value);
      return [0, 1].map((lane) => f64x2.store(base, offset + lane * vectorBytes, f64x2.lanesOf(value, next, lane)));
    }
    if (instruction.op !== 'reduce') return undefined;
    const total = this.#firstTotal + instruction.index;
    return set(total, [
      get(total),
      value,
      this.program.reductions[instruction.index] === 'sum' ? f64x2.add : f64x2.max,
    ]);
  }

  #load(address: Address): Code {
    const [base, offset] = this.#pointer(address);
    if (this.program.isScalar) return f64x2.loadOne(base, offset);
    if (address.array !== this.program.doubled) return f64x2.load(base, offset);
    return f64x2.lanesOf(f64x2.load(base, offset), f64x2.load(base, offset + vectorBytes), 0);
  }

  #constant(value: number): Code {
    const index = this.#constants.findIndex((other) => Object.is(other, value));
    return f64x2.load(i32.of(0), index * vectorBytes);
  }

  #value(instruction: Instruction, args: Code[]): Code {
    switch (instruction.op) {
      case 'constant':
        return this.#constant(instruction.value);
      case 'runtimeConstant':
        return f64x2.loadOne(get(BLOCK), 8 * constantArgument(this.program, instruction.index));
      case 'row':
        return f64x2.splat(f64.fromInteger(get(ROW)));
      case 'column':
        return [f64x2.splat(f64.fromInteger(get(COLUMN))), f64x2.of(0, 1), f64x2.add];
      case 'load':
        return this.#load(instruction.address);
      case 'recall':
        return f64x2.load(...this.#slot(instruction.scope, instruction.slot));
      case 'select':
        return f64x2.ifGreater(args[0], this.#constant(0), args[1], args[2]);
      case 'if':
      case 'endIf':
      case 'store':
      case 'keep':
      case 'reduce':
        throw new Error(`${instruction.op} has no value.`);
      default: {
        if (!isLibraryFunction(instruction.op)) return [args, f64x2[instruction.op]];
        const index = libraryFunctions.indexOf(instruction.op);
        const [first, second] = [0, 1].map((lane) => callImport(index, f64x2.lane(args[0], lane)));
        return f64x2.withLane(f64x2.splat(first), 1, second);
      }
    }
  }
}

export const emitWasm = (program: Program): Uint8Array<ArrayBuffer> => new Emitter(program).module();
