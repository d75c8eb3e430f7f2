/** The parameters of a run while `autosetup` fills them in. */
import type { Choice } from '../model/advice.js';
import type { AllParams } from '../modules.js';
import type { Values } from '../params/condition.js';
import { isInForce } from '../params/relevance.js';
import type { Table } from '../params/table.js';

export class Choices {
  /** Those of the file, those chosen so far, and the defaults of the rest. */
  readonly params: AllParams;
  /** Doubts about the choices, for the user. */
  readonly warnings: string[] = [];
  readonly #made: Choice[] = [];

  constructor(
    private readonly table: Table,
    given: AllParams,
    readonly isGiven: (name: string) => boolean,
  ) {
    this.params = { ...given };
  }

  /** The value of a parameter, if the file sets it. */
  given<Name extends keyof AllParams>(name: Name): AllParams[Name] | undefined {
    return this.isGiven(name) ? this.params[name] : undefined;
  }

  /** Sets each of these values, unless the file or an earlier choice has set it. */
  choose(reason: string, wanted: Partial<AllParams> | Values): void {
    const isOpen = (name: string): boolean => !this.isGiven(name) && !this.#made.some(({ values }) => name in values);
    const values = Object.fromEntries(Object.entries(wanted).filter(([name]) => isOpen(name)));
    Object.assign(this.params, values);
    this.#made.push({ reason, values });
  }

  /** The choices that have an effect. */
  get made(): Choice[] {
    return this.#made.flatMap(({ reason, values }) => {
      const kept = Object.entries(values).filter(([name]) => isInForce(this.table, name, this.params));
      return kept.length > 0 ? [{ reason, values: Object.fromEntries(kept) }] : [];
    });
  }
}
