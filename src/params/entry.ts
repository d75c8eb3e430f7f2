import type { Condition, SimpleCondition, Value } from './condition.js';
import type { Rate } from './rate.js';

interface Meaning {
  readonly help: string;
  /** What must all hold for the parameter to have an effect. Its range is enforced only then. */
  readonly needs?: readonly Condition[];
  /** Why the parameter never has an effect here. */
  readonly unused?: string;
  /** For a dissipation, a damping rate or a mass: what it acts on. Its stable limit follows from this. */
  readonly rate?: Rate;
}

interface Declared<Default extends Value> extends Meaning {
  readonly default: Default;
}

export interface Range {
  readonly min?: number;
  /** A lower bound that is itself excluded. */
  readonly above?: number;
  readonly max?: number;
  /** The reason for the range, where it is not obvious. */
  readonly because?: string;
}

export interface NumberEntry extends Declared<number>, Range {
  readonly kind: 'real' | 'integer';
}

export interface LogicalEntry extends Declared<boolean> {
  readonly kind: 'logical';
}

export interface TextEntry extends Declared<string> {
  readonly kind: 'text';
}

export interface ChoiceEntry<Choice extends string = string> extends Declared<Choice> {
  readonly kind: 'choice';
  readonly choices: readonly Choice[];
  /** Other spellings, each with the choice that it means. */
  readonly synonyms?: Readonly<Record<string, Choice>>;
}

export interface ListEntry extends Declared<readonly string[]> {
  readonly kind: 'list';
  /** Without these, any word is an item. */
  readonly choices?: readonly string[];
}

/** Empty where it is not given. */
export interface FormulaEntry extends Declared<string> {
  readonly kind: 'formula';
  /** A function of position, one that also vanishes on the axis as r², or a function of the field `phi`. */
  readonly form: 'profile' | 'seed' | 'potential';
  /** The parameters that have no effect beside it, unless it mentions them. A condition limits that to some values. */
  readonly replaces?: readonly (string | SimpleCondition)[];
}

export type Entry = NumberEntry | LogicalEntry | TextEntry | FormulaEntry | ChoiceEntry | ListEntry;

/** The values of a group of entries. */
export type ValuesOf<Entries extends Record<string, Entry>> = {
  readonly [Name in keyof Entries]: Entries[Name]['default'];
};

type Options<E extends Entry> = Omit<E, 'kind'>;

export const real = (options: Options<NumberEntry>): NumberEntry => ({ kind: 'real', ...options });

export const integer = (options: Options<NumberEntry>): NumberEntry => ({ kind: 'integer', ...options });

export const logical = (options: Options<LogicalEntry>): LogicalEntry => ({ kind: 'logical', ...options });

export const text = (options: Options<TextEntry>): TextEntry => ({ kind: 'text', ...options });

export const formula = (options: Omit<Options<FormulaEntry>, 'default'>): FormulaEntry => ({
  kind: 'formula',
  default: '',
  ...options,
});

export const list = (options: Options<ListEntry>): ListEntry => ({ kind: 'list', ...options });

export const choice = <const Choice extends string>(
  choices: readonly Choice[],
  options: Omit<ChoiceEntry<NoInfer<Choice>>, 'kind' | 'choices'>,
): ChoiceEntry<Choice> => ({ kind: 'choice', choices, ...options });
