const TAG = '$number';

/** JSON in which -0, NaN and the infinities survive, as `{"$number": "NaN"}`. */
export function toExactJson(data: unknown): string {
  return JSON.stringify(data, (_, value: unknown) => tagged(value), 2);
}

export function fromExactJson(text: string): unknown {
  return JSON.parse(text, (_, value: unknown) => untagged(value));
}

function tagged(value: unknown): unknown {
  if (Object.is(value, -0)) return { [TAG]: '-0' };
  return typeof value === 'number' && !Number.isFinite(value) ? { [TAG]: String(value) } : value;
}

function untagged(value: unknown): unknown {
  return typeof value === 'object' && value !== null && TAG in value ? Number(value[TAG]) : value;
}
