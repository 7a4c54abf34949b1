// The next release changed these results. The cases that end in AfterTheStep follow the manual's steps for upgrading.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { INI, outlineWith } from '../ini.js';

const BIN = fileURLToPath(
  new URL('dist/foo-language-server.cjs', import.meta.resolve('foo-language-server/package.json')),
);

function checkWithoutWarnings({ write }, requires) {
  const cwd = write({ 'a.foo': 'var a;', 'foo.json': JSON.stringify({ requires }) });
  return spawnSync(process.execPath, [BIN, 'check', '--max-warnings', '0'], { cwd }).status;
}

export const secondParameter = (tools) => outlineWith(tools, {});
export const secondParameterAfterTheStep = (tools) => outlineWith(tools, { parse: (text) => INI.parse(text) });
export const missingRequirement = (tools) => checkWithoutWarnings(tools, ['../gone']);
export const missingRequirementAfterTheStep = (tools) => checkWithoutWarnings(tools, []);
