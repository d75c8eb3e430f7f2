import type { Value } from './condition.js';
import type { ChoiceEntry, Entry, ListEntry } from './entry.js';
import { minusSigns } from './formulas/tokens.js';
import { quotationMarks } from './statements.js';
import { didYouMean } from './suggest.js';
import { quoted, series } from './wording.js';

/** A problem completes a sentence that starts with the name of the parameter. */
export type Reading = { readonly value: Value } | { readonly problem: string };

const marksOf = (character: string | undefined): string | undefined =>
  character === undefined ? undefined : quotationMarks.find((marks) => marks.includes(character));

/** The inside of a value that is one quoted string, where a doubled mark stands for one. Anything else as it is. */
function unquoted(text: string): string {
  const marks = marksOf(text.at(0));
  const inside = text.slice(1, -1);
  if (!marks || text.length < 2 || marks !== marksOf(text.at(-1))) return text;
  const doubled = new RegExp(`([${marks}])\\1`, 'g');
  const undoubled = inside.replace(doubled, '');
  return [...marks].some((mark) => undoubled.includes(mark)) ? text : inside.replace(doubled, '$1').trim();
}

const fortranNumber = /^[+-]?(\d+(\.\d*)?|\.\d+)([edq][+-]?\d+)?$/i;

function numberRemedy(text: string, isWhole: boolean): string {
  if (isWhole && /^[+-]?\d{1,3}([,'_\s]\d{3})+$/.test(text)) {
    return `Leave out the separators: ${text.replace(/[,'_\s]/g, '')}.`;
  }
  if (!isWhole && fortranNumber.test(text.replace(',', '.'))) {
    return `Use a point for decimals, as in ${text.replace(',', '.')}, and no separator for thousands.`;
  }
  if (/[\d)]\s*[*/^]/.test(text)) return 'Arithmetic is not evaluated: write the result.';
  return `Write one such as ${isWhole ? '100' : '0.25 or 1.d-8'}, with any comment after a #.`;
}

function readNumber(typed: string, isWhole: boolean): Reading {
  const text = typed.replace(minusSigns, '-');
  const expected = `must be a ${isWhole ? 'whole ' : ''}number, not ${quoted(typed)}.`;
  if (!fortranNumber.test(text)) return { problem: `${expected} ${numberRemedy(text.slice(0, 40), isWhole)}` };
  const value = Number(text.replace(/[dq]/i, 'e'));
  if (Math.abs(value) > (isWhole ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE)) {
    return { problem: `is too large to represent: ${quoted(typed)}. Check the exponent.` };
  }
  if (isWhole && !Number.isInteger(value)) return { problem: `${expected} Round it.` };
  // Adding zero turns -0 into 0.
  return { value: value + 0 };
}

function readLogical(text: string): Reading {
  if (/^\.?t(rue)?\.?$/i.test(text)) return { value: true };
  if (/^\.?f(alse)?\.?$/i.test(text)) return { value: false };
  return { problem: `must be .true. or .false., not ${quoted(text)}.` };
}

function readText(text: string): Reading {
  if (text === '') return { problem: 'cannot be empty. Give a name, or leave the parameter out for its default.' };
  if (/\p{Cc}/u.test(text)) return { problem: `has a control character in ${quoted(text)}. Remove it.` };
  return { value: text };
}

const sameWord = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

const notAChoice = (text: string, choices: readonly string[]): Reading => ({
  problem: `cannot be ${quoted(text)}. The choices are ${series(choices, 'and')}.${didYouMean(text, choices)}`,
});

function readChoice(text: string, { choices, synonyms = {} }: ChoiceEntry): Reading {
  const value =
    choices.find((choice) => sameWord(choice, text)) ??
    Object.entries(synonyms).find(([synonym]) => sameWord(synonym, text))?.[1];
  return value === undefined ? notAChoice(text, choices) : { value };
}

function readList(text: string, { choices, default: usual }: ListEntry): Reading {
  const typed = text.split(/[\s,]+/).map(unquoted);
  const items = typed.filter((item) => item !== '');
  if (!choices) return { value: [...new Set(items)] };
  const spelled = items.map((item) => choices.find((choice) => sameWord(choice, item)) ?? item);
  const stranger = items.length === 0 && usual.length > 0 ? '' : spelled.find((item) => !choices.includes(item));
  return stranger === undefined ? { value: [...new Set(spelled)] } : notAChoice(stranger, choices);
}

/** Reads the text after the equals sign as the kind of value that the entry declares. */
export function readValue(entry: Entry, typed: string): Reading {
  if (entry.kind === 'definitions') {
    if (unquoted(typed) === '') return { value: [] };
    return { problem: `takes one statement for each definition. Write "${entry.keyword} name = formula".` };
  }
  const mayBeEmpty = entry.kind === 'formula' || (entry.kind === 'list' && entry.default.length === 0);
  if (typed === '' && !mayBeEmpty) {
    const remedy = entry.kind === 'list' && !entry.choices ? 'Write "" for an empty list' : 'Give one';
    return { problem: `has no value. ${remedy}, or leave the parameter out for its default.` };
  }
  const text = unquoted(typed);
  if (text === typed) {
    if (/[\s,;]\w+\s*=/.test(text)) {
      return { problem: `is followed by another setting in ${quoted(text)}. Give each a line of its own.` };
    }
    if (entry.kind !== 'list' && marksOf(text[0])) {
      return { problem: `has quotation marks that do not enclose its value: ${quoted(text)}. Put one at each end.` };
    }
  }
  switch (entry.kind) {
    case 'real':
    case 'integer':
      return readNumber(text, entry.kind === 'integer');
    case 'logical':
      return readLogical(text);
    case 'formula':
      return { value: text };
    case 'text':
      return readText(text);
    case 'choice':
      return readChoice(text, entry);
    case 'list':
      return readList(text, entry);
  }
}
