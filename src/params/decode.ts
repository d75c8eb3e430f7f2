import { isUtf8 } from 'node:buffer';

/** Where Windows-1252 differs from Latin-1: bytes 0x80 to 0x9f. Some releases of Node decode it as Latin-1. */
const windows1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

/** Line by line, since a file edited on two machines can hold both UTF-8 and a legacy code page. */
export function decodeEightBit(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  return bytes
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/[^\r\n]+/g, (line) => {
      const lineBytes = Buffer.from(line, 'latin1');
      if (isUtf8(lineBytes)) return lineBytes.toString('utf8');
      return line.replace(/[\x80-\x9f]/g, (character) => windows1252[character.charCodeAt(0) - 0x80]);
    });
}

/** Without a byte-order mark, UTF-16 shows in the zero byte that every ASCII character has on one side. */
export function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const zeros = [0, 0];
  bytes.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  if (Math.max(...zeros) <= bytes.length / 20) return undefined;
  return zeros[1] > zeros[0] ? 'little' : 'big';
}

function decodeUtf16(bytes: Buffer, order: 'little' | 'big'): string {
  const pairs = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return (order === 'big' ? pairs.swap16() : pairs).toString('utf16le');
}

/** A stray control character is a mistake on one line; a NUL, or many of them, means that this is not text. */
function isBinary(text: string): boolean {
  const controls = text.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  return text.includes('\0') || controls > Math.max(8, text.length / 20);
}

/** The text of a file in UTF-8, UTF-16 or Windows-1252, or nothing if it is binary. */
export function decodeText(bytes: Uint8Array): string | undefined {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const order = utf16Order(buffer);
  const text = order ? decodeUtf16(buffer, order) : decodeEightBit(buffer);
  return isBinary(text) ? undefined : text;
}
