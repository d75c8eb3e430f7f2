/** What the first bytes of a file say: how its text is encoded, or why it is not text. */
import { Failure } from '../../failure.js';
import { decodeText, utf16Order } from '../../params/decode.js';

export interface Encoding {
  /** The order of the bytes, if it is UTF-16. */
  readonly order?: 'little' | 'big';
  /** The length of its byte-order mark. */
  readonly markBytes: number;
}

const signatures = [
  { start: '\x1f\x8b', problem: 'it is compressed with gzip. Unpack it with gunzip.' },
  { start: 'BZh', problem: 'it is compressed with bzip2. Unpack it with bunzip2.' },
  { start: '\xfd7zXZ', problem: 'it is compressed with xz. Unpack it with unxz.' },
  { start: '\x28\xb5\x2f\xfd', problem: 'it is compressed with zstd. Unpack it with unzstd.' },
  { start: 'PK\x03\x04', problem: 'it is a zip archive or a spreadsheet. Unpack it, or save it as CSV.' },
  { start: '\x89HDF', problem: 'it is an HDF5 file. Name a text file, which "outformat = ascii" writes.' },
];

const marks = ['\xef\xbb\xbf', '\xff\xfe', '\xfe\xff'];

export function encodingOf(path: string, firstBytes: Buffer): Encoding {
  // A crash of the machine can leave zeros at the end of a text file. They do not make it binary.
  const head = firstBytes.toString('latin1').replace(/\0{4,}$/, '');
  const known = signatures.find(({ start }) => head.startsWith(start));
  if (known) throw new Failure('input', `${path}: ${known.problem}`);
  const bytes = firstBytes.subarray(0, head.length);
  if (decodeText(bytes) === undefined)
    throw new Failure('input', `${path}: this is binary data. Name a file of plain text, in UTF-8 or UTF-16.`);
  return { order: utf16Order(bytes), markBytes: marks.find((mark) => head.startsWith(mark))?.length ?? 0 };
}
