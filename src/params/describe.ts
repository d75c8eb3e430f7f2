import { Failure } from '../failure.js';
import type { Entry } from './entry.js';
import { didYouMeanName } from './suggest-name.js';
import { internalParameters } from './internal.js';
import type { Table } from './table.js';
import { quoted, spellCondition, spellRange, spellValue } from './wording.js';

export const entriesByTopic = ({ topics, entries }: Table): [string, [string, Entry][]][] =>
  [...topics].map(([topic, names]) => [topic, names.map((name) => [name, entries[name]])]);

const choicesOf = (entry: Entry): readonly string[] => ('choices' in entry ? (entry.choices ?? []) : []);

const synonymsOf = ({ synonym, laterName }: Entry): string[] =>
  [synonym, laterName].filter((name) => name !== undefined);

/** Each choice that a module adds, with what it is. */
export const meaningsOf = (entry: Entry): [string, string][] =>
  Object.entries(('meanings' in entry && entry.meanings) || {});

/** The values that a parameter takes. `mark` sets off what is typed literally. */
export function allowedValues(entry: Entry, mark: (word: string) => string): string {
  const choices = choicesOf(entry).map(mark).join(', ');
  switch (entry.kind) {
    case 'real':
    case 'integer':
      return [entry.kind, spellRange(entry)].filter(Boolean).join(', ');
    case 'choice':
      return choices;
    case 'list':
      return `list of ${choices || 'array names'}`;
    case 'definitions':
      return `lines of the form ${mark(`${entry.keyword} name = formula`)}`;
    case 'formula':
      return `formula in ${(entry.form === 'potential' ? ['phi'] : ['r', 'z', 'rr']).map(mark).join(', ')}`;
    default:
      return entry.kind;
  }
}

export const newMark = 'Not in OllinAxis-BiB.';

/** The help text, then other spellings, when the parameter matters, and whether OllinAxis-BiB lacks it. */
export function explanation(entry: Entry): string {
  const choiceSynonyms = entry.kind === 'choice' ? Object.entries(entry.synonyms ?? {}) : [];
  return [
    entry.help,
    ...synonymsOf(entry).map((synonym) => `Also spelled ${synonym}.`),
    ...choiceSynonyms.map(([synonym, meaning]) => `The value ${synonym} means ${meaning}.`),
    ...(entry.needs ?? []).map((need, index) =>
      sentence(`${index === 0 ? 'Needs' : 'Also needs'} ${spellCondition(need)}`),
    ),
    entry.unused && `It has no effect, because ${entry.unused}.`,
    entry.isNew && newMark,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Text that ends in `.true.` already has its full stop. */
const sentence = (text: string): string => (text.endsWith('.') ? text : `${text}.`);

const lineWidth = 100;
const indent = '      ';

function wrapped(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < lineWidth) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(indent + word);
  }
  return lines;
}

const describeEntry = (name: string, entry: Entry): string[] => [
  `  ${name} = ${spellValue(entry.default)}`,
  ...wrapped(`(${allowedValues(entry, String)}) ${explanation(entry)}`),
  ...meaningsOf(entry).flatMap(([choice, meaning]) => wrapped(`${choice}: ${meaning}`)),
];

function nothingMatches(table: Table, word: string): Failure {
  const internal = Object.keys(internalParameters).find((name) => name.toLowerCase() === word.toLowerCase());
  if (internal) return new Failure('input', `${internal} is set by the code, not in a parameter file.`);
  const choices = Object.values(table.entries).flatMap(choicesOf);
  const suggestion = didYouMeanName(word, [...table.acceptedNames, ...choices]);
  return new Failure(
    'input',
    `no parameter matches ${quoted(word)}.${suggestion || ' "ollinaxis params" lists them all.'}`,
  );
}

/** Every parameter with its default, or those that mention the word in their name, topic, choices or help. */
export function describeParameters(table: Table, word = ''): string {
  const wanted = word.trim().toLowerCase();
  const sections = entriesByTopic(table).flatMap(([topic, entries]) => {
    const matches = entries.filter(([name, entry]) =>
      [name, ...synonymsOf(entry), topic, ...choicesOf(entry), ...meaningsOf(entry).flat(), entry.help].some((text) =>
        text.toLowerCase().includes(wanted),
      ),
    );
    const lines = matches.flatMap(([name, entry]) => describeEntry(name, entry));
    return lines.length === 0 ? [] : [[topic, ...lines].join('\n')];
  });
  if (sections.length === 0) throw nothingMatches(table, word.trim());
  return sections.join('\n\n');
}
