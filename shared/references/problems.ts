import type { Problem } from '../outline/outline.js';
import { partsOf } from './reference-info.js';
import { isFound, type Resolver } from './resolver.js';

/** The imports that lead to no file, and the names that mean nothing, in a language whose references are exact. */
export function findUnknown(resolver: Resolver): Problem[] {
  const { sources, scopes } = resolver;
  const { imports, references, isIncomplete } = scopes.info;
  if (isIncomplete) return [];
  const missing = (imports ?? []).filter(
    ({ path, external }) => !external && !sources.findImport(scopes.body.element, path),
  );
  const problems = missing.map(({ path, range }): Problem => ({
    code: 'unknown-import',
    severity: 'warning',
    message: `Cannot find the file '${path}'`,
    range,
  }));
  const mayBeHidden = hiddenNameTest(resolver);
  for (const reference of references) {
    const meanings = resolver.resolve(reference);
    const failed = meanings.findIndex((meaning) => !isFound(meaning));
    if (failed < 0) continue;
    // A name may come from an import that is missing or has errors, so none is reported while there is one.
    const gaps = [
      resolver.visible,
      ...meanings.flatMap(({ namespaces }) => namespaces.map(({ visible }) => visible)),
    ].map(({ gap }) => gap);
    if (gaps[0] === 'import') return problems.slice(0, missing.length);
    if (gaps.includes('import') || (gaps.includes('external') && meanings.length > 1)) continue;
    const parts = partsOf(reference).slice(0, failed + 1);
    const { name, range } = parts[failed] ?? reference;
    if (mayBeHidden(name)) continue;
    const message = `Unknown name '${parts.map((part) => part.name).join('.')}'`;
    problems.push({ code: 'unknown-name', severity: 'error', message, range });
  }
  return problems;
}

/** A file without imports sees its whole project. A neighbour with errors may hide a declaration of any word in it. */
function hiddenNameTest({ sources, scopes }: Resolver): (name: string) => boolean {
  if (scopes.info.imports) return () => false;
  const { element } = scopes.body;
  const readBroken = (): string[] => {
    const isNeighbour = sources.layout.neighboursOf(element);
    const broken = sources
      .allFiles()
      .filter(({ file, summary }) => summary.hasErrors && file !== element && isNeighbour(file));
    return broken
      .flatMap(({ file }) => sources.scopesOf(file) ?? [])
      .flatMap(({ info, body }) => (info.isBroken ? wordsIn(body.snapshot.text) : []));
  };
  let words: Set<string> | undefined;
  return (name) => (words ??= new Set(readBroken())).size > 0 && wordsIn(name).every((word) => words?.has(word));
}

function wordsIn(text: string): string[] {
  return text.match(/[\p{L}\p{N}_]+/gu) ?? [];
}

/** Whether `word` occurs in a text without a letter, a digit or `_` on either side. */
export function containsWord(text: string, word: string): boolean {
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (!/[\p{L}\p{N}_]/u.test(text.charAt(at - 1) + text.charAt(at + word.length))) return true;
  }
  return false;
}
