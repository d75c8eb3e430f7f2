/** Compiles kernel definitions into kernels that any thread can load. */
import { Failure, messageOf } from '../failure.js';
import { loadKoffi } from '../koffi.js';
import { emitC } from './emit-c.js';
import { emitWasm } from './emit-wasm.js';
import type { KernelDefinition, Program, Signature } from './kernel.js';
import { loadNative } from './load.js';
import type { CompiledKernel } from './load.js';
import { compilerCommand, NativeCompiler } from './native-compiler.js';
import { schedule } from './schedule.js';

export type Backend = 'wasm' | 'native';
export type BackendChoice = Backend | 'auto';

/** A tree of records and lists, with each kernel definition in it compiled. Anything else in it stays as it is. */
export type Compiled<Tree> = Tree extends KernelDefinition
  ? CompiledKernel
  : Tree extends undefined
    ? undefined
    : { readonly [Key in keyof Tree]: Compiled<Tree[Key]> };

const signatureOf = ({ name, arrayCount, runtimeConstants, reductions }: Program): Signature => ({
  name,
  arrayCount,
  runtimeConstants,
  reductions,
});

const isDefinition = (tree: object): tree is KernelDefinition => 'arrays' in tree && 'name' in tree;

function mapKernels(tree: object | undefined, change: (definition: KernelDefinition) => object): unknown {
  if (typeof tree !== 'object') return tree;
  if (isDefinition(tree)) return change(tree);
  const branches = Object.values(tree).map((branch: object | undefined) => mapKernels(branch, change));
  return Array.isArray(tree) ? branches : Object.fromEntries(Object.keys(tree).map((key, n) => [key, branches[n]]));
}

/** Marks every kernel in a tree as one that `runsOnce`. */
export const runningOnce = <Tree extends object>(tree: Tree): Tree =>
  mapKernels(tree, (definition) => ({ ...definition, runsOnce: true })) as Tree;

/** All that a kernel's code depends on. Equal expressions are one node, so its `id` stands for an expression. */
const keyOf = ({ name, arrays, stores = [], reductions = [], isScalar, doubled }: KernelDefinition): string =>
  JSON.stringify([
    name,
    isScalar,
    doubled,
    arrays.map((fields) => fields.map((field) => field.name)),
    stores.map(({ field, value, next, di, dj }) => [field.name, value.id, next?.id, di, dj]),
    reductions.map(({ combine, value }) => [combine, value.id]),
  ]);

/** The runs of a study share most of their kernels, so a thread emits each only once. */
const wasmKernels = new Map<string, CompiledKernel>();

function wasmKernelOf(definition: KernelDefinition): CompiledKernel {
  const key = keyOf(definition);
  let kernel = wasmKernels.get(key);
  if (!kernel) {
    const program = schedule(definition);
    kernel = { ...signatureOf(program), code: emitWasm(program) };
    wasmKernels.set(key, kernel);
  }
  return kernel;
}

const compileTree = (tree: object, build: (definition: KernelDefinition) => CompiledKernel): unknown =>
  mapKernels(tree, (definition) => (definition.runsOnce ? wasmKernelOf : build)(definition));

export const compileWasm = <Tree extends object>(tree: Tree): Promise<Compiled<Tree>> =>
  new Promise((resolve) => resolve(compileTree(tree, wasmKernelOf) as Compiled<Tree>));

export interface NativeOptions {
  /** Once it aborts, the compilers are ended and the compilation rejects. */
  readonly signal?: AbortSignal;
  /** The most compilers to run at once. */
  readonly cores?: number;
}

async function compileNative<Tree extends object>(
  tree: Tree,
  { signal, cores }: NativeOptions,
): Promise<Compiled<Tree>> {
  const compiler = await NativeCompiler.find(compilerCommand(), '', signal);
  // Without koffi nothing could be loaded, so nothing is compiled.
  loadKoffi();
  // Each kernel's code is its C source at first, and then the path of its library.
  const kernels: (Signature & { code: string })[] = [];
  const compiled = compileTree(tree, (definition) => {
    const program = schedule(definition);
    const kernel = { ...signatureOf(program), code: emitC(program) };
    kernels.push(kernel);
    return kernel;
  });
  const libraries = await compiler.compileAll(
    kernels.map(({ code }) => code),
    cores,
  );
  kernels.forEach((kernel, n) => (kernel.code = libraries[n]));
  // Load each library now, so that a failure comes while it is still possible to fall back on WebAssembly.
  for (const library of libraries) loadNative(library);
  return compiled as Compiled<Tree>;
}

export interface Compilation<Tree> {
  readonly kernels: Compiled<Tree>;
  readonly backend: Backend;
  /** Why `auto` did not get native code. */
  readonly fallbackReason?: string;
}

export async function compile<Tree extends object>(
  tree: Tree,
  choice: BackendChoice,
  options: NativeOptions = {},
): Promise<Compilation<Tree>> {
  if (choice === 'wasm') return { kernels: await compileWasm(tree), backend: 'wasm' };
  try {
    return { kernels: await compileNative(tree, options), backend: 'native' };
  } catch (error) {
    options.signal?.throwIfAborted();
    const reason = messageOf(error).split('\n')[0];
    if (choice === 'auto') return { kernels: await compileWasm(tree), backend: 'wasm', fallbackReason: reason };
    throw new Failure('input', `--backend native is not possible: ${reason}. Fix that, or use --backend wasm.`);
  }
}
