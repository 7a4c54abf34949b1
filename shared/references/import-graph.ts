import { BitSet } from '../bit-set.js';
import { appendAt, getOrCreate } from '../collections.js';
import type { SourceFile } from '../model/source-file.js';
import type { ImportSpec } from './reference-info.js';
import type { Sources } from './sources.js';
import { type Summarized, SummaryIndex } from './summary.js';

/** Says where the imports of another file are read: in its parsed text, or in the index, which saves the parse. */
export type HeaderSource = 'text' | 'index';

/** A file in the graph. Its `number` stands for it in a `BitSet`. */
export interface ImportNode extends Summarized<SourceFile> {
  readonly number: number;
}

const graphs = { text: new WeakMap<Sources, ImportGraph>(), index: new WeakMap<Sources, ImportGraph>() };

/**
 * The files that many imports or long chains of reexports lead to. It follows the reexports of each file once, however
 * many files see that one, and it has one index of the names in all of them.
 */
export class ImportGraph {
  readonly index = new SummaryIndex<ImportNode>();
  /** The graph does not follow a reexport that has an alias, is missing or ambiguous, or leads to a broken file. */
  readonly unfollowed = new Map<ImportNode, ImportSpec[]>();
  readonly #reexports = new Map<ImportNode, ImportNode[]>();
  readonly #closures = new Map<ImportNode, BitSet>();

  private constructor(
    private readonly sources: Sources,
    private readonly from: HeaderSource,
  ) {}

  static of(sources: Sources, from: HeaderSource): ImportGraph {
    return getOrCreate(graphs[from], sources, () => new ImportGraph(sources, from));
  }

  /** Returns undefined for a file that cannot be read. */
  nodeOf(file: SourceFile): ImportNode | undefined {
    const {
      sources,
      index: { entries },
    } = this;
    const location = sources.locationOf(file);
    if (entries.has(location)) return entries.get(location);
    const summary = this.from === 'index' ? sources.summaryOf(file) : sources.scopesOf(file)?.summary;
    if (summary) this.index.add({ file, location, summary, number: entries.size });
    return entries.get(location);
  }

  /** The file and all that it reexports, directly or not. This is undefined if the graph follows none of its reexports. */
  closureOf(start: ImportNode): BitSet | undefined {
    // This goes depth first, so that outside cycles a file finds the closures of all that it reexports.
    const [stack, entered] = [[start], new Set<ImportNode>()];
    for (let node; (node = stack.pop());) {
      if (this.#closures.has(node) || this.#reexportsOf(node).length === 0) continue;
      if (entered.has(node)) {
        this.#closures.set(node, this.#close(node));
        continue;
      }
      entered.add(node);
      stack.push(node);
      for (const next of this.#reexportsOf(node)) if (!entered.has(next)) stack.push(next);
    }
    return this.#closures.get(start);
  }

  #close(start: ImportNode): BitSet {
    const [closure, queue] = [new BitSet(), [start]];
    for (const node of queue) {
      if (closure.has(node.number)) continue;
      closure.add(node.number);
      const known = this.#closures.get(node);
      if (known) closure.addAll(known);
      else for (const next of this.#reexportsOf(node)) queue.push(next);
    }
    return closure;
  }

  #reexportsOf(node: ImportNode): ImportNode[] {
    const follow = (item: ImportSpec): ImportNode | [] => {
      const match = item.as === undefined ? this.sources.findImport(node.file, item) : undefined;
      const next = match?.file && !match.rivals ? this.nodeOf(match.file) : undefined;
      if (next && !next.summary.isBroken) return next;
      appendAt(this.unfollowed, node, item);
      return [];
    };
    const findAll = (): ImportNode[] => (node.summary.imports ?? []).filter(({ reexport }) => reexport).flatMap(follow);
    return getOrCreate(this.#reexports, node, findAll);
  }
}
