/** Every parameter that a run can set. The parser, the checks and the manual all follow from this table. */
import { either, is, partsOf } from './condition.js';
import type { Condition, Value, Values } from './condition.js';
import { checkDeclarations } from './declaration-checks.js';
import type { Entries, Entry, FormulaEntry, RestartRule } from './entry.js';

/** Whatever declares parameters: a module, or a topic of the core. Several may list the same entry. */
export interface ParameterOwner {
  /** The heading of its parameters in the manual. */
  readonly title: string;
  readonly parameters: Entries;
  /** When it takes part in a run. Without this, always. Its parameters have an effect only then. */
  readonly selectedBy?: Condition;
  /** By parameter, the choices that it adds, each with a few words on what it is. */
  readonly choices?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  /** For the entries that do not say. Without it, a restart may change them. */
  readonly restart?: RestartRule;
  /** The plug-in file that it comes from, if it is not built in. */
  readonly plugin?: string;
}

/** One condition that holds when any of these does. Tests of the same parameter are joined. */
function anyOf(conditions: readonly Condition[], summary?: string): Condition {
  const parts = conditions.flatMap(partsOf);
  const options = [...new Set(parts.map(({ name }) => name))].flatMap((name) => {
    const own = parts.filter((part) => part.name === name);
    const values = own.flatMap((part) => (part.kind === 'is' ? part.values : []));
    return values.length > 0 ? [is(name, ...new Set(values))] : own;
  });
  return options.length === 1 && summary === undefined ? options[0] : either(options, summary);
}

/** The entry with the choices that modules add. The default comes first. */
function withChoices(name: string, entry: Entry, owners: readonly ParameterOwner[]): Entry {
  if (entry.kind !== 'list' && entry.kind !== 'choice') return entry;
  const meanings = Object.fromEntries(owners.flatMap(({ choices }) => Object.entries(choices?.[name] ?? {})));
  const added = Object.keys(meanings);
  if (added.length === 0) return entry;
  if (entry.kind === 'list') return { ...entry, meanings, choices: [...(entry.choices ?? []), ...added] };
  const usual = entry.default || added[0];
  return { ...entry, meanings, default: usual, choices: [...new Set([usual, ...added, ...entry.choices])] };
}

/** A parameter has an effect only if one of the modules that list it is selected. */
function withSelection(name: string, entry: Entry, users: readonly ParameterOwner[], all: Entries): Entry {
  const conditions = users.flatMap(({ selectedBy }) => selectedBy ?? []);
  if (conditions.length === 0 || entry.unused !== undefined) return entry;
  const selection = anyOf(conditions, entry.neededFor);
  const saysNothing = partsOf(selection).some((part) => {
    const tested: Entry | undefined = all[part.name];
    const isEveryChoice =
      part.kind === 'is' && tested?.kind === 'choice' && tested.choices.length === part.values.length;
    return isEveryChoice || part.name === name;
  });
  return saysNothing ? entry : { ...entry, needs: [selection, ...(entry.needs ?? [])] };
}

export class Table {
  readonly entries: Entries;
  readonly names: readonly string[];
  readonly defaults: Values;
  /** The parameters that hold a formula, with their entries. */
  readonly formulas: readonly (readonly [string, FormulaEntry])[];
  /** The names under each heading, in the order that users see. */
  readonly topics = new Map<string, string[]>();
  /** The parameter that each synonym and each later name stands for. */
  readonly otherNames = new Map<string, string>();
  /** The parameter that each keyword adds a definition to. */
  readonly keywords = new Map<string, string>();
  readonly #byLowerCase: ReadonlyMap<string, string>;

  constructor(owners: readonly ParameterOwner[]) {
    const users = new Map<string, ParameterOwner[]>();
    for (const owner of owners)
      for (const name of Object.keys(owner.parameters)) users.set(name, [...(users.get(name) ?? []), owner]);
    const declared = Object.fromEntries(
      [...users].map(([name, [{ parameters, restart }]]) => [
        name,
        withChoices(name, { restart, ...parameters[name] }, owners),
      ]),
    );
    checkDeclarations(owners, declared);

    for (const [name, [{ title }]] of users) {
      this.topics.set(title, [...(this.topics.get(title) ?? []), name]);
      for (const other of [declared[name].synonym, declared[name].laterName])
        if (other) this.otherNames.set(other, name);
      const entry = declared[name];
      if (entry.kind === 'definitions') this.keywords.set(entry.keyword, name);
    }
    this.names = [...this.topics.values()].flat();
    this.entries = Object.fromEntries(
      this.names.map((name) => [name, withSelection(name, declared[name], users.get(name) ?? [], declared)]),
    );
    this.formulas = Object.entries(this.entries).filter(
      (pair): pair is [string, FormulaEntry] => pair[1].kind === 'formula',
    );
    const defaults = this.names.map((name): [string, Value] => [name, Object.freeze(declared[name].default)]);
    this.defaults = Object.freeze(Object.fromEntries(defaults));
    this.#byLowerCase = new Map([...this.names.map((name) => [name.toLowerCase(), name] as const), ...this.otherNames]);
  }

  /** Every name that a setting may have. */
  get acceptedNames(): string[] {
    return [...this.names, ...this.otherNames.keys()];
  }

  /** The parameter that a user means, by any of its names and in any letter case. */
  named(typed: string): string | undefined {
    return this.#byLowerCase.get(typed.toLowerCase());
  }

  isLaterName(typed: string): boolean {
    const name = this.named(typed);
    return name !== undefined && this.entries[name].laterName === typed.toLowerCase();
  }
}
