import { BitSet } from '../bit-set.js';
import { appendAt, compareText, getOrCreate } from '../collections.js';
import type { SourceFile } from '../model/source-file.js';
import { Threshold } from '../threshold.js';
import { type HeaderSource, ImportGraph, type ImportNode } from './import-graph.js';
import { projectFiles } from './indexed-files.js';
import type { Header, ImportSpec } from './reference-info.js';
import { ABSENT } from './scopes.js';
import type { Sources } from './sources.js';
import { keyOfPath, type ListName, startsWith } from './summary.js';
import type { Declared, Doubt, Gap, Visibility, VisibleFile } from './visibility.js';

/**
 * A lookup asks each of the near files in turn. A file is far if it and its own imports would make them more than this
 * many. Far files are left to the `ImportGraph`, which has an index of their names.
 */
const MAX_NEAR_FILES = new Threshold(32, { low: 2 });

/** A file sees itself, what it imports and what those files reexport. Without a list of imports, it sees its project. */
export function visibilityOf(
  sources: Sources,
  file: SourceFile,
  { namespace, imports }: Header,
  from: HeaderSource = 'text',
): Visibility {
  if (imports) {
    const edges = imports.map((item) => ({ importer: file, item }));
    return new ImportedFiles(sources, from, edges, { file, namespace });
  }
  return projectFiles(sources, file);
}

/** An import that is still to be followed. It has a `doubt` if the way to it is ambiguous. */
interface Edge {
  readonly importer: SourceFile;
  readonly item: ImportSpec;
  readonly doubt?: Doubt | undefined;
}

/** The files that some imports lead to. Under an alias there is no `viewer`, and the files' namespaces do not count. */
class ImportedFiles implements Visibility {
  readonly aliases = new Map<string, () => ImportedFiles>();
  readonly gaps: readonly Gap[];
  readonly #allGaps: Gap[] = [];
  /** The keys are locations. */
  readonly #near = new Map<string, VisibleFile>();
  #nearFiles: VisibleFile[] | undefined;
  /** These are the numbers that the other files have in the graph. It is undefined if there are none. */
  #far: BitSet | undefined;
  /** These are the far files to which only an ambiguous import leads. */
  readonly #farDoubts = new Map<ImportNode, Doubt>();
  /** This numbers the locations in the order of their imports. It lacks those that only the graph has followed. */
  readonly #order = new Map<string, number>();
  readonly #edgesByAlias = new Map<string, Edge[]>();

