// Writes recording.json from a built release: node test/release/record.js path/to/release/dist
// Never run it on the working tree to make the test pass. The recording is what users rely on.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { exportedNames, inWorkspace, mementos, OBSERVATIONS } from './observations.js';

/** Workspace folders with which a user may have stored mementos. */
const WORKSPACES = [['Test001', 'Test002', 'bookshop', 'awkward'], ['nested'], ['nested', 'nested/pkg']];

if (process.argv.length !== 3) {
  console.error('Usage: node test/release/record.js path/to/release/dist');
  process.exit(2);
}

const dist = resolve(process.argv[2]);
const recording = { exports: await exportedNames(dist), mementos: {}, observations: {} };
for (const folders of WORKSPACES) {
  recording.mementos[folders.join(' ')] = await inWorkspace(dist, (_, root) => mementos(dist, root, folders));
}
for (const [name, observe] of Object.entries(OBSERVATIONS)) {
  recording.observations[name] = await inWorkspace(dist, observe);
}
writeFileSync(new URL('recording.json', import.meta.url), `${toJson(recording, '')}\n`);

/** A line for each line of output and each reply, which keeps the file short and its changes readable. */
function toJson(value, indent) {
  const isList = Array.isArray(value);
  const fitsOneLine = indent.length >= 6 && !(isList && value.length > 1 && typeof value[0] === 'string');
  if (fitsOneLine || typeof value !== 'object') return JSON.stringify(value);
  const lines = Object.entries(value).map(
    ([key, item]) => `${indent}  ${isList ? '' : `${JSON.stringify(key)}: `}${toJson(item, `${indent}  `)}`,
  );
  return `${isList ? '[' : '{'}\n${lines.join(',\n')}\n${indent}${isList ? ']' : '}'}`;
}
