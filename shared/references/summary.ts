import { appendAt, getOrCreate } from '../collections.js';
import type { DeclarationTable } from '../outline/declaration-table.js';
import type { Problem } from '../outline/outline.js';
import { wordsIn } from '../text/words.js';
import { type Header, lookupsIn, partsOf, type ReferenceInfo } from './reference-info.js';

/** What the index keeps about the names in a file. It holds no resolved reference, so nothing in it depends on another file. */
export interface Summary extends Header {
  /** The names and qualifiers in the file's references and entries. */
  readonly mentioned: readonly string[];
  /** The last names of the references that have `isSupertype`. */
  readonly supertypes: readonly string[];
  /** The names at the file's top level. */
  readonly declared: readonly string[];
  /** The kinds of the declarations and locals that lie inside another. */
  readonly memberKinds: readonly string[];
  /** If the file has supertypes or `membersOf`, these are the names of its members, which may be overrides. */
  readonly overrides: readonly string[];
  /** The last names in the `membersOf` of declarations without `children`, which may be aliases. */
  readonly aliased: readonly string[];
  /** These are the words of a broken file, since its errors may hide a declaration of any of them. */
  readonly words: readonly string[];
  /** Whether an error may hide a declaration or a reference. */
  readonly hasErrors: boolean;
  /** Whether it has a `membersOf` or hints, by which a name may mean a declaration in a file that is not imported. */
  readonly bypassesImports: boolean;
}

export function summarize(
  info: ReferenceInfo,
  table: DeclarationTable,
  problems: readonly Problem[],
  text: string,
): Summary {
  const mentioned = new Set<string>();
  const references = lookupsIn(info);
  for (const reference of references) for (const { name } of partsOf(reference)) mentioned.add(name);
  const declared = new Set<string>();
  for (
    let row = 0;
    row < table.length;
    row = info.transparent.includes(table.kindAt(row)) ? row + 1 : table.rowAfter(row)
  ) {
    declared.add(table.nameAt(row));
  }
  const supertypes = new Set(info.references.filter(({ isSupertype }) => isSupertype).map(({ name }) => name));
  const [memberKinds, overrides, aliased] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const each of info.locals ? [table, info.locals.table] : [table]) {
    for (let row = 0, nextAtTop = 0; row < each.length; row++) {
      const entries = each.$isScopeAt?.(row) ? undefined : info.membersOf?.(row, each !== table);
      if (entries) for (const { name } of entries) aliased.add(name);
      if (row === nextAtTop) nextAtTop = each.rowAfter(row);
      else {
        memberKinds.add(each.kindAt(row));
        if (supertypes.size > 0 || info.membersOf) overrides.add(each.nameAt(row));
      }
    }
  }
  const summary: Summary = {
    namespace: info.namespace,
    imports: info.imports?.map((item) => ({ ...item, range: undefined })),
    isBroken: info.isBroken,
    mentioned: [...mentioned],
    supertypes: [...supertypes],
    declared: [...declared],
    memberKinds: [...memberKinds],
    overrides: [...overrides],
    aliased: [...aliased],
    words: info.isBroken ? [...new Set(wordsIn(text))] : [],
    hasErrors: info.isBroken || problems.some(({ severity }) => severity === 'error'),
    bypassesImports: info.membersOf !== undefined || info.areHints || references.some(({ hint }) => hint),
  };
  // The names are slices of the file's text, and would keep all of it alive. A trip through JSON copies them.
  return JSON.parse(JSON.stringify(summary)) as Summary;
}

export interface Summarized<File> {
  readonly file: File;
  readonly location: string;
  readonly summary: Summary;
}

export function keyOfPath(path: readonly string[]): string {
  return path.join('\n');
}

export function startsWith(path: readonly string[], prefix: readonly string[]): boolean {
  return prefix.every((part, at) => path[at] === part);
}

/** The lists of an index, each with the keys under which it has a file. */
const KEYS = {
  mentioned: ({ mentioned }) => mentioned,
  supertypes: ({ supertypes }) => supertypes,
  memberKinds: ({ memberKinds }) => memberKinds,
  overrides: ({ overrides }) => overrides,
  aliased: ({ aliased }) => aliased,
  topLevel: ({ declared }) => declared,
  /** The names that a file adds to any namespace. */
  declared: ({ declared, namespace }) => new Set([...namespace, ...declared]),
  /** The full paths of its top-level names. */
  members: ({ declared, namespace }) => declared.map((name) => keyOfPath([...namespace, name])),
  /** The paths of its namespace and of all shorter ones. */
  namespaces: ({ namespace }) => ['', ...namespace.map((_, last) => keyOfPath(namespace.slice(0, last + 1)))],
  /** All broken files are under the empty word too, which serves a name without letters or digits. */
  words: ({ isBroken, words }) => (isBroken ? ['', ...words] : []),
  bypassing: ({ bypassesImports }) => (bypassesImports ? [''] : []),
} satisfies Record<string, (summary: Summary) => Iterable<string>>;

export type ListName = keyof typeof KEYS;

/** Finds the files that mention or declare a name. Each list is made when it is first needed, and then kept up to date. */
export class SummaryIndex<Entry extends Summarized<unknown>> {
  readonly #lists = new Map<ListName, Map<string, Entry[]>>();
  readonly #entries = new Map<string, Entry>();

  /** The keys are the files' locations. */
  get entries(): ReadonlyMap<string, Entry> {
    return this.#entries;
  }

  filesThatHave(list: ListName, key: string): readonly Entry[] {
    const build = (): Map<string, Entry[]> => {
      const byKey = new Map<string, Entry[]>();
      for (const entry of this.#entries.values()) enter(entry, list, byKey);
      return byKey;
    };
    return getOrCreate(this.#lists, list, build).get(key) ?? [];
  }

  /** No other entry may have the same location. */
  add(entry: Entry): void {
    this.#entries.set(entry.location, entry);
    for (const [list, byKey] of this.#lists) enter(entry, list, byKey);
  }

  /** Takes all entries, and looks only at those that have come or gone. */
  update(entries: readonly Entry[]): this {
    const now = new Map(entries.map((entry) => [entry.location, entry]));
    const isCurrent = (entry: Entry): boolean => now.get(entry.location) === entry;
    const gone = [...this.#entries.values()].filter((entry) => !isCurrent(entry));
    for (const { location } of gone) this.#entries.delete(location);
    for (const [list, byKey] of this.#lists) {
      for (const key of new Set(gone.flatMap(({ summary }) => [...KEYS[list](summary)]))) {
        const remaining = this.filesThatHave(list, key).filter(isCurrent);
        if (remaining.length > 0) byKey.set(key, remaining);
        else byKey.delete(key);
      }
    }
    for (const entry of now.values()) if (!this.#entries.has(entry.location)) this.add(entry);
    return this;
  }
}

function enter<Entry extends Summarized<unknown>>(entry: Entry, list: ListName, byKey: Map<string, Entry[]>): void {
  for (const key of KEYS[list](entry.summary)) appendAt(byKey, key, entry);
}
