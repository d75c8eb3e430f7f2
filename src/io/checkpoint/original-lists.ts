// The two files in which OllinAxis-BiB describes a checkpoint.
import { readFileSync } from 'node:fs';
import { fortranNumber } from './fortran-number.js';
import { reading, refusal } from './refusal.js';

export const PARAMETER_LIST = 'checkparam';
export const FIELD_LIST = 'checklist';
const COORDINATES = ['r', 'z', 'rr'];

/** Gives undefined for a value that is not valid. */
type Decoder = (text: string) => unknown;

function numberWhere(isValid: (value: number) => boolean): Decoder {
  return (text) => {
    const value = fortranNumber(text);
    return Number.isFinite(value) && isValid(value) ? value : undefined;
  };
}

const whole = (least: number, most = Infinity): Decoder =>
  numberWhere((value) => Number.isInteger(value) && value >= least && value <= most);
const real = numberWhere(() => true);
const positive = numberWhere((value) => value > 0);
const logical: Decoder = (text) => (/^[TF]$/.test(text) ? text === 'T' : undefined);
const list: Decoder = (text) => text.match(/[^\s,]+/g) ?? undefined;
// File names have room for one digit of the level and three of the rank.
const level = whole(0, 9);

const decoders: Record<string, Decoder> = {
  nproctot: whole(1, 1000),
  eqsym: logical,
  angmom: logical,
  dr0: positive,
  dz0: positive,
  Nrtotal: whole(1),
  Nztotal: whole(1),
  Nb: whole(0, 3),
  Nl0: level,
  ...Object.fromEntries(
    [1, 2, 3].flatMap((box) => [
      [`Nl${box}`, level],
      [`Nrbox${box}`, whole(0)],
      [`Nzbox${box}`, whole(0)],
      [`rbox${box}`, real],
      [`zbox${box}`, real],
    ]),
  ),
  mattertype: list,
};

export function readParameterList(file: string): Record<string, unknown> {
  const texts = new Map(linesOf(file).map((line) => [line.split('=')[0].trim(), line.replace(/^[^=]*=?\s*/, '')]));
  const entries = Object.entries(decoders).map(([name, decode]): [string, unknown] => {
    const text = texts.get(name);
    if (text === undefined) throw refusal(file, `it is truncated or altered (${name} is missing)`);
    const value = decode(text);
    if (value === undefined) throw refusal(file, `"${text}" is not a valid ${name}`);
    return [name, value];
  });
  return Object.fromEntries(entries);
}

/** The saved arrays other than the coordinates. */
export function readFieldList(file: string): string[] {
  // The first line names the parameter file.
  const names = new Set(linesOf(file).slice(1));
  const fields = [...names].filter((name) => !COORDINATES.includes(name));
  if (fields.length === 0) throw refusal(file, 'it lists no arrays');
  const odd = fields.find((name) => !/^\w+$/.test(name));
  if (odd !== undefined) throw refusal(file, `"${odd}" is not the name of an array`);
  return fields;
}

function linesOf(file: string): string[] {
  const text = reading(file, () => readFileSync(file, 'utf8'));
  if (!text.endsWith('\n')) throw refusal(file, 'it is truncated');
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter((line) => line !== '');
}
