import { basename, dirname, resolve } from 'node:path';
import { compareText } from '../../shared/collections.js';
import { attempt, ModelError } from '../../shared/errors.js';
import type { LanguageSupport } from '../language-support.js';
import { isSourceName } from '../workspace/disk/language.js';
import { MAX_FILE_BYTES, tooLargeMessage } from '../workspace/disk/limits.js';
import { childPath, isWithin, realPath } from '../workspace/disk/paths.js';
import { decodeFile, readBytes } from '../workspace/disk/read-file.js';
import { isFolder, statIfPresent } from '../workspace/disk/stamp.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import type { WorkspaceModel } from '../workspace/model.js';
import { shownPath, STANDARD_INPUT } from './arguments.js';
import { baseCommit, repositoryFor } from './base-commit.js';
import type { FilePair } from './file-pairs.js';
import { matchesBlob } from './git.js';
import { type Input, Inputs } from './inputs.js';
import { containersIn, openProjects } from './projects.js';
import { readFiles, RevisionTree, type StoredFile } from './revision-tree.js';
import { type SelectionOptions, selectPaths } from './selection.js';
import type { Terminal } from './terminal.js';

export interface RevisionOptions extends SelectionOptions {
  readonly base: string;
  readonly mergeBase?: boolean;
}

/** A path in the working tree, and what it has been and is. */
interface Versions {
  readonly path: string;
  readonly old?: StoredFile | undefined;
  readonly current?: Input;
}

/** The files that differ between a Git revision and the working tree, by path. */
export async function* revisionPairs(
  support: LanguageSupport,
  paths: readonly string[],
  options: RevisionOptions,
  terminal: Terminal,
): AsyncGenerator<FilePair> {
  if (paths.includes(STANDARD_INPUT)) throw new Error('--base cannot compare standard input');
  const repository = repositoryFor(paths[0] ?? '.');
  const named = paths.length > 0 ? paths : ['.'];
  const places = new Map(named.map((path) => [path, placeIn(repository.top, path)]));
  const tree = new RevisionTree(
    support,
    repository,
    baseCommit(repository, options.base, options.mergeBase ?? false, terminal),
  );
  try {
    // The flags are about named paths, not the default one.
    const selection: SelectionOptions = paths.length > 0 ? options : {};
    const old = new OldSide(support, tree, [...places.values()], selection, repository.top);
    const undeleted = [...places].filter(([path, place]) => statIfPresent(path) || !statIfPresent(tree.copyOf(place)));
    const inputs = await Inputs.open(
      support,
      selectPaths(
        support,
        undeleted.map(([path]) => path),
        selection,
      ),
      terminal,
    );
    old.reportSubmodules(terminal);
    for (const folder of selection.ignoreUnknown ? [] : inputs.emptyFolders)
      if (!old.hasFilesIn(places.get(folder) as string))
        terminal.fail(`There are no ${support.language.name} files in ${folder}`);

    const changed = changedFiles(tree, old.paths, inputs);
    const contents = readFiles(changed.flatMap((versions) => versions.old ?? []));
    const empty = inputs.emptyBody();
    for (const [index, { path, old: stored, current }] of changed.entries()) {
      terminal.progress(index, changed.length);
      const shown = current?.path ?? shownPath(path);
      const label = `${shown} in ${options.base}`;
      const read = (file: StoredFile): WorkspaceFileBody | undefined =>
        attempt(
          () => old.bodyOf(path, contents.get(file) as Buffer, label),
          ({ message }) => terminal.fail(message),
        );
      const before = stored ? inputs.ifParsed(label, read(stored)) : empty;
      const after = current ? inputs.recoveredBodyOf(current) : empty;
      if (before && after) yield { before: { path: shown, body: before }, after: { path: shown, body: after } };
    }
  } finally {
    tree.remove();
  }
}

/** A named path as Git knows it. A link stays itself, since it may have been something else in the revision. */
function placeIn(top: string, path: string): string {
  const absolute = resolve(path);
  const spellings = [childPath(realPath(dirname(absolute)), basename(absolute)), realPath(path)];
  const place = spellings.find((spelling) => isWithin(spelling, top));
  if (place === undefined) throw new Error(`${path} is outside the repository at ${top}`);
  return place;
}

function changedFiles(tree: RevisionTree, oldPaths: readonly string[], inputs: Inputs): Versions[] {
  const present = inputs.files.map((current) => ({
    path: current.file.path,
    old: tree.fileAt(current.file.path),
    current,
  }));
  const paired = new Set(present.map(({ old }) => old));
  // What could not be listed must not look as if it were deleted. Neither must a file that is there and does not count.
  const deleted = (inputs.isComplete ? oldPaths : [])
    .map((path) => ({ path, old: tree.fileAt(path) }))
    .filter(({ path, old }) => !paired.has(old) && !(statIfPresent(path)?.isFile() && realPath(path) === old?.path));
  const edited = present.filter(({ path, old }) => !old || !attempt(() => matchesBlob(readBytes(path).bytes, old.id)));
  const shown = ({ path, current }: Versions): string => current?.path ?? shownPath(path);
  return [...edited, ...deleted]
    .filter(({ path }) => tree.covers(path))
    .sort((a, b) => compareText(shown(a), shown(b)));
}

/** The files of a revision that count. */
class OldSide {
  /** Where they would lie in the working tree. */
  readonly paths: readonly string[];
  readonly #model: WorkspaceModel;

  constructor(
    support: LanguageSupport,
    private readonly tree: RevisionTree,
    private readonly places: readonly string[],
    selection: SelectionOptions,
    top: string,
  ) {
    const working = realPath('.');
    const existing = places.map((place) => tree.copyOf(place)).filter((copy) => statIfPresent(copy));
    const copies = selectPaths(support, existing, selection, tree.copyOf(isWithin(working, top) ? working : top));
    const folders = copies.filter(isFolder);
    const files = copies.filter((copy) => !isFolder(copy) && isSourceName(support.language, copy));
    this.#model = openProjects(support, folders, files).model;
    const containers = folders.flatMap((folder) => containersIn(this.#model, folder));
    const listed = containers.flatMap((container) => Array.from(container.allFiles(), ({ path }) => path));
    this.paths = [...new Set([...listed, ...files])].map((copy) => tree.originalOf(copy));
  }

  /** Also true where that cannot be known. */
  hasFilesIn(folder: string): boolean {
    return !this.tree.covers(folder) || this.paths.some((path) => isWithin(path, folder));
  }

  bodyOf(path: string, bytes: Buffer, label: string): WorkspaceFileBody {
    if (bytes.length > MAX_FILE_BYTES) throw new ModelError('TOO_LARGE', tooLargeMessage(label));
    const owner = this.#model.createOwner();
    const { body } = owner.acquire(this.#model.fileAt(this.tree.copyOf(path)), decodeFile(label, bytes).text);
    owner.dispose();
    return body;
  }

  reportSubmodules(terminal: Terminal): void {
    for (const [path, reason] of this.tree.unknownSubmodules) {
      const isAskedFor = this.places.some((place) => isWithin(path, place) || isWithin(place, path));
      if (!isAskedFor || !this.#model.contains(this.tree.copyOf(path))) continue;
      const skipped = `The submodule ${shownPath(path)} is not compared`;
      if (reason === 'not checked out') terminal.remark(`${skipped}: it is not checked out`);
      else terminal.fail(`${skipped}: it lacks the commit that the revision names, so fetch its history`);
    }
  }
}
