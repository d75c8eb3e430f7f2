import type { OutputFiles } from './output-files.js';
import { ES14_6, ES16_8, ES20_8E3, ES23_15, scientific, writeScientific, type ScientificFormat } from './scientific.js';

export type CommentType = 'gnuplot' | 'xgraph';

const NEWLINE = 0x0a;
const CHUNK_BYTES = 1 << 18;
const PRECISE: ScientificFormat = { ...ES23_15, width: ES23_15.width + 1 };

/**
 * The text files of OllinAxis-BiB, in its layouts. As there, the comment type sets only the title of a series:
 * dt0.tl and 1D frames always use `"`, and 2D frames `#`.
 */
export class TextOutput {
  private readonly commentMark: string;
  private buffer = Buffer.alloc(CHUNK_BYTES);

  constructor(
    private readonly files: OutputFiles,
    commenttype: CommentType,
  ) {
    this.commentMark = commenttype === 'gnuplot' ? '#' : '"';
  }

  /** One row of a .tl file. */
  series(fileName: string, title: string, time: number, ...values: number[]): void {
    this.table(fileName, this.titleLine(fileName, title), [time, ...values], ES20_8E3);
  }

  /** One row of a .tl file with 16 digits, which it takes to tell apart the times of very fine levels. */
  preciseSeries(fileName: string, title: string, ...columns: number[]): void {
    this.table(fileName, this.titleLine(fileName, title), columns, PRECISE);
  }

  /** One row of dt0.tl. */
  timeStep(time: number, dt: number): void {
    this.table('dt0.tl', ' "dt0.tl', [time, dt], ES14_6);
  }

  /** One row of any table. `heading` is the file's first line, as it stands, if it has one. */
  table(fileName: string, heading: string | undefined, columns: readonly number[], format: ScientificFormat): void {
    const header = heading === undefined || this.files.has(fileName) ? '' : `${heading}\n`;
    const length = Buffer.byteLength(header) + columns.length * format.width + 1;
    const bytes = Buffer.allocUnsafe(length);
    let used = header ? bytes.write(header) : 0;
    for (const value of columns) used = writeScientific(bytes, used, value, format);
    bytes[used] = NEWLINE;
    this.files.append(fileName, bytes);
  }

  /** Many rows as one record, with no heading. */
  rows(fileName: string, rows: Iterable<readonly number[]>, format: ScientificFormat): void {
    this.files.appendChunks(fileName, this.rowChunks(rows, format));
  }

  /** One frame of two columns, under its own heading. */
  curve(fileName: string, heading: string, coordinates: ArrayLike<number>, values: ArrayLike<number>): void {
    requireCount(fileName, values, coordinates.length);
    this.files.appendChunks(fileName, this.lineChunks(heading, coordinates, values));
  }

  /** One frame of a .rl, .zl or .dl file. */
  line(fileName: string, time: number, coordinates: ArrayLike<number>, values: ArrayLike<number>): void {
    this.curve(fileName, `"Time = ${scientific(time, ES14_6)}`, coordinates, values);
  }

  /** One frame of a .2D file, from `z.length` rows of `r.length` values. The first has 16 digits, later ones 9. */
  plane(fileName: string, time: number, r: Float64Array, z: Float64Array, values: Float64Array): void {
    requireCount(fileName, values, r.length * z.length);
    const format = this.files.has(fileName) ? ES16_8 : ES23_15;
    this.files.appendChunks(fileName, this.planeChunks(time, r, z, values, format));
  }

  /**
   * The ollingraph of OllinAxis-BiB takes any line with "time" in it, in any letter case, for the heading of a frame,
   * and any with "center" for that of a horizon. It then fails on the file, so no title may hold those words.
   */
  private titleLine(fileName: string, title: string): string | undefined {
    if (this.files.has(fileName)) return undefined;
    return ` ${this.commentMark}${title.replace(/center/gi, 'centr.').replace(/time/gi, 't.')}`;
  }

  private *rowChunks(rows: Iterable<readonly number[]>, format: ScientificFormat): Generator<Uint8Array> {
    const { buffer } = this;
    let used = 0;
    for (const row of rows) {
      if (used + row.length * format.width + 1 > buffer.length) {
        yield buffer.subarray(0, used);
        used = 0;
      }
      for (const value of row) used = writeScientific(buffer, used, value, format);
      buffer[used++] = NEWLINE;
    }
    yield buffer.subarray(0, used);
  }

  private *lineChunks(
    heading: string,
    coordinates: ArrayLike<number>,
    values: ArrayLike<number>,
  ): Generator<Uint8Array> {
    const { buffer } = this;
    const pointBytes = 2 * ES20_8E3.width + 1;
    let used = buffer.write(`${heading}\n`);
    for (let i = 0; i < values.length; i++) {
      if (used + pointBytes + 1 > buffer.length) {
        yield buffer.subarray(0, used);
        used = 0;
      }
      used = writeScientific(buffer, used, coordinates[i], ES20_8E3);
      used = writeScientific(buffer, used, values[i], ES20_8E3);
      buffer[used++] = NEWLINE;
    }
    buffer[used++] = NEWLINE;
    yield buffer.subarray(0, used);
  }

  private *planeChunks(
    time: number,
    r: Float64Array,
    z: Float64Array,
    values: Float64Array,
    format: ScientificFormat,
  ): Generator<Uint8Array> {
    const header = `#Time = ${scientific(time, ES23_15)}\n`;
    const row = new PlaneRow(r, format);
    const leastBytes = header.length + row.text.length + 1;
    if (this.buffer.length < leastBytes) this.buffer = Buffer.alloc(leastBytes);
    const { buffer } = this;

    let used = buffer.write(header);
    for (let j = 0; j < z.length; j++) {
      if (used + row.text.length + 1 > buffer.length) {
        yield buffer.subarray(0, used);
        used = 0;
      }
      row.fill(z[j], values, j * r.length);
      used += row.text.copy(buffer, used);
    }
    buffer[used++] = NEWLINE;
    yield buffer.subarray(0, used);
  }
}

/** The text of one row of a 2D frame. Its r column and line ends are the same in every row, so are written once. */
class PlaneRow {
  readonly text: Buffer;
  private readonly view: DataView;
  private readonly pointBytes: number;

  constructor(
    private readonly r: Float64Array,
    private readonly format: ScientificFormat,
  ) {
    this.pointBytes = 3 * format.width + 1;
    this.text = Buffer.alloc(r.length * this.pointBytes + 1, NEWLINE);
    this.view = new DataView(this.text.buffer, this.text.byteOffset, this.text.length);
    r.forEach((radius, i) => writeScientific(this.text, i * this.pointBytes, radius, format));
  }

  fill(z: number, values: Float64Array, firstValue: number): void {
    const { text, view, format, pointBytes } = this;
    const { width } = format;
    const count = this.r.length;
    if (count === 0) return;
    writeScientific(text, width, z, format);
    for (let i = 0; i < count; i++) {
      const zColumn = i * pointBytes + width;
      // Copies the text of z, four bytes at a time. The last four may spill into the value, which is written next.
      for (let k = 0; k < width; k += 4) view.setInt32(zColumn + k, view.getInt32(width + k, true), true);
      writeScientific(text, zColumn + width, values[firstValue + i], format);
    }
  }
}

function requireCount(fileName: string, values: ArrayLike<number>, points: number): void {
  if (values.length !== points) throw new Error(`${fileName}: got ${values.length} values for ${points} points.`);
}
