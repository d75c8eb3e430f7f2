/**
 * Writes a program as C, with the vector extensions that GCC and Clang share. No user's text or parameter goes in it.
 */
import { argument, arrayArgument, identityOf, layout, libraryFunctions, constantArgument } from './kernel.js';
import type { Address, Instruction, Loop, Program } from './kernel.js';
import { range } from './stencil.js';

/** Columns in a tile: enough for the hardware to prefetch, few enough that its kept values stay in cache. */
const tileColumns = 256;

/**
 * Left alone, the compiler loads each kept value once and then copies it to the stack, as it has too few registers. So
 * in a long loop it is made to forget where the slots are, this often. It then reads them afresh at each use.
 */
const forgetInterval = 10;
const longLoop = 300;
const forget = (...pointers: string[]): string =>
  `__asm__ volatile("" : ${pointers.map((name) => `"+r"(${name})`).join(', ')});`;

const widestLanes = `#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX__)
#define LANES 4
#else
#define LANES 2
#endif`;

const byLane = (name: string, body: string): string =>
  `INLINE V ${name}(V a) { for (int n = 0; n < LANES; n++) a[n] = ${body}(a[n]); return a; }`;

const helpers = `typedef double V __attribute__((vector_size(8 * LANES)));
typedef double Unaligned __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
typedef long long Bits __attribute__((vector_size(8 * LANES)));
typedef long long Index;
/* One of the kernel's arrays: the start of the present row, and the strides, in bytes. */
typedef struct { char *start; Index pitch, rowStride, rowStep, columnStep; } Array;
#define INLINE static inline __attribute__((always_inline))
#define AT(pointer) (*(Unaligned *)(pointer))
#define ALL(x) ((double)(x) - (V){0})
INLINE V pick(Bits mask, V a, V b) { return (V)((mask & (Bits)a) | (~mask & (Bits)b)); }
INLINE V v_select(V condition, V a, V b) { return pick((Bits)(condition > 0), a, b); }
INLINE int any(V condition) { Bits mask = (Bits)(condition > 0); Index all = 0; for (int n = 0; n < LANES; n++) all |= mask[n]; return all != 0; }
INLINE V v_max(V a, V b) { return pick((Bits)(b > a), b, a); }
INLINE V v_abs(V a) { return (V)((Bits)a & 0x7fffffffffffffffLL); }
${['sqrt', ...libraryFunctions].map((name) => byLane(`v_${name}`, `__builtin_${name}`)).join('\n')}
static const double laneNumbers[8] = {0, 1, 2, 3, 4, 5, 6, 7};`;

/** For a `doubled` array: EVEN and ODD take every other value of two vectors, and LOW and HIGH interleave them. */
function shuffles(lanes: number): string {
  const sources = {
    EVEN: (n: number) => 2 * n,
    ODD: (n: number) => 2 * n + 1,
    LOW: (n: number) => (n % 2) * lanes + Math.floor(n / 2),
    HIGH: (n: number) => (n % 2) * lanes + Math.floor((lanes + n) / 2),
  };
  const macros = Object.entries(sources).map(
    ([name, sourceOf]) =>
      `#define ${name}(a, b) SHUFFLE(a, b, ${range(0, lanes - 1)
        .map(sourceOf)
        .join(', ')})`,
  );
  return `#if LANES == ${lanes}\n${macros.join('\n')}\n#endif`;
}

const shuffleHelpers = `#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector((V)(a), (V)(b), __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle((V)(a), (V)(b), (Bits){__VA_ARGS__})
#endif
${[2, 4, 8].map(shuffles).join('\n')}`;

/** Many x86 processors slow a hundredfold on numbers below 1e-308, as in the tail of a Gaussian. These become zero. */
const withoutDenormals = (body: string): string => `#ifdef __SSE2__
const unsigned mode = __builtin_ia32_stmxcsr();
__builtin_ia32_ldmxcsr(mode | 0x8040);
#endif
${body}
#ifdef __SSE2__
__builtin_ia32_ldmxcsr(mode);
#endif`;

