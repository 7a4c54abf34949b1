import { getOrCreate } from '../collections.js';
import type { BodyView } from '../model/body-view.js';
import type { SourceFile } from '../model/source-file.js';
import type { FileScopes } from './file-scopes.js';
import type { Sources } from './sources.js';

/** What a name means. Several declarations may match, and then all of them are the answer. */
export interface Meaning {
  readonly declarations: readonly BodyView[];
  readonly namespaces: readonly Namespace[];
}

/** A file, and the namespace in which its top level lies for the file that sees it. */
interface PlacedFile {
  readonly file: SourceFile;
  readonly namespace: readonly string[];
}

/** The files that one file sees. */
export interface VisibleFiles {
  /** Those that may add `name` to a namespace. Without a name, these are all of them. */
  filesWith(name?: string): readonly PlacedFile[];
  /** The files that are imported with `as`, by that name. They are entered on demand, which ends cycles among them. */
  readonly aliases: ReadonlyMap<string, readonly FileScopes[]>;
  /** Whether an import is missing or has errors, or only an external one is missing. */
  readonly gap: 'import' | 'external' | undefined;
  readonly isWholeProject: boolean;
}

/** Finds what a file sees: itself, what it imports and what those reexport, or else its whole project. */
export function visibleFrom(sources: Sources, scopes: FileScopes): VisibleFiles {
  if (scopes.info.imports) return followImports(sources, [scopes], false);
  const { element } = scopes.body;
  const isNeighbour = sources.layout.neighboursOf(element);
  const filesWith = (name?: string): PlacedFile[] =>
    (name === undefined ? sources.allFiles() : sources.filesThatHave('declared', name))
      .filter(({ file }) => file === element || isNeighbour(file))
      .map(({ file, summary }) => ({ file, namespace: summary.namespace }));
  return { filesWith, aliases: new Map(), gap: undefined, isWholeProject: true };
}

/** Under an alias, the `starts` pass on only what they reexport, and the files' own namespaces do not count. */
function followImports(sources: Sources, starts: readonly FileScopes[], isUnderAlias: boolean): VisibleFiles {
  const aliases = new Map<string, FileScopes[]>();
  const reached = new Set(starts);
  let gap: VisibleFiles['gap'];
  for (const scopes of reached) {
    const isImporter = !isUnderAlias && scopes === starts[0];
    for (const item of scopes.info.imports ?? []) {
      const { path, as, reexport, external } = item;
      if (!reexport && !isImporter) continue;
      const imported = sources.follow(scopes, item);
      if (!imported && external && !sources.findImport(scopes.body.element, path)) gap ??= 'external';
      else if (!imported || imported.info.isBroken) gap = 'import';
      if (imported && as !== undefined) getOrCreate(aliases, as, () => []).push(imported);
      else if (imported) reached.add(imported);
    }
  }
  const files = Array.from(reached, ({ body, info }) => ({
    file: body.element,
    namespace: isUnderAlias ? [] : info.namespace,
  }));
  return { filesWith: () => files, aliases, gap, isWholeProject: false };
}

/** A namespace as one file sees it. */
export class Namespace {
  readonly #meanings = new Map<string, Meaning>();

  constructor(
    private readonly sources: Sources,
    readonly visible: VisibleFiles,
    readonly path: readonly string[],
  ) {}

  /** The files that lie in this namespace, or in one inside it. */
  get files(): SourceFile[] {
    return this.#filesWith(this.path.at(-1)).map(({ file }) => file);
  }

  /** All names that `lookUp` finds here. */
  get names(): string[] {
    const inFiles = this.#filesWith().flatMap(
      ({ file, namespace }) => namespace[this.path.length] ?? this.#declaredIn(file),
    );
    return this.path.length === 0 ? inFiles.concat([...this.visible.aliases.keys()]) : inFiles;
  }

  lookUp(name: string): Meaning {
    return getOrCreate(this.#meanings, name, () => {
      const { sources, visible, path } = this;
      const files = this.#filesWith(name);
      const declarations = files.flatMap(({ file, namespace }) =>
        namespace.length === path.length ? (sources.scopesOf(file)?.membersOf().get(name) ?? []) : [],
      );
      const hasInner = files.some(({ namespace }) => namespace[path.length] === name);
      const namespaces = hasInner ? [new Namespace(sources, visible, [...path, name])] : [];
      const aliased = path.length === 0 ? visible.aliases.get(name) : undefined;
      if (aliased) namespaces.push(new Namespace(sources, followImports(sources, aliased, true), []));
      return { declarations, namespaces };
    });
  }

  #filesWith(name?: string): PlacedFile[] {
    return this.visible
      .filesWith(name)
      .filter(({ namespace }) => this.path.every((part, at) => namespace[at] === part));
  }

  #declaredIn(file: SourceFile): readonly string[] {
    const { sources, visible } = this;
    // A file that sees its whole project must not parse all of it to list the names.
    return visible.isWholeProject
      ? (sources.summaryOf(file)?.declared ?? [])
      : [...(sources.scopesOf(file)?.membersOf().keys() ?? [])];
  }
}
