/** The few parts of the WebAssembly binary format that kernels use. */

/** Bytes, in lists nested to any depth. */
export type Code = number | Uint8Array | readonly Code[];

/** An integer in LEB128, the format's variable-length encoding. */
function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

function flatten(code: Code): Uint8Array<ArrayBuffer> {
  const bytes: number[] = [];
  append(code, bytes);
  return new Uint8Array(bytes);
}

function append(code: Code, bytes: number[]): void {
  if (typeof code === 'number') bytes.push(code);
  else if (code instanceof Uint8Array) for (let at = 0; at < code.length; at++) bytes.push(code[at]);
  else for (let at = 0; at < code.length; at++) append(code[at], bytes);
}

const doubleBytes = (...values: number[]): number[] => [...new Uint8Array(Float64Array.from(values).buffer)];
const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];
const access = (opcode: Code, address: Code, offset: number, value: Code = []): Code => [
  address,
  value,
  opcode,
  3,
  unsigned(offset),
];

export const local = {
  get: (index: number): Code => [0x20, unsigned(index)],
  set: (index: number, value: Code): Code => [value, 0x21, unsigned(index)],
};

export const i32 = {
  of: (value: number): Code => [0x41, signed(value)],
  add: (...terms: Code[]): Code => terms.reduce((a, b) => [a, b, 0x6a]),
  sub: (a: Code, b: Code): Code => [a, b, 0x6b],
  times: (a: Code, factor: number | Code[]): Code => [a, typeof factor === 'number' ? i32.of(factor) : factor, 0x6c],
  less: (a: Code, b: Code): Code => [a, b, 0x48],
  min: (a: Code, b: Code): Code => [a, b, i32.less(a, b), 0x1b],
  /**
   * Wraps around in place of trapping. An array's origin is where its row 0 would be, which lies outside the memory if
   * another worker owns the first rows.
   */
  fromDouble: (value: Code): Code => [value, 0xb0, 0xa7],
};

export const f64 = {
  load: (address: Code, offset: number): Code => access(0x2b, address, offset),
  store: (address: Code, offset: number, value: Code): Code => access(0x39, address, offset, value),
  fromInteger: (value: Code): Code => [value, 0xb7],
  add: (a: Code, b: Code): Code => [a, b, 0xa0],
  max: (a: Code, b: Code): Code => [a, b, 0xa5],
};

export const f64x2 = {
  of: (first: number, second: number): Code => [simd(0x0c), doubleBytes(first, second)],
  load: (address: Code, offset: number): Code => access(simd(0x00), address, offset),
  loadOne: (address: Code, offset: number): Code => access(simd(0x0a), address, offset),
  store: (address: Code, offset: number, value: Code): Code => access(simd(0x0b), address, offset, value),
  storeOne: (address: Code, offset: number, value: Code): Code => [access(simd(0x5b), address, offset, value), 0],
  splat: (value: Code): Code => [value, simd(0x14)],
  lane: (vector: Code, lane: number): Code => [vector, simd(0x21), lane],
  withLane: (vector: Code, lane: number, value: Code): Code => [vector, value, simd(0x22), lane],
  ifGreater: (a: Code, b: Code, then: Code, otherwise: Code): Code => [then, otherwise, a, b, simd(0x4a), simd(0x52)],
  /** The same lane of two vectors, side by side. */
  lanesOf: (a: Code, b: Code, lane: number): Code => [
    [a, b, simd(0x0d)],
    [0, 16].map((start) => Array.from({ length: 8 }, (_, byte) => start + 8 * lane + byte)),
  ],
  isAnyGreater: (a: Code, b: Code): Code => [a, b, simd(0x4a), simd(0x53)],
  abs: simd(0xec),
  neg: simd(0xed),
  sqrt: simd(0xef),
  add: simd(0xf0),
  sub: simd(0xf1),
  mul: simd(0xf2),
  div: simd(0xf3),
  max: simd(0xf7),
};

export const callImport = (index: number, argument: Code): Code => [argument, 0x10, unsigned(index)];
export const startIf = (condition: Code): Code => [condition, 0x04, 0x40];
export const endIf: Code = 0x0b;
export const doWhile = (body: Code, condition: Code): Code => [0x03, 0x40, body, condition, 0x0d, 0, 0x0b];

const I32 = 0x7f;
const F64 = 0x7c;
const V128 = 0x7b;
const SHARED = 3;
export const pageBytes = 1 << 16;
export const mostPages = 65536;
const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const name = (text: string): Code => list([...Buffer.from(text)]);
function sized(content: Code): Code {
  const bytes = flatten(content);
  return [unsigned(bytes.length), bytes];
}

const section = (id: number, items: readonly Code[]): Code => [id, sized(list(items))];

export const memorySectionId = 5;
/** Declares one memory that is not shared. The sizes are in pages. */
export const memorySection = (initial: number, maximum: number): Uint8Array =>
  flatten(section(memorySectionId, [[1, unsigned(initial), unsigned(maximum)]]));

export interface ModuleParts {
  /** Functions of one double, from the import `env`, which also supplies `memory`. */
  readonly imports: readonly string[];
  /** Local 0 is the argument; the integers follow it, and the vectors follow them. */
  readonly integers: number;
  readonly vectors: number;
  readonly body: Code;
}

/** A module that exports one function, `kernel`, of one integer. */
export function assemble({ imports, integers, vectors, body }: ModuleParts): Uint8Array<ArrayBuffer> {
  const locals = list([
    [unsigned(integers), I32],
    [unsigned(vectors), V128],
  ]);
  return flatten([
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    section(1, [
      [0x60, list([I32]), list([])],
      [0x60, list([F64]), list([F64])],
    ]),
    section(2, [
      [name('env'), name('memory'), 2, SHARED, 0, unsigned(mostPages)],
      ...imports.map((item) => [name('env'), name(item), 0, 1]),
    ]),
    section(3, [0]),
    section(7, [[name('kernel'), 0, unsigned(imports.length)]]),
    section(10, [sized([locals, body, 0x0b])]),
  ]);
}