const infix: Partial<Record<Instruction['op'], string>> = { add: '+', sub: '-', mul: '*', div: '/' };

function literal(value: number): string {
  if (Number.isFinite(value)) return value.toExponential();
  return Number.isNaN(value) ? '__builtin_nan("")' : `${value < 0 ? '-' : ''}__builtin_inf()`;
}

const pointer = ({ array, component, di, dj }: Address): string =>
  `(a${array} + ${component} * pitch${array} + ${dj} * rowStride${array} + ${8 * di})`;

const secondVector = (address: Address): string => `AT(${pointer(address)} + 8 * LANES)`;

function load(address: Address, { doubled }: Program): string {
  if (address.array !== doubled) return `AT${pointer(address)}`;
  // An odd column and the even one before it come from the same two vectors.
  const even = { ...address, di: address.di & ~1 };
  return `${address.di === even.di ? 'EVEN' : 'ODD'}(AT${pointer(even)}, ${secondVector(even)})`;
}

const store = (address: Address, values: readonly string[]): string =>
  values.length === 1
    ? `AT${pointer(address)} = ${values[0]};`
    : `AT${pointer(address)} = LOW(${values.join()}); ${secondVector(address)} = HIGH(${values.join()});`;

function statements(loop: Loop, program: Program): string[] {
  const nameOf = (position: number): string => {
    const source = loop[position];
    return source.op === 'recall' ? `${source.scope}[${source.slot}]` : `v${position}`;
  };
  const tested = new Set<number>();
  return loop.map((instruction, position) => {
    const args = instruction.args.map(nameOf);
    const define = (value: string): string => `V v${position} = ${value};`;
    switch (instruction.op) {
      case 'constant':
        return define(`ALL(${literal(instruction.value)})`);
      case 'runtimeConstant':
        return define(`ALL(args[${constantArgument(program, instruction.index)}])`);
      case 'row':
        return define('ALL(j)');
      case 'column':
        return define('AT(laneNumbers) + (double)i');
      case 'load':
        return define(load(instruction.address, program));
      case 'store':
        return store(instruction.address, args);
      case 'recall':
        return '';
      case 'keep':
        return `${instruction.scope}[${instruction.slot}] = ${args[0]};`;
      case 'if': {
        const [condition] = instruction.args;
        const test = tested.has(condition) ? '' : `const int any${condition} = any(${args[0]});`;
        tested.add(condition);
        return `${define(args[1])} ${test} if (__builtin_expect(any${condition}, 0)) {`;
      }
      case 'endIf':
        return `${args[0]} = v_select(${args[1]}, ${args[2]}, ${args[0]}); }`;
      case 'reduce': {
        const total = `totals[${instruction.index}]`;
        const isSum = program.reductions[instruction.index] === 'sum';
        return isSum ? `${total} += ${args[0]};` : `${total} = v_max(${total}, ${args[0]});`;
      }
      case 'neg':
        return define(`-${args[0]}`);
      default: {
        const sign = infix[instruction.op];
        return define(sign ? args.join(` ${sign} `) : `v_${instruction.op}(${args.join(', ')})`);
      }
    }
  });
}

const addressesIn = (loop: Loop): Address[] =>
  loop.flatMap((instruction) => ('address' in instruction ? instruction.address : []));

/**
 * A kernel uses more rows of memory than the processor can prefetch by itself. So each stencil loop asks for a share of
 * those that the last loop needs, and for the one new row that it will read next time.
 */
function prefetchedBy(n: number, { loops, isScalar }: Program): Address[] {
  const last = loops.length - 1;
  if (isScalar || n === last) return [];
  const share = addressesIn(loops[last])
    .filter(({ array }) => array > 0)
    .filter((_, k) => k % last === n);
  const top = addressesIn(loops[n]).toSorted((a, b) => b.dj - a.dj)[0] as Address | undefined;
  return top && top.dj > 0 ? [...share, { ...top, di: 0, dj: top.dj + 1 }] : share;
}

/**
 * Each loop is a function of its own. That compiles faster, and makes every row go through the very same instructions,
 * so the rounding does not depend on how the rows are shared among workers.
 */
