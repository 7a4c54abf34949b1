import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY } from './folders.js';

/** The contents of a page's fenced blocks in one language. */
export function codeBlocks(page, language) {
  const blocks = readFileSync(join(REPOSITORY, page), 'utf8').matchAll(
    new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm'),
  );
  return Array.from(blocks, ([, code]) => code);
}
