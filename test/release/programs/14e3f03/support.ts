import {
  type Import,
  type LanguageDefinition,
  openWorkspace,
  type ParsedDeclaration,
  type ParseResult,
  type Reference,
  type Workspace,
} from 'foo-language-server/language';
import type { Tools } from '../tools.js';

export type Kind = 'class' | 'member';

const LINE = /^(?:in (\S+)|use (\S+)(?: as (\w+))?( public)?|class (\w+)(?: has (\w+))?(?: is (\S+))?)$/dgm;

/** Reads lines such as `in a.b`, `use a.cls as n public` and `class A has x is b.B`. */
export function parse(text: string): ParseResult<Kind> {
  const declarations: ParsedDeclaration<Kind>[] = [];
  const references: Reference<Kind>[] = [];
  const imports: Import[] = [];
  let namespace: string[] | undefined;
  for (const match of text.matchAll(LINE)) {
    const [, space, path, as, isPublic, name, member, base] = match;
    const rangeOf = (group: number) => ({ start: match.indices![group]![0], end: match.indices![group]![1] });
    if (space) namespace = space.split('.');
    if (path) imports.push({ path, range: rangeOf(2), as, reexport: Boolean(isPublic), external: path[0] === '_' });
    if (!name) continue;
    const children: ParsedDeclaration<Kind>[] = member
      ? [{ kind: 'member', name: member, fullRange: rangeOf(6), identifyingRange: rangeOf(6) }]
      : [];
    declarations.push({ kind: 'class', name, fullRange: rangeOf(0), identifyingRange: rangeOf(5), children });
    if (!base) continue;
    const qualifiers = Array.from(base.matchAll(/\w+/g), ({ 0: part, index }) => {
      const start = rangeOf(7).start + index;
      return { name: part, range: { start, end: start + part.length } };
    });
    references.push({ ...qualifiers.pop()!, qualifiers, isSupertype: true });
  }
  return { declarations, references, imports, namespace };
}

export const HINTS: LanguageDefinition<Kind> = {
  id: 'cls',
  version: '1',
  extensions: ['.cls'],
  kinds: { class: 'Class', member: 'Field' },
  parse,
};

export const EXACT: LanguageDefinition<Kind> = { ...HINTS, exactKinds: ['class', 'member'], keywords: ['class'] };

export function open({ write }: Tools, files: Record<string, string>, language = EXACT): Promise<Workspace<Kind>> {
  return openWorkspace(language, [write(files)], { watch: false });
}

export async function find(workspace: Workspace<Kind>, name: string) {
  return (await workspace.search(name, { match: 'exact', caseSensitive: true }))[0].element;
}

export const mementos = (elements: readonly { memento: string }[]) => elements.map(({ memento }) => memento);
