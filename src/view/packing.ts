/** Packs a figure's data for a page. Plain JSON would lose NaN, and take twice the room. */

export function base64Of(bytes: Uint8Array): string {
  const pieces = [];
  // A multiple of three bytes encodes with no padding.
  for (let at = 0; at < bytes.length; at += 3072)
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(at, at + 3072))));
  return pieces.join('');
}

/** JSON without any `<`, so that nothing in it can close the HTML element that holds it. */
export const packed = (data: unknown): string =>
  JSON.stringify(data, (_, value: unknown) =>
    value instanceof Float64Array
      ? { float64: base64Of(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)) }
      : value,
  ).replaceAll('<', '\\u003c');

export const unpacked = (json: string): unknown =>
  JSON.parse(json, (_, value: { float64?: string } | null) => {
    if (value?.float64 === undefined) return value;
    const characters = atob(value.float64);
    const bytes = new Uint8Array(characters.length);
    for (let n = 0; n < bytes.length; n++) bytes[n] = characters.charCodeAt(n);
    return new Float64Array(bytes.buffer);
  });
