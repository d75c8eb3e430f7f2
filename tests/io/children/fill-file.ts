// Appends two-chunk records in the given directory until a write fails, and prints why.
import { messageOf } from '../../../src/failure.js';
import { OutputFiles } from '../../../src/io/output-files.js';

const files = new OutputFiles(process.argv[2]);
try {
  for (let n = 0; n < 100; n++) files.appendChunks('frames', [Buffer.alloc(3000, 'a'), Buffer.alloc(3000, 'b')]);
} catch (error) {
  console.log(messageOf(error));
}
