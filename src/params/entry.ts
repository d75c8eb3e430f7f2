import type { Condition, Value } from './condition.js';
import type { Rate } from './rate.js';

/** What happens when a run goes on from a checkpoint with another value of a parameter. */
export type RestartRule = 'allowed' | 'ignored' | 'refused';

interface Meaning {
  readonly help: string;
  /** Without it, the rule is that of the module. */
  readonly restart?: RestartRule;
  /** OllinAxis-BiB does not have this parameter. */
  readonly isNew?: boolean;
  /** Another name, from the manual of OllinAxis-BiB. */
  readonly synonym?: string;
  /** Its name in later versions of OllinAxis-BiB. Files, formulas and flags may use either. */
  readonly laterName?: string;
  /** For a parameter that many modules share: words for them all, which messages use in place of a long list. */
  readonly neededFor?: string;
  /** Where it has no effect it goes back to its default, so that the equations can read it without a test. */
  readonly isResetWhenIdle?: boolean;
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
  /** What some of the choices are, in a few words each. */
  readonly meanings?: Readonly<Record<string, string>>;
  /** Other spellings, each with the choice that it means. */
  readonly synonyms?: Readonly<Record<string, Choice>>;
}

export interface ListEntry extends Declared<readonly string[]> {
  readonly kind: 'list';
  /** Without these, any word is an item. */
  readonly choices?: readonly string[];
  readonly meanings?: Readonly<Record<string, string>>;
}

/** Empty where it is not given. */
export interface FormulaEntry extends Declared<string> {
  readonly kind: 'formula';
  /** A function of position, one that also vanishes on the axis as r², or a function of the field `phi`. */
  readonly form: 'profile' | 'seed' | 'potential';
  /** The parameters that have no effect beside it, unless it mentions them. `except` spares some of their values. */
  readonly replaces?: readonly (string | { readonly name: string; readonly except: readonly string[] })[];
}

/** A list of `name = formula` texts. Each comes from a statement of its own, `keyword name = formula`. */
export interface DefinitionsEntry extends Declared<readonly string[]> {
  readonly kind: 'definitions';
  /** In lower case. */
  readonly keyword: string;
}

export type Entry = NumberEntry | LogicalEntry | TextEntry | FormulaEntry | ChoiceEntry | ListEntry | DefinitionsEntry;

/** Parameters by name. */
export type Entries = Readonly<Record<string, Entry>>;

/** The values of a group of entries. */
export type ValuesOf<Group extends Entries> = { readonly [Name in keyof Group]: Group[Name]['default'] };

/** Values that are still being brought into agreement with each other. */
export type Draft<Group> = { -readonly [Name in keyof Group]: Group[Name] };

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

export const definitions = (options: Omit<Options<DefinitionsEntry>, 'default'>): DefinitionsEntry => ({
  kind: 'definitions',
  default: [],
  ...options,
});

export const list = (options: Options<ListEntry>): ListEntry => ({ kind: 'list', ...options });

export const choice = <const Choice extends string>(
  choices: readonly Choice[],
  options: Omit<ChoiceEntry<NoInfer<Choice>>, 'kind' | 'choices'>,
): ChoiceEntry<Choice> => ({ kind: 'choice', choices, ...options });

/** A choice among modules. They add their names to it, and the first of them is the default. */
export const selector = (options: Omit<Options<ChoiceEntry>, 'default'>): ChoiceEntry => ({
  kind: 'choice',
  default: '',
  ...options,
});

/** The same entries, each marked as one that OllinAxis-BiB does not have. */
export const markedNew = <Group extends Entries>(entries: Group): Group =>
  Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, { ...entry, isNew: true }])) as Group;
