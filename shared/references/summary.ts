import { getOrCreate } from '../collections.js';
import type { DeclarationTable } from '../outline/declaration-table.js';
import type { Problem } from '../outline/outline.js';
import { type Header, partsOf, type ReferenceInfo } from './reference-info.js';

/** What the index keeps about the names in a file. It holds no resolved reference, so nothing in it depends on another file. */
export interface Summary extends Header {
  /** The names and qualifiers in the file's references. */
  readonly mentioned: readonly string[];
  /** The names that the file adds to namespaces: those at its top level, and those of its own namespace. */
  readonly declared: readonly string[];
  /** Whether an error may hide a declaration or a reference. */
  readonly hasErrors: boolean;
}

export function summarize(info: ReferenceInfo, table: DeclarationTable, problems: readonly Problem[]): Summary {
  const mentioned = new Set<string>();
  for (const reference of info.references) for (const { name } of partsOf(reference)) mentioned.add(name);
  const declared = new Set(info.namespace);
  for (
    let row = 0;
    row < table.length;
    row = info.transparent.includes(table.kindAt(row)) ? row + 1 : table.rowAfter(row)
  ) {
    declared.add(table.nameAt(row));
  }
  const summary: Summary = {
    namespace: info.namespace,
    imports: info.imports?.map((item) => ({ ...item, range: undefined })),
    isBroken: info.isBroken,
    mentioned: [...mentioned],
    declared: [...declared],
    hasErrors: info.isBroken || problems.some(({ severity }) => severity === 'error'),
  };
  // The names are slices of the file's text, and would keep all of it alive. A trip through JSON copies them.
  return JSON.parse(JSON.stringify(summary)) as Summary;
}

export interface Summarized<File> {
  readonly file: File;
  readonly location: string;
  readonly summary: Summary;
}

/** Finds the files that mention or declare a name. It is brought up to date only when somebody asks. */
export class SummaryIndex<File> {
  readonly #byName = {
    mentioned: new Map<string, Summarized<File>[]>(),
    declared: new Map<string, Summarized<File>[]>(),
  };
  #entries = new Map<string, Summarized<File>>();

  /** The keys are the files' locations. */
  get entries(): ReadonlyMap<string, Summarized<File>> {
    return this.#entries;
  }

  filesThatHave(list: 'mentioned' | 'declared', name: string): readonly Summarized<File>[] {
    return this.#byName[list].get(name) ?? [];
  }

  /** Takes all entries, and looks only at those that have come or gone. */
  update(entries: readonly Summarized<File>[]): void {
    const before = this.#entries;
    const now = (this.#entries = new Map(entries.map((entry) => [entry.location, entry])));
    const isCurrent = (entry: Summarized<File>): boolean => now.get(entry.location) === entry;
    const gone = [...before.values()].filter((entry) => !isCurrent(entry));
    const added = [...now.values()].filter((entry) => before.get(entry.location) !== entry);
    for (const list of ['mentioned', 'declared'] as const) {
      const byName = this.#byName[list];
      for (const name of new Set(gone.flatMap(({ summary }) => summary[list]))) {
        const remaining = this.filesThatHave(list, name).filter(isCurrent);
        if (remaining.length > 0) byName.set(name, remaining);
        else byName.delete(name);
      }
      for (const entry of added)
        for (const name of entry.summary[list]) getOrCreate(byName, name, () => []).push(entry);
    }
  }
}
