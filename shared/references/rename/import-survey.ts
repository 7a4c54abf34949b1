import { getOrCreate } from '../../collections.js';
import type { FileBody } from '../../model/file-body.js';
import type { SourceFile } from '../../model/source-file.js';
import type { Steps } from '../../time-slices.js';
import { groupByName } from '../file-scopes.js';
import type { ImportMatch } from '../layout.js';
import type { Header, ImportSpec } from '../reference-info.js';
import { Sources } from '../sources.js';
import { distinctFiles } from '../uses.js';

/** An import that a compiler may resolve to an ignored file. */
interface LooseEnd {
  /** This is the import's path without its leading `./` and `../`, and with a `/` in front. */
  readonly ending: string;
  /** For an inferred root, this is the importer's location. Only a file in a folder above that would come first. */
  readonly importer: string | undefined;
}

/** Follows every import in the workspace once, to find the files that a compiler may read but navigation does not. */
export class ImportSurvey {
  /** The keys of these two are locations. */
  readonly libraryFiles = new Map<string, SourceFile>();
  readonly ignoredFiles = new Map<string, SourceFile>();
  /** For each project, this holds itself and the projects that its files import from. */
  readonly #importedProjects = new Map<string, Set<string>>();
  readonly #looseEnds = new Map<string, LooseEnd>();
  /** Whether a link puts a file into a second folder, from which one of its imports fits another file. */
  #hasLinkedRivals = false;

  constructor(private readonly sources: Sources) {}

  *run(): Steps<void> {
    const { sources } = this;
    for (const { file, summary } of sources.allFiles()) {
      this.#follow(file, summary);
      yield;
    }
    if (this.#looseEnds.size === 0) return;
    const byName = groupByName(yield* sources.layout.findIgnoredFiles());
    for (const end of this.#looseEnds.values()) {
      for (const file of filesThatFit(end, byName.get(end.ending.slice(end.ending.lastIndexOf('/') + 1)) ?? [])) {
        if (this.ignoredFiles.has(file.location)) continue;
        this.ignoredFiles.set(file.location, file);
        const header = sources.scopesOf(file)?.info;
        if (header) this.#follow(file, header);
        yield;
      }
    }
  }

  /**
   * The files as a compiler may see them. The ignored files that an import names count as open, and links may make an
   * import ambiguous. The given bodies are kept, even if their files change on disk.
   */
  compilerView(kept: readonly FileBody[]): Sources {
    const { sources } = this;
    const ignored = [...this.ignoredFiles.values()].flatMap((file) => sources.scopesOf(file)?.body ?? []);
    if (ignored.length === 0 && !this.#hasLinkedRivals) return sources;
    return new SourcesWithLinks(sources.model, sources.layout, [...ignored, ...sources.copies.values(), ...kept]);
  }

  /** Whether a compiler may read both files together, because one project requires or imports from those of both. */
  areRelated(one: SourceFile, other: SourceFile): boolean {
    const { layout } = this.sources;
    if (layout.neighboursOf(one)(other) || layout.neighboursOf(other)(one)) return true;
    const projects = [layout.projectOf(one), layout.projectOf(other)];
    return [...this.#importedProjects.values()].some((imported) => projects.every((each) => imported.has(each)));
  }

  #follow(importer: SourceFile, { imports = [] }: Header): void {
    const { layout } = this.sources;
    const project = layout.projectOf(importer);
    const imported = getOrCreate(this.#importedProjects, project, () => new Set([project]));
    for (const item of imports) {
      const match = this.sources.findImport(importer, item);
      const { file, isInferred } = match ?? {};
      this.#hasLinkedRivals ||= withLinkedRivals(this.sources, importer, item, match) !== match;
      if (file && layout.isInLibrary(file)) this.libraryFiles.set(file.location, file);
      else if (file) imported.add(layout.projectOf(file));
      if (file ? !isInferred : item.external) continue;
      const end = { ending: item.path.replace(/^(\.\.?\/)*/, '/'), importer: file && withSlashes(importer) };
      this.#looseEnds.set(JSON.stringify(end), end);
    }
  }
}

class SourcesWithLinks extends Sources {
  override findImport(importer: SourceFile, item: ImportSpec): ImportMatch | undefined {
    return withLinkedRivals(this, importer, item, super.findImport(importer, item));
  }
}

/** Returns `match` itself unless the import fits another file from a folder into which a link puts the importer. */
function withLinkedRivals(
  { layout, copies }: Sources,
  importer: SourceFile,
  item: ImportSpec,
  match: ImportMatch | undefined,
): ImportMatch | undefined {
  if (!match?.file) return match;
  const linked = layout.findImportFromLinks(importer, item, copies);
  if (linked.length === 0) return match;
  const known = match.rivals ?? [match.file];
  const rivals = distinctFiles([...known, ...linked]);
  return rivals.length > known.length ? { ...match, rivals } : match;
}

function filesThatFit({ ending, importer }: LooseEnd, namesakes: readonly SourceFile[]): readonly SourceFile[] {
  const fitting = namesakes.filter((file) => withSlashes(file).endsWith(ending));
  if (importer) return fitting.filter((file) => importer.startsWith(withSlashes(file).slice(0, 1 - ending.length)));
  // A path that fits no file may lead through a link, and then only its last name tells.
  return fitting.length > 0 ? fitting : namesakes;
}

function withSlashes({ location }: SourceFile): string {
  return location.replaceAll('\\', '/');
}
