import { Failure } from '../failure.js';
import { printable } from './wording.js';

/** Where something was said: a line of the file, an override, or the file as a whole. */
export interface Place {
  readonly label: string;
  /** Sorts messages: the lines of the file first, then the overrides, then the rest. */
  readonly order: number;
  /** For a definition: the column of a position in its formula or, given none, that of its name. */
  readonly columnAt?: (position?: number) => number;
}

interface Message {
  readonly place: Place;
  readonly message: string;
}

/** More mistakes than this mean the wrong file, and a longer list would not help. */
const mostErrorsListed = 100;

const inOrder = (problems: readonly Message[]): Message[] => problems.toSorted((a, b) => a.place.order - b.place.order);

const lineOf = ({ place, message }: Message): string => printable(`${place.label}: ${message}`);

/** Collects what the checks have to say, so that the user hears all of it at once. */
export class InputProblems {
  private readonly places = new Map<string, Place>();
  private readonly invalid = new Set<string>();
  private readonly errors: Message[] = [];
  private readonly warningsAndNotes: Message[] = [];
  private readonly wholeFile: Place;

  constructor(fileName: string) {
    this.wholeFile = { label: fileName, order: Number.MAX_SAFE_INTEGER };
  }

  /** From now on, messages about the parameter point at this place. */
  markGiven(name: string, place: Place): void {
    this.places.set(name, place);
  }

  isGiven(name: string): boolean {
    return this.places.has(name);
  }

  /** None of these has an error, so a check that reads them will not report a mere consequence of one. */
  isValid(...names: string[]): boolean {
    return names.every((name) => !this.invalid.has(name));
  }

  error(name: string, message: string): void {
    this.invalid.add(name);
    this.errorAt(this.placeOf(name), message);
  }

  warning(name: string, message: string): void {
    this.warningAt(this.placeOf(name), 'warning', message);
  }

  note(name: string, message: string): void {
    this.warningAt(this.placeOf(name), 'note', message);
  }

  errorAt(place: Place, message: string): void {
    this.errors.push({ place, message });
  }

  warningAt(place: Place, kind: 'warning' | 'note', message: string): void {
    this.warningsAndNotes.push({ place, message: `${kind}: ${message}` });
  }

  placeOf(name: string): Place {
    return this.places.get(name) ?? this.wholeFile;
  }

  get hasErrors(): boolean {
    return this.errors.length > 0;
  }

  /** Errors on later lines will be counted but not shown, so they need no suggestions. */
  get isListFull(): boolean {
    return this.errors.length >= mostErrorsListed;
  }

  get warnings(): string[] {
    return inOrder(this.warningsAndNotes).map(lineOf);
  }

  throwIfErrors(): void {
    if (this.errors.length === 0) return;
    const lines = inOrder(this.errors).slice(0, mostErrorsListed).map(lineOf);
    const unlisted = this.errors.length - lines.length;
    if (unlisted > 0) {
      lines.push(lineOf({ place: this.wholeFile, message: `and ${unlisted} more. Is this a parameter file?` }));
    }
    throw new Failure('input', lines.join('\n'));
  }
}
