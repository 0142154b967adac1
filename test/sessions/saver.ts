// Saves sample sessions into the library in argv[2], one after another, and prints "." as a save moves on and "S" once it is done.
import { writeSync } from 'node:fs';
import { Library } from '../../src-main/sessions/library.ts';
import { sampleSession } from './samples.ts';

const [folder, name, count, saves] = process.argv.slice(2);
const session = sampleSession(name, Number(count));
const library = new Library(folder);
for (let i = 0; i < Number(saves); i++) {
  library.add(session, () => writeSync(1, '.'));
  writeSync(1, 'S');
}
library.close();
