import { execSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const CTAGS = ['ctags', `--options=${here('foo.ctags')}`, '-R', '-f', '-', '.'];

/** The command for the Langium server, which is installed and built on first use. */
export function langium() {
  const [source, built] = [here('langium-peer'), here('../../node_modules/.cache/langium-peer')];
  const manifest = (folder) => readFileSync(`${folder}/package.json`, 'utf8');
  if (!existsSync(`${built}/server.cjs`) || manifest(built) !== manifest(source)) {
    cpSync(source, built, { recursive: true });
    execSync('npm install && npm run build', { cwd: built, stdio: ['ignore', 2, 2] });
  }
  return [process.execPath, `${built}/server.cjs`, '--stdio'];
}
