import { isPlainName } from '../output-files.js';

type Test = (value: unknown) => boolean;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const isText = (value: unknown): value is string => typeof value === 'string';
const isCount: Test = (value) => Number.isSafeInteger(value) && Number(value) >= 0;
const isPositive: Test = (value) => Number.isFinite(value) && Number(value) > 0;
/** A name that cannot lead out of its folder. */
const isFileName: Test = (value) => isText(value) && isPlainName(value);

function shaped(tests: Record<string, Test>): Test {
  return (value) => isRecord(value) && Object.entries(tests).every(([key, test]) => test(value[key]));
}

function distinct(test: Test, identity = (item: unknown): unknown => item): Test {
  return (value) =>
    Array.isArray(value) && value.length > 0 && value.every(test) && new Set(value.map(identity)).size === value.length;
}

const isLine = shaped({
  count: (value) => isCount(value) && isPositive(value),
  spacing: isPositive,
  first: Number.isFinite,
});
const isGrid = shaped({ name: isFileName, r: isLine, z: isLine });

const isClock = shaped({
  steps: isCount,
  time: Number.isFinite,
  epoch: shaped({ steps: isCount, time: Number.isFinite, dt: Number.isFinite }),
});
const isUnfinishedStep = shaped({
  clock: isClock,
  dt: isPositive,
  level: isCount,
  count: isCount,
  grids: distinct(isFileName),
});

const headerTests: Record<string, Test> = {
  version: isText,
  clock: isClock,
  parameters: isRecord,
  grids: distinct(isGrid, (grid) => isRecord(grid) && grid.name),
  fields: distinct(isText),
  outputLengths: (value) =>
    isRecord(value) && Object.keys(value).every(isFileName) && Object.values(value).every(isCount),
  analysis: isRecord,
  unfinishedStep: (value) => value === undefined || isUnfinishedStep(value),
};

/** The first key whose value is not what a CheckpointHeader needs. */
export function malformedKey(header: object): string | undefined {
  const values: Record<string, unknown> = { ...header };
  return Object.keys(headerTests).find((key) => !headerTests[key](values[key]));
}
