/** Suggests parameters for a name that is unknown. Many differ by one letter, so spelling alone would mislead. */
import { closest, isClose, suggestionOf } from './suggest.js';

/** What the ending of a name, as in lapse_sr0, says that it is. These include the endings of related codes. */
const meanings = {
  amplitude: /^(a0?|amp0?|amplitude)$/,
  width: /^(s|sig|sigma|w|width)[rz]?0?$/,
  centre: /^([rzx]0?|eta0|c0|centre|center)$/,
};

interface Parts {
  readonly stem: string;
  readonly ending: string;
}

const meaningOf = ({ ending }: Parts): string | undefined =>
  Object.entries(meanings).find(([, pattern]) => pattern.test(ending))?.[0];

/** At the last underscore. A letter o that ends a short ending is read as the zero that it looks like. */
function partsOf(name: string): Parts | undefined {
  const [, stem, ending] = /^(.+)_([^_]+)$/.exec(name.toLowerCase()) ?? [];
  return stem === undefined
    ? undefined
    : { stem, ending: ending.replace(/^(..?)o$/, (_, start: string) => `${start}0`) };
}

/** As if the name had the underscore after a stem that is known, as in lapses0. */
function partsAfterStem(name: string, stems: readonly string[]): Parts | undefined {
  const lowerCase = name.toLowerCase();
  const splits = stems.flatMap((stem) =>
    lowerCase.startsWith(stem) ? [{ stem, ending: lowerCase.slice(stem.length) }] : [],
  );
  return splits.find(meaningOf);
}

/** An ending of one or two letters may gain or lose a last one, but a changed letter makes it another quantity. */
const isSameEnding = (typed: string, known: string): boolean =>
  isClose(typed, known) && (typed.length > 2 || typed.startsWith(known) || known.startsWith(typed));

/** A long stem in common must not make up for an ending that says something else, nor the other way round. */
function agreesInParts(typed: Parts, name: string): boolean {
  const lowerCase = name.toLowerCase();
  const { length } = typed.stem;
  const known = partsOf(name) ?? { stem: lowerCase.slice(0, length), ending: lowerCase.slice(length) };
  return isClose(typed.stem, known.stem) && isSameEnding(typed.ending, known.ending);
}

/** A sentence to append to a message, with its leading space, or nothing when no name is close. */
export function didYouMeanName(word: string, names: readonly string[]): string {
  const squeezed = (name: string): string => name.toLowerCase().replaceAll('_', '');
  const butForUnderscores = names.find((name) => squeezed(name) === squeezed(word));
  if (butForUnderscores) return suggestionOf([butForUnderscores]);

  const compounds = names.flatMap((name) => {
    const parts = partsOf(name);
    return parts ? [{ name, ...parts }] : [];
  });
  const stems = compounds.map(({ stem }) => stem);
  const typed = partsOf(word) ?? partsAfterStem(word, stems);
  if (!typed) return suggestionOf(closest(word, names).slice(0, 1));

  const meaning = meaningOf(typed);
  const alike = compounds.filter((known) => meaning !== undefined && meaningOf(known) === meaning);
  const nearStems = closest(typed.stem, new Set(alike.map(({ stem }) => stem)));
  const family = alike.filter(({ stem }) => nearStems.includes(stem));
  const exact = family.filter(({ ending }) => ending === typed.ending || ending === `${typed.ending}0`);
  if (family.length > 0) return suggestionOf((exact.length > 0 ? exact : family).map(({ name }) => name));

  const agreeing = names.filter((name) => agreesInParts(typed, name));
  return suggestionOf(closest(word, agreeing).slice(0, 1));
}
