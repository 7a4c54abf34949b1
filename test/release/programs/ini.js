// A small language for the programs of several releases. Its parser has a second parameter of its own.
import { openWorkspace } from 'foo-language-server/language';

export const INI = {
  id: 'ini',
  version: '1',
  extensions: ['.ini'],
  kinds: { key: 'Key' },
  parse(text, offset = 0) {
    const declarations = Array.from(text.matchAll(/\w+/g), ({ 0: name, index }) => {
      const range = { start: offset + index, end: offset + index + name.length };
      return { kind: 'key', name, fullRange: range, identifyingRange: range };
    });
    return { declarations };
  },
};

export async function outlineWith({ write }, keys) {
  const root = write({ 'a.ini': 'host port' });
  const workspace = await openWorkspace({ ...INI, ...keys }, [root], { watch: false, onError() {} });
  const { children, problems } = workspace.fileAt(`${root}/a.ini`).body;
  return { names: children.map(({ name }) => name), hasProblems: problems.length > 0 };
}
