export type Value = number | boolean | string | readonly string[];

/** Parameter values by name. */
export type Values = Readonly<Record<string, Value>>;

/** A statement about parameters, as data, so that it can be tested, printed and documented. */
export type Condition =
  | { readonly kind: 'is'; readonly name: string; readonly values: readonly (string | boolean)[] }
  | { readonly kind: 'atLeast'; readonly name: string; readonly least: number }
  | { readonly kind: 'either'; readonly options: readonly Condition[]; readonly summary?: string };

export type SimpleCondition = Exclude<Condition, { kind: 'either' }>;

/** The parameter has one of these values or, if it is a list, contains one. */
export const is = (name: string, ...values: (string | boolean)[]): SimpleCondition => ({ kind: 'is', name, values });

export const atLeast = (name: string, least: number): SimpleCondition => ({ kind: 'atLeast', name, least });

/** One of the options holds. The summary stands in for them in messages, where they would be too long. */
export const either = (options: readonly Condition[], summary?: string): Condition => ({
  kind: 'either',
  options,
  summary,
});

export function holds(condition: Condition, values: Values): boolean {
  switch (condition.kind) {
    case 'is': {
      const value = values[condition.name];
      return condition.values.some((wanted) => (Array.isArray(value) ? value.includes(wanted) : value === wanted));
    }
    case 'atLeast':
      return Number(values[condition.name]) >= condition.least;
    case 'either':
      return condition.options.some((option) => holds(option, values));
  }
}

export const partsOf = (condition: Condition): SimpleCondition[] =>
  condition.kind === 'either' ? condition.options.flatMap(partsOf) : [condition];
