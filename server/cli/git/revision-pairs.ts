import { resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { compareText } from '../../../shared/collections.js';
import { attempt, ModelError } from '../../../shared/errors.js';
import { Pacer } from '../../../shared/time-slices.js';
import type { Language } from '../../language/definition.js';
import type { WorkspaceFileBody } from '../../workspace/file.js';
import { isSourceName } from '../../workspace/files/file-names.js';
import { MAX_FILE_BYTES, tooLargeMessage } from '../../workspace/files/limits.js';
import { isWithin, realPath } from '../../workspace/files/paths.js';
import { decodeFile, readBytes } from '../../workspace/files/read-file.js';
import { isFolder, statIfPresent } from '../../workspace/files/stamp.js';
import type { WorkspaceModel } from '../../workspace/model.js';
import { entryPath } from '../../workspace/write/file-identity.js';
import { shownPath, STANDARD_INPUT } from '../input/arguments.js';
import type { FilePair } from '../input/file-pairs.js';
import { type Input, Inputs } from '../input/inputs.js';
import { containersIn, openProjects } from '../input/projects.js';
import { type SelectionOptions, selectPaths } from '../input/selection.js';
import type { Terminal } from '../output/terminal.js';
import { revisionsOf } from './base-commit.js';
import { matchesBlob, Repository } from './git.js';
import { readFiles, RevisionTree, type StoredFile } from './revision-tree.js';

export interface RevisionOptions extends SelectionOptions {
  readonly base: string;
  readonly mergeBase?: boolean;
}

/** The versions of one path. The new version is `current` for the working tree, and `stored` for the end of a range. */
interface Versions {
  readonly path: string;
  readonly old?: StoredFile | undefined;
  readonly stored?: StoredFile | undefined;
  readonly current?: Input;
}

const FATAL_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The files that differ between a Git revision and the working tree, or between the ends of a range, by path. */
export async function* revisionPairs(
  language: Language,
  paths: readonly string[],
  options: RevisionOptions,
  terminal: Terminal,
): AsyncGenerator<FilePair> {
  if (paths.includes(STANDARD_INPUT)) throw new Error('--base cannot compare standard input');
  const repository = await Repository.forPath(paths[0] ?? '.');
  const { top } = repository;
  const named = paths.length > 0 ? paths : [isWithin(realPath('.'), top) ? '.' : top];
  const places = named.map((path) => pathInRepository(top, path));
  const revisions = await revisionsOf(repository, options.base, options.mergeBase ?? false, terminal);
  // The selection flags apply only to paths that the user named.
  const selection: SelectionOptions = paths.length > 0 ? options : {};
  const trees: RevisionTree[] = [];
  const cleanUp = cleanUpAlsoOnSignal(() => trees.forEach((tree) => tree.remove()));
  try {
    const sides: RevisionFiles[] = [];
    for (const { name, id } of revisions) {
      const tree = new RevisionTree(language, top);
      trees.push(tree);
      await tree.fill(repository, id);
      sides.push(new RevisionFiles(language, name, tree, places, selection));
    }
    const [old, next] = sides as [RevisionFiles, RevisionFiles?];
    const isStored = (place: string): boolean => sides.some(({ revision }) => statIfPresent(revision.copyOf(place)));
    // A path that exists on neither side is passed to `Inputs`, which reports it as missing.
    const pathsOnDisk = named.filter((path) => (statIfPresent(path) ? !next : !isStored(pathInRepository(top, path))));
    const inputs = await Inputs.open(language, selectPaths(language, pathsOnDisk, selection), terminal);
    for (const [path, reason] of new Map(sides.flatMap((side) => side.skippedSubmodules))) {
      const skipped = `The submodule ${shownPath(path)} is not compared`;
      if (reason === 'not checked out') terminal.remark(`${skipped}: it is not checked out`);
      else terminal.fail(`${skipped}: it lacks the commit that the revision names, so fetch its history`);
    }
    for (const folder of selection.ignoreUnknown ? [] : inputs.emptyFolders)
      if (!old.hasFilesIn(pathInRepository(top, folder)))
        terminal.fail(`There are no ${language.displayName} files in ${folder}`);

    const shownOf = ({ path, current }: Versions): string => current?.path ?? shownPath(path);
    const changed = (next ? changedBetween(old, next) : await changedSince(old, inputs))
      .filter(({ path }) => sides.every(({ revision }) => revision.covers(path)))
      .sort((a, b) => compareText(shownOf(a), shownOf(b)));
    const contents = await readFiles(changed.flatMap((each) => [each.old ?? [], each.stored ?? []].flat()));
    const empty = inputs.emptyBody();
    const fail = ({ message }: Error): void => terminal.fail(message);
    const pacer = new Pacer();
    for (const [index, versions] of changed.entries()) {
      if (pacer.isDue) await pacer.pause();
      terminal.progress(index, changed.length);
      const shown = shownOf(versions);
      const read = (side: RevisionFiles | undefined, file: StoredFile | undefined): WorkspaceFileBody | undefined => {
        if (!side || !file) return empty;
        const label = `${shown} in ${side.name}`;
        const body = attempt(() => side.bodyOf(versions.path, contents.get(file) as Buffer, label), fail);
        return inputs.ifParsed(label, body);
      };
      const before = read(old, versions.old);
      const after = versions.current ? inputs.recoveredBodyOf(versions.current) : read(next, versions.stored);
      if (before && after) yield { before: { path: shown, body: before }, after: { path: shown, body: after } };
    }
  } finally {
    await cleanUp();
  }
}

/** Runs `action` when the returned function is called, or earlier if a signal is about to end the process. */
function cleanUpAlsoOnSignal(action: () => void): () => Promise<void> {
  const stopListening = (): void => FATAL_SIGNALS.forEach((signal) => process.off(signal, die));
  const die = (signal: NodeJS.Signals): void => {
    try {
      action();
    } finally {
      stopListening();
      process.kill(process.pid, signal);
    }
  };
  for (const signal of FATAL_SIGNALS) process.on(signal, die);
  return async () => {
    action();
    // Node handles a signal only in a turn of the event loop, so let one pass before the handlers are removed.
    await setImmediate();
    await setImmediate();
    stopListening();
  };
}

/** Makes a named path absolute. A link is not followed, since it may have been a file or folder in the revision. */
function pathInRepository(top: string, path: string): string {
  const spellings = [entryPath(resolve(path)), realPath(path)];
  const place = spellings.find((spelling) => isWithin(spelling, top));
  if (place === undefined) throw new Error(`${path} is outside the repository at ${top}`);
  return place;
}

async function changedSince(side: RevisionFiles, inputs: Inputs): Promise<Versions[]> {
  const { revision, paths } = side;
  const pacer = new Pacer();
  const paired = new Set<StoredFile | undefined>();
  const edited: Versions[] = [];
  for (const current of inputs.files) {
    if (pacer.isDue) await pacer.pause();
    const { path } = current.file;
    // A path that goes through a link today is compared with the file that it led to in the revision.
    const old = side.fileAt(path) ?? (realPath(path) === path ? undefined : revision.fileAt(path));
    paired.add(old);
    if (!old || !attempt(() => matchesBlob(readBytes(path).bytes, old.id))) edited.push({ path, old, current });
  }
  // A file is not reported as deleted if a folder could not be listed, or if it still exists but is now ignored.
  const deleted = (inputs.isComplete ? [...paths] : [])
    .map((path) => ({ path, old: revision.fileAt(path) }))
    .filter(({ path, old }) => !paired.has(old) && !(statIfPresent(path)?.isFile() && realPath(path) === old?.path));
  return [...edited, ...deleted];
}

function changedBetween(before: RevisionFiles, after: RevisionFiles): Versions[] {
  return [...new Set([...before.paths, ...after.paths])]
    .map((path) => ({ path, old: before.fileAt(path), stored: after.fileAt(path) }))
    .filter(({ old, stored }) => old?.id !== stored?.id);
}

/** The source files of a revision that the command line selects and the ignore rules allow. */
class RevisionFiles {
  /** The paths that these files would have in the working tree. */
  readonly paths: ReadonlySet<string>;
  /** The selected submodules whose files cannot be read, each with the reason. */
  readonly skippedSubmodules: (readonly [string, string])[];
  readonly #model: WorkspaceModel;

  constructor(
    language: Language,
    readonly name: string,
    readonly revision: RevisionTree,
    places: readonly string[],
    selection: SelectionOptions,
  ) {
    const working = realPath('.');
    const existing = places.map((place) => revision.copyOf(place)).filter((copy) => statIfPresent(copy));
    const copies = selectPaths(
      language,
      existing,
      selection,
      revision.copyOf(isWithin(working, revision.top) ? working : revision.top),
    );
    const folders = copies.filter(isFolder);
    const files = copies.filter((copy) => !isFolder(copy) && isSourceName(language, copy));
    this.#model = openProjects(language, folders, files).model;
    this.#model.$originalOf = (copy) => revision.originalOf(copy);
    const containers = folders.flatMap((folder) => containersIn(this.#model, folder));
    const listed = containers.flatMap((container) => Array.from(container.allFiles(), ({ path }) => path));
    this.paths = new Set([...listed, ...files].map((copy) => revision.originalOf(copy)));
    const isSelected = (path: string): boolean =>
      places.some((place) => isWithin(path, place) || isWithin(place, path)) &&
      this.#model.contains(revision.copyOf(path));
    this.skippedSubmodules = [...revision.unknownSubmodules].filter(([path]) => isSelected(path));
  }

  /** Skips a link that is not listed itself, since its target is compared under the target's own path. */
  fileAt(path: string): StoredFile | undefined {
    const file = this.revision.fileAt(path);
    return file?.path === path || this.paths.has(path) ? file : undefined;
  }

  /** Also returns true if the revision does not tell, as for a submodule that is not checked out. */
  hasFilesIn(folder: string): boolean {
    return !this.revision.covers(folder) || [...this.paths].some((path) => isWithin(path, folder));
  }

  bodyOf(path: string, bytes: Buffer, label: string): WorkspaceFileBody {
    if (bytes.length > MAX_FILE_BYTES) throw new ModelError('TOO_LARGE', tooLargeMessage(label));
    const file = this.#model.fileAt(this.revision.copyOf(path));
    return this.#model.$withOwner((owner) => owner.acquire(file, decodeFile(label, bytes).text).body);
  }
}