  constructor(
    private readonly sources: Sources,
    private readonly from: HeaderSource,
    starts: readonly Edge[],
    private readonly viewer?: VisibleFile,
  ) {
    if (viewer) {
      this.#near.set(viewer.file.location, viewer);
      this.#order.set(viewer.file.location, 0);
    }
    // Ambiguous ways are followed last, so that a file is in doubt only if there is no other way to it.
    const queues: [Edge[], Edge[]] = [[], []];
    const enqueue = (edge: Edge): unknown => queues[edge.doubt ? 1 : 0].push(edge);
    const add = (edge: Edge): unknown =>
      edge.item.as === undefined ? enqueue(edge) : appendAt(this.#edgesByAlias, edge.item.as, edge);
    starts.forEach(viewer ? add : enqueue);
    for (const queue of queues) for (const edge of queue) this.#follow(edge, enqueue).forEach(add);
    for (const [name, edges] of this.#edgesByAlias)
      this.aliases.set(name, () => new ImportedFiles(sources, from, edges));
    const gaps = new Map<string, Gap>();
    for (const gap of this.#allGaps) getOrCreate(gaps, JSON.stringify(gap.hides), () => gap);
    this.gaps = [...gaps.values()];
  }

  declarationsOf(namespace: readonly string[], name: string): Declared {
    const files = this.#nearIn(namespace).filter((each) => each.namespace.length === namespace.length);
    if (files.length === 0 && !this.#far) return ABSENT;
    const far = this.viewer ? this.#farWith('members', [...namespace, name]) : this.#farWith('topLevel', [name]);
    let doubt: Doubt | undefined;
    const declarations = this.#inOrder(files, far).flatMap((each) => {
      const own = this.sources.scopesOf(each.file)?.membersOf().get(name);
      if (own) doubt ??= each.doubt;
      return own ?? [];
    });
    return { declarations, doubt };
  }

  filesIn(namespace: readonly string[]): VisibleFile[] {
    return this.#inOrder(this.#nearIn(namespace), this.#farWith('namespaces', namespace));
  }

  hasNamespace(namespace: readonly string[]): boolean {
    if (this.#nearIn(namespace).length > 0) return true;
    if (!this.viewer || !this.#far) return false;
    return this.#graph.index.filesThatHave('namespaces', keyOfPath(namespace)).some(this.#isFar);
  }

  namesIn(file: SourceFile): readonly string[] {
    return [...(this.sources.scopesOf(file)?.membersOf().keys() ?? [])];
  }

  doubtAbout(): undefined {
    return undefined;
  }

  includes(file: SourceFile): boolean {
    const location = this.sources.locationOf(file);
    const node = this.#far && this.#graph.index.entries.get(location);
    return this.#near.has(location) || (node !== undefined && this.#isFar(node));
  }

  includesAny(files: readonly SourceFile[]): boolean {
    return this.#withAliases().some((each) => files.some((file) => each.includes(file)));
  }

  allGaps(): Gap[] {
    return this.#withAliases().flatMap((each) => each.#allGaps);
  }

  get #graph(): ImportGraph {
    return ImportGraph.of(this.sources, this.from);
  }

  readonly #isFar = ({ number, location }: ImportNode): boolean =>
    this.#far?.has(number) === true && !this.#near.has(location);

  #nearIn(namespace: readonly string[]): VisibleFile[] {
    return (this.#nearFiles ??= [...this.#near.values()]).filter((each) => startsWith(each.namespace, namespace));
  }

  /** Files come in the order of their imports. Those that only the graph has followed come last, by their paths. */
  #inOrder(near: VisibleFile[], far: readonly VisibleFile[]): VisibleFile[] {
    if (far.length === 0) return near;
    const placed = near.concat(far).map((each) => {
      const location = this.sources.locationOf(each.file);
      return { each, location, rank: this.#order.get(location) ?? this.#order.size };
    });
    return placed.sort((a, b) => a.rank - b.rank || compareText(a.location, b.location)).map(({ each }) => each);
  }

  #farWith(list: ListName, path: readonly string[]): VisibleFile[] {
    if (!this.#far) return [];
    return this.#graph.index
      .filesThatHave(list, keyOfPath(path))
      .filter(this.#isFar)
      .map((node) => ({
        file: node.file,
        namespace: this.viewer ? node.summary.namespace : [],
        doubt: this.#farDoubts.get(node),
      }));
  }

  /** These files, and those that are imported under aliases, at any depth. Each import is followed once. */
  #withAliases(): ImportedFiles[] {
    const [all, followed] = [[this as ImportedFiles], new Set<ImportSpec>()];
    for (const each of all) {
      const edges = [...each.#edgesByAlias.values()].flat().filter(({ item }) => !followed.has(item));
      for (const { item } of edges) followed.add(item);
      if (edges.length > 0) all.push(new ImportedFiles(this.sources, this.from, edges));
    }
    return all;
  }

  /** Adds the file that an import leads to, and returns the reexports that are still to be followed from there. */
  #follow(edge: Edge, postpone: (edge: Edge) => unknown): Edge[] {
    const { importer, item, doubt } = edge;
    const match = this.sources.findImport(importer, item);
    const { file, rivals } = match ?? {};
    if (!file) {
      const cause = !match ? 'pending import' : rivals ? 'ambiguous import' : 'missing import';
      this.#allGaps.push({ doubt: { cause, file: importer, item, rivals }, hides: this.#hiddenBy(item) });
      return [];
    }
    if (rivals && !doubt) {
      const ambiguity: Doubt = { cause: 'ambiguous import', file: importer, item, rivals };
      // The first file stands for the import, so a name that it lacks is still reported.
      this.#allGaps.push({ doubt: ambiguity, hides: 'no names' });
      postpone({ ...edge, doubt: ambiguity });
      return [];
    }
    const location = this.sources.locationOf(file);
    getOrCreate(this.#order, location, () => this.#order.size);
    if (this.includes(file)) return [];
    const header = this.from === 'index' ? this.sources.summaryOf(file) : this.sources.scopesOf(file)?.info;
    if (!header || header.isBroken) this.#allGaps.push({ doubt: { cause: 'syntax error', file }, hides: 'all names' });
    const { namespace = [], imports = [] } = header ?? {};
    const node = this.#near.size + imports.length >= MAX_NEAR_FILES.value ? this.#graph.nodeOf(file) : undefined;
    if (node && !doubt) return this.#addFar(node);
    if (node && doubt) {
      this.#farDoubts.set(node, doubt);
      (this.#far ??= new BitSet()).add(node.number);
    } else this.#near.set(location, { file, namespace: this.viewer ? namespace : [], doubt });
    return imports.flatMap((next) => (next.reexport ? { importer: file, item: next, doubt } : []));
  }

  #addFar(node: ImportNode): Edge[] {
    const far = (this.#far ??= new BitSet());
    const { unfollowed } = this.#graph;
    const closure = this.#graph.closureOf(node);
    const added = closure
      ? [...unfollowed.keys()].filter(({ number }) => closure.has(number) && !far.has(number))
      : [node];
    if (closure) far.addAll(closure);
    else far.add(node.number);
    return added.flatMap((each) => (unfollowed.get(each) ?? []).map((item) => ({ importer: each.file, item })));
  }

  #hiddenBy({ external }: ImportSpec): Gap['hides'] {
    if (!external || !this.viewer) return 'all names';
    return external === true ? 'qualified names' : external;
  }
}
