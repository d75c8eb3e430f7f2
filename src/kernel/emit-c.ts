/**
 * Writes a program as C, with the vector extensions that GCC and Clang share. No user's text or parameter goes in it.
 */
import { argument, arrayArgument, identityOf, layout, libraryFunctions, constantArgument } from './kernel.js';
import type { Address, Instruction, Loop, Program } from './kernel.js';

/** Columns in a tile: enough for the hardware to prefetch, few enough that its kept values stay in cache. */
const tileColumns = 256;

/** The last loop reads more arrays than the processor can prefetch by itself, so it asks for them this far ahead. */
const prefetchColumns = 24;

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
#define INLINE static inline __attribute__((always_inline))
#define AT(pointer) (*(Unaligned *)(pointer))
#define ALL(x) ((double)(x) - (V){0})
INLINE V pick(Bits mask, V a, V b) { return (V)((mask & (Bits)a) | (~mask & (Bits)b)); }
INLINE V v_select(V condition, V a, V b) { return pick((Bits)(condition > 0), a, b); }
INLINE V v_max(V a, V b) { return pick((Bits)(b > a), b, a); }
INLINE V v_abs(V a) { return (V)((Bits)a & 0x7fffffffffffffffLL); }
${['sqrt', ...libraryFunctions].map((name) => byLane(`v_${name}`, `__builtin_${name}`)).join('\n')}
static const double laneNumbers[8] = {0, 1, 2, 3, 4, 5, 6, 7};`;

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

const pointer = ({ array, component, di, dj }: Address, { isScalar }: Program): string =>
  `AT(a${array} + (${component} * pitch${array} + ${dj} * rowStride${array}) + i${isScalar ? ` * columnStep${array}` : ''} + ${di})`;

function statements(loop: Loop, program: Program, prefetches = false): string[] {
  // The first array has just been read by the stencil loops.
  const prefetch = (address: Address, isWritten: boolean): string =>
    prefetches && !program.isScalar && address.array > 0
      ? ` __builtin_prefetch(&${pointer({ ...address, di: prefetchColumns }, program)}, ${Number(isWritten)});`
      : '';
  return loop.map((instruction, position) => {
    const args = instruction.args.map((arg) => `v${arg}`);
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
        return define(pointer(instruction.address, program)) + prefetch(instruction.address, false);
      case 'store':
        return `${pointer(instruction.address, program)} = ${args[0]};${prefetch(instruction.address, true)}`;
      case 'recall':
        return define(`${instruction.scope}[${instruction.slot}]`);
      case 'keep':
        return `${instruction.scope}[${instruction.slot}] = ${args[0]};`;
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

export function emitC(program: Program): string {
  const { reductions, slots } = program;
  const arrays = Array.from({ length: program.arrayCount }, (_, array) => array);
  const rowParameters = 'double *memory, const double *restrict args, Index j';
  const pointers = arrays
    .flatMap((array) => [
      ...Object.entries(layout).map(
        ([name, at]) => `const Index ${name}${array} = args[${arrayArgument(array) + at}];`,
      ),
      `double *a${array} = memory + origin${array} + j * rowStep${array};`,
    ])
    .join('\n');
  const loopParameters = `${rowParameters}, Index from, Index to, const V *restrict row, V *restrict tile, V *restrict totals`;
  // Each loop is a function of its own. That compiles faster, and makes every row go through the very same
  // instructions, so the rounding does not depend on how the rows are shared among workers.
  const loops = program.loops.map(
    (loop, n) => `static __attribute__((noinline)) void loop${n}(${loopParameters}) {
${pointers}
for (Index i = from; i < to; i += LANES, tile += ${slots.tile}) {
${statements(loop, program, n > 0 && n === program.loops.length - 1).join('\n')}
}}`,
  );
  const results = reductions.map((combine, index) => {
    const lane = `totals[${index}][n]`;
    return `{ double total = totals[${index}][0];
for (int n = 1; n < LANES; n++) total = ${combine === 'sum' ? `total + ${lane}` : `${lane} > total ? ${lane} : total`};
memory[(Index)args[${argument.results}] + j * ${reductions.length} + ${index}] = total; }`;
  });
  return `${program.isScalar ? '#define LANES 1' : widestLanes}
${helpers}
${loops.join('\n')}
static __attribute__((noinline)) void one_row(${rowParameters}) {
V row[${slots.row + 1}], tile[${slots.tile} * ${tileColumns} / LANES + 1];
V totals[] = {${[...reductions.map(identityOf), 0].map((value) => `ALL(${literal(value)})`).join(', ')}};
${statements(program.prologue, program).join('\n')}
const Index end = args[${argument.endColumn}];
for (Index from = args[${argument.firstColumn}]; from < end; from += ${tileColumns}) {
const Index to = from + ${tileColumns} < end ? from + ${tileColumns} : end;
${program.loops.map((_, n) => `loop${n}(memory, args, j, from, to, row, tile, totals);`).join('\n')}
}
${results.join('\n')}
}
void kernel(double *memory, int block) {
const double *args = memory + block;
${withoutDenormals(`for (Index j = args[${argument.firstRow}]; j < args[${argument.endRow}]; j++) one_row(memory, args, j);`)}
}
`;
}
