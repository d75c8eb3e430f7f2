// Writes a checkpoint of over a megabyte in the given directory, and prints why that failed.
import { messageOf } from '../../../src/failure.js';
import { headerAt, save } from './support.js';

const line = { count: 300, spacing: 1, first: 0.5 };
try {
  save(process.argv[2], { ...headerAt(2), grids: [{ name: 'b0l0', r: line, z: line }] }, 1);
} catch (error) {
  console.log(messageOf(error));
}
