import type { Condition, Value } from './condition.js';

interface Meaning {
  readonly help: string;
  /** What must all hold for the parameter to have an effect. Its range is enforced only then. */
  readonly needs?: readonly Condition[];
  /** Why the parameter never has an effect here. */
  readonly unused?: string;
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

export type Entry = NumberEntry | LogicalEntry | TextEntry | ChoiceEntry | ListEntry;

type Options<E extends Entry> = Omit<E, 'kind'>;

export const real = (options: Options<NumberEntry>): NumberEntry => ({ kind: 'real', ...options });

export const integer = (options: Options<NumberEntry>): NumberEntry => ({ kind: 'integer', ...options });

export const logical = (options: Options<LogicalEntry>): LogicalEntry => ({ kind: 'logical', ...options });

export const text = (options: Options<TextEntry>): TextEntry => ({ kind: 'text', ...options });

export const list = (options: Options<ListEntry>): ListEntry => ({ kind: 'list', ...options });

export const choice = <const Choice extends string>(
  choices: readonly Choice[],
  options: Omit<ChoiceEntry<NoInfer<Choice>>, 'kind' | 'choices'>,
): ChoiceEntry<Choice> => ({ kind: 'choice', choices, ...options });
