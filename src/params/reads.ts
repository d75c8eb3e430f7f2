/**
 * Records which inputs a computation reads. If the computation depends on nothing else, its result holds for any other
 * inputs that would give the same answer to each of those reads. That is how a stored plan is known to fit a run.
 */
import { isDeepStrictEqual } from 'node:util';

/** The name of a `question`, and its arguments. */
type Asked = readonly [name: string, ...args: unknown[]];
/** The way from the inputs to a value: keys of records and lists, and questions put to the value so far. */
type Path = readonly (string | Asked)[];
/** A path, and what `describe` said of the value there. */
export type Read = readonly [path: Path, description: string];

const questions = new Map<string, (subject: never, ...args: never[]) => unknown>();
/** For each recording copy: how to put a question to its original, and record that. */
const askers = new WeakMap<object, (asked: Asked) => unknown>();

/** All that can be learnt of a value without a further read. Of a record or a list, that is its keys. */
function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : String(value);
  if (typeof value === 'boolean' || value === undefined || value === null) return String(value);
  if (Array.isArray(value)) return `list of ${value.length}`;
  if (Object.getPrototypeOf(value) === Object.prototype) return `record of ${Object.keys(value).join()}`;
  throw new Error('Reads can be recorded only of plain data.');
}

function follow(from: unknown, step: Path[number]): unknown {
  if (typeof step === 'string') return (from as Record<string, unknown>)[step];
  const [name, ...args] = step;
  return questions.get(name)!(from as never, ...(args as never[]));
}

/** A copy of the inputs that records every read of it, and a function that gives the reads so far. */
export function recording<Inputs extends object>(inputs: Inputs): { copy: Inputs; reads: () => Read[] } {
  const reads: Read[] = [];
  function read(value: unknown, path: Path): unknown {
    reads.push([path, describe(value)]);
    if (typeof value !== 'object' || value === null) return value;
    const known = new Map<string, unknown>();
    function readNext(step: Path[number]): unknown {
      const key = JSON.stringify(step);
      if (!known.has(key)) known.set(key, read(follow(value, step), [...path, step]));
      return known.get(key);
    }
    const copy = Array.isArray(value) ? [] : {};
    for (const key of Object.keys(value))
      Object.defineProperty(copy, key, { enumerable: true, get: () => readNext(key) });
    askers.set(copy, readNext);
    return copy;
  }
  return { copy: read(inputs, []) as Inputs, reads: () => reads };
}

/** Whether these inputs give the same answer to every read. */
export function answersAlike(inputs: object, reads: readonly Read[]): boolean {
  // A read comes after that of its parent, so a path is followed only while it is known to exist.
  const values = new Map<string, unknown>();
  return reads.every(([path, description]) => {
    const step = path.at(-1);
    const value = step === undefined ? inputs : follow(values.get(JSON.stringify(path.slice(0, -1))), step);
    values.set(JSON.stringify(path), value);
    return describe(value) === description;
  });
}

/** Whether JSON would bring a value back unchanged. */
const survivesJson = (value: unknown): boolean => isDeepStrictEqual(JSON.parse(JSON.stringify(value)), value);

/**
 * Marks a function whose answer depends only on its arguments. A recording then holds that answer, in place of all that
 * was read to find it. This only lets a plan fit more runs: code that asks no questions is as correct.
 */
export function question<Subject extends object, Args extends unknown[], Answer>(
  name: string,
  answer: (subject: Subject, ...args: Args) => Answer,
): (subject: Subject, ...args: Args) => Answer {
  if (questions.has(name)) throw new Error(`There are two questions named ${name}.`);
  questions.set(name, answer as never);
  return (subject, ...args) => {
    const ask = askers.get(subject);
    return ask && survivesJson(args) ? (ask([name, ...args]) as Answer) : answer(subject, ...args);
  };
}

/** Whether a parameter has exactly this value. A plan that asks only this fits all its other values. */
export const hasValue: <Name extends string>(
  params: Readonly<Record<NoInfer<Name>, number>>,
  name: Name,
  value: number,
) => boolean = question(
  'hasValue',
  (params: object, name: string, value: number) => Reflect.get(params, name) === value,
);
