/**
 * Splits a kernel into loops.
 *
 * 1. A prologue computes whatever is the same all along a row.
 * 2. Each field's stencils get a short loop of their own, which reads only a few rows of that one field.
 * 3. One last loop does the algebra on the values that the others have kept.
 */
import { select, sub, runtimeConstant } from '../symbolic/expr.js';
import { memoised, operandsOf } from '../symbolic/node.js';
import type { Expr } from '../symbolic/node.js';
import { gridIndex } from './discretise.js';
import { endColumnConstant, identityOf } from './kernel.js';
import type { Instruction, KernelDefinition, Program } from './kernel.js';
import { LoopBuilder } from './loop-builder.js';
import type { Bindings } from './loop-builder.js';

const variesAlongRow = memoised<boolean>(
  (node, varies) =>
    node.kind === 'sample' || (node.kind === 'index' && node.axis === 'r') || operandsOf(node).some(varies),
);

/** The name of the field whose neighbouring points an expression reads. Undefined if it is marked as `shared`. */
const stencilField = memoised<string | undefined>((node, fieldOf) => {
  if (node.kind === 'sample') return node.di === 0 && node.dj === 0 ? undefined : node.field.name;
  if (node.kind === 'call' && node.name === 'shared') return undefined;
  return operandsOf(node).map(fieldOf).find(Boolean);
});

function bindingsOf({ name, arrays }: KernelDefinition, runtimeConstants: string[]): Bindings {
  const places = new Map(
    arrays.flatMap((fields, array) => fields.map((field, component) => [field.name, { array, component }] as const)),
  );
  return {
    address(field, di, dj) {
      const place = places.get(field.name);
      if (!place) throw new Error(`Kernel ${name} uses ${field.name}, which is in none of its arrays.`);
      return { ...place, di, dj };
    },
    runtimeConstant: (wanted) =>
      runtimeConstants.includes(wanted) ? runtimeConstants.indexOf(wanted) : runtimeConstants.push(wanted) - 1,
  };
}

export function schedule(definition: KernelDefinition): Program {
  const { name, arrays, stores = [], reductions = [], isScalar = false, doubled } = definition;
  const runtimeConstants: string[] = [];
  const bindings = bindingsOf(definition, runtimeConstants);
  const kept = { row: new Map<Expr, number>(), tile: new Map<Expr, number>() };

  /** Has `loop` compute the expression and keep it in a slot. Returns the instruction that recalls it from there. */
  function keep(expr: Expr, scope: 'row' | 'tile', loop: LoopBuilder): Instruction {
    let slot = kept[scope].get(expr);
    if (slot === undefined) {
      kept[scope].set(expr, (slot = kept[scope].size));
      loop.append({ op: 'keep', scope, slot, args: [loop.value(expr)] });
    }
    return { op: 'recall', scope, slot, args: [] };
  }

  const prologue = new LoopBuilder(bindings);
  const fromPrologue = (expr: Expr): Instruction | undefined =>
    expr.kind === 'constant' || variesAlongRow(expr) ? undefined : keep(expr, 'row', prologue);

  // The first loop computes what the loops of several fields share.
  const stencilLoops = new Map([['', new LoopBuilder(bindings, fromPrologue)]]);
  const fromOtherLoop =
    (ownField?: string) =>
    (expr: Expr): Instruction | undefined => {
      if (expr.kind !== 'call' || expr.name !== 'staged' || !variesAlongRow(expr)) return fromPrologue(expr);
      const field = stencilField(expr) ?? '';
      if (field === ownField) return undefined;
      const loop = stencilLoops.get(field) ?? new LoopBuilder(bindings, fromOtherLoop(field));
      stencilLoops.set(field, loop);
      return keep(expr, 'tile', loop);
    };

  const algebra = new LoopBuilder(bindings, fromOtherLoop());
  for (const { field, value, next, di = 0, dj = 0 } of stores) {
    const args = (next ? [value, next] : [value]).map((each) => algebra.value(each));
    algebra.append({ op: 'store', address: bindings.address(field, di, dj), args });
  }
  reductions.forEach(({ combine, value }, index) => {
    const inside = select(sub(runtimeConstant(endColumnConstant), gridIndex('r')), value, identityOf(combine));
    algebra.append({ op: 'reduce', index, args: [algebra.value(inside)] });
  });

  return {
    name,
    isScalar,
    doubled,
    runtimeConstants,
    arrayCount: arrays.length,
    reductions: reductions.map(({ combine }) => combine),
    prologue: prologue.instructions,
    loops: [...stencilLoops.values(), algebra].map((loop) => loop.instructions).filter((loop) => loop.length > 0),
    slots: { row: kept.row.size, tile: kept.tile.size },
  };
}