function loopFunction(loop: Loop, n: number, program: Program): string {
  const isLong = loop.length > longLoop;
  const prefetched = prefetchedBy(n, program);
  const used = new Set([...addressesIn(loop), ...prefetched].map(({ array }) => array));
  const stepOf = (array: number): string =>
    program.isScalar ? `arrays[${array}].columnStep` : array === program.doubled ? '16' : '8';
  const pointers = [...used].map(
    (array) => `char *a${array} = arrays[${array}].start + i * ${stepOf(array)};
const Index pitch${array} = arrays[${array}].pitch, rowStride${array} = arrays[${array}].rowStride;`,
  );
  const body = statements(loop, program).map((statement, position) =>
    position === 0 || (isLong && position % forgetInterval === 0) ? forget('row', 'tile') + statement : statement,
  );
  return `static __attribute__((noinline)) void loop${n}(const Array *restrict arrays, Index from, Index to, const V *row, V *tile, V *restrict totals) {
for (Index i = from; i < to; i += LANES, tile += ${program.slots.tile}) {
${n === program.loops.length - 1 ? forget('arrays') : ''}
${pointers.join('\n')}
${prefetched.map((address) => `__builtin_prefetch(${pointer(address)}, 0, 2);`).join('\n')}
${body.join('\n')}
}}`;
}

function rowFunction(program: Program): string {
  const { reductions, slots, prologue } = program;
  const results = reductions.map((combine, index) => {
    const lane = `totals[${index}][n]`;
    return `{ double total = totals[${index}][0];
for (int n = 1; n < LANES; n++) total = ${combine === 'sum' ? `total + ${lane}` : `${lane} > total ? ${lane} : total`};
memory[(Index)args[${argument.results}] + j * ${reductions.length} + ${index}] = total; }`;
  });
  const isSameOnEveryRow = prologue.every(({ op }) => op !== 'row');
  return `static __attribute__((noinline)) void one_row(double *memory, const double *restrict args, const Array *arrays, Index j, V *restrict row) {
V tile[${slots.tile} * ${tileColumns} / LANES + 1];
V totals[] = {${[...reductions.map(identityOf), 0].map((value) => `ALL(${literal(value)})`).join(', ')}};
${isSameOnEveryRow ? `if (j == args[${argument.firstRow}])` : ''} {
${statements(prologue, program).join('\n')}
}
const Index end = args[${argument.endColumn}];
for (Index from = args[${argument.firstColumn}]; from < end; from += ${tileColumns}) {
const Index to = from + ${tileColumns} < end ? from + ${tileColumns} : end;
${program.loops.map((_, n) => `loop${n}(arrays, from, to, row, tile, totals);`).join('\n')}
}
${results.join('\n')}
}`;
}

export function emitC(program: Program): string {
  const { arrayCount } = program;
  const bytes = (name: keyof typeof layout): string => `8 * (Index)given[${layout[name]}]`;
  const rows = `for (Index j = firstRow; j < args[${argument.endRow}]; j++) {
one_row(memory, args, arrays, j, row);
for (int n = 0; n < ${arrayCount}; n++) arrays[n].start += arrays[n].rowStep;
}`;
  return `${program.isScalar ? '#define LANES 1' : widestLanes}
${helpers}
${program.doubled === undefined ? '' : shuffleHelpers}
${program.loops.map((loop, n) => loopFunction(loop, n, program)).join('\n')}
${rowFunction(program)}
void kernel(double *memory, int block) {
const double *args = memory + block;
const Index firstRow = args[${argument.firstRow}];
V row[${program.slots.row + 1}];
Array arrays[${arrayCount + 1}];
for (int n = 0; n < ${arrayCount}; n++) {
const double *given = args + ${arrayArgument(0)} + n * ${arrayArgument(1) - arrayArgument(0)};
arrays[n] = (Array){(char *)memory + (${bytes('origin')} + firstRow * ${bytes('rowStep')}),
${bytes('pitch')}, ${bytes('rowStride')}, ${bytes('rowStep')}, ${bytes('columnStep')}};
}
${withoutDenormals(rows)}
}
`;
}
