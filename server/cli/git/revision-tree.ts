import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { attempt } from '../../../shared/errors.js';
import { Pacer } from '../../../shared/time-slices.js';
import type { Language } from '../../language/definition.js';
import { Project } from '../../workspace/containers.js';
import { configNameOf, isSourceName } from '../../workspace/files/file-names.js';
import { childPath, isEntryName, isWithin, realPath } from '../../workspace/files/paths.js';
import { readBytes } from '../../workspace/files/read-file.js';
import { isFolder, statIfPresent } from '../../workspace/files/stamp.js';
import { GITIGNORE_NAME } from '../../workspace/ignore/ignore-rules.js';
import { openProjects } from '../input/projects.js';
import { matchesBlob, Repository } from './git.js';

/** A file in a revision. `path` is where it would lie in the working tree. */
export interface StoredFile {
  readonly path: string;
  readonly repository: Repository;
  readonly id: string;
}

/**
 * Recreates a revision's layout in a temporary folder: its folders and links, an empty file for each source, and the
 * ignore rules. A model of that folder then lists the revision's sources by the same rules as the working tree's.
 */
export class RevisionTree {
  /** The submodules whose files cannot be read, by path, with the reason. */
  readonly unknownSubmodules = new Map<string, 'not checked out' | 'commit missing'>();
  readonly #temporary = realPath(fs.mkdtempSync(join(tmpdir(), 'revision-')));
  readonly #copy: string;
  readonly #folders = new Set<string>();
  readonly #files = new Map<string, StoredFile>();
  readonly #links: StoredFile[] = [];
  readonly #unknownLinks: string[] = [];
  readonly #pacer = new Pacer();

  /** The caller must call `remove`, even if `fill` fails. */
  constructor(
    private readonly language: Language,
    readonly top: string,
  ) {
    // The copy has the repository's name, because handles include the name of their project.
    this.#copy = join(this.#temporary, basename(top));
  }

  async fill(repository: Repository, revision: string): Promise<void> {
    await this.#addRepository(repository, revision);
    await this.#addRules();
    // Links come last, so that no file is written through a link.
    await this.#addLinks();
  }

  /** Maps a path of the working tree to its copy in the temporary folder. */
  copyOf(path: string): string {
    return join(this.#copy, relative(this.top, path));
  }

  originalOf(copy: string): string {
    return join(this.top, relative(this.#copy, copy));
  }

  /** The file that a path of the working tree led to in the revision. */
  fileAt(path: string): StoredFile | undefined {
    return this.#files.get(path) ?? this.#files.get(this.originalOf(realPath(this.copyOf(path))));
  }

  /** Returns false for a path whose old contents are unknown, because of an unreadable submodule or a link. */
  covers(path: string): boolean {
    const gaps = [...this.unknownSubmodules.keys(), ...this.#unknownLinks];
    return isWithin(path, this.top) && !gaps.some((gap) => isWithin(path, gap));
  }

  remove(): void {
    // Inner folders go first, because Node's recursive removal would overflow the stack on a very deep tree.
    for (const folder of [...this.#folders].reverse()) fs.rmSync(this.copyOf(folder), { recursive: true, force: true });
    fs.rmSync(this.#temporary, { recursive: true, force: true });
  }

  async #addRepository(repository: Repository, commit: string): Promise<void> {
    this.#addFolder(repository.top);
    // With this file, the ignore rules find the repository's own settings and `info/exclude`.
    fs.writeFileSync(childPath(this.copyOf(repository.top), '.git'), `gitdir: ${repository.gitFolder}\n`);
    const { skipped, submodules } = await repository.readIndex();
    for (const entry of await repository.entriesOf(commit)) {
      if (this.#pacer.isDue) await this.#pacer.pause();
      const { type, id } = entry;
      const path = join(repository.top, entry.path);
      if (!canBeCheckedOut(entry.path) || (skipped.has(entry.path) && !statIfPresent(path))) continue;
      this.#addFolder(dirname(path));
      if (type === 'submodule' && !submodules.has(entry.path) && holdsOrdinaryFiles(path)) {
        // Ordinary files have replaced the submodule. If its commit is lost, they all count as added, as in Git.
        const former = await repository.formerSubmodule(commit, entry);
        if (former) await this.#addRepository(former, id);
      } else if (type === 'submodule') await this.#addSubmodule(path, id);
      else if (type === 'link') this.#links.push({ path, repository, id });
      else this.#files.set(path, { path, repository, id });
      if (type === 'file' && isSourceName(this.language, path)) this.#addStandIn(path);
    }
  }

  async #addSubmodule(path: string, commit: string): Promise<void> {
    this.#addFolder(path);
    const repository = statIfPresent(childPath(path, '.git')) && (await Repository.around(path));
    if (!(repository instanceof Repository) || repository.top !== path)
      this.unknownSubmodules.set(path, 'not checked out');
    else if (!(await repository.find(commit, 'commit'))) this.unknownSubmodules.set(path, 'commit missing');
    else await this.#addRepository(repository, commit);
  }

  #addFolder(path: string): void {
    if (this.#folders.has(path)) return;
    if (path !== this.top) this.#addFolder(dirname(path));
    fs.mkdirSync(this.copyOf(path), { recursive: true });
    this.#folders.add(path);
  }

  #addStandIn(path: string): void {
    fs.writeFileSync(this.copyOf(path), '', { flag: 'a' });
  }

  /** Copies the working tree's ignore rules. For a deleted folder or source root, the rules of the revision apply. */
  async #addRules(): Promise<void> {
    const ruleFiles = [GITIGNORE_NAME, configNameOf(this.language)];
    // Only its contents tell a source from a `._a.foo` of macOS or a `.#a.foo` of Emacs, so those are written too.
    const needsContents = (name: string): boolean =>
      ruleFiles.includes(name) || (/^\.[_#]/.test(name) && isSourceName(this.language, name));
    const stored = [...this.#files.values()].filter(({ path }) => needsContents(basename(path)));
    for (const [{ path }, bytes] of await readFiles(stored)) fs.writeFileSync(this.copyOf(path), bytes);
    for (const folder of this.#folders) {
      if (!isFolder(folder)) continue;
      for (const path of ruleFiles.map((name) => childPath(folder, name))) {
        const bytes = statIfPresent(path) && attempt(() => readBytes(path).bytes);
        const old = this.#files.get(path);
        if (old && ((bytes && matchesBlob(bytes, old.id)) || this.#listsDeletedSourceRoot(path))) continue;
        if (bytes) fs.writeFileSync(this.copyOf(path), bytes);
        else if (old) fs.rmSync(this.copyOf(path));
      }
    }
  }

  #listsDeletedSourceRoot(ruleFile: string): boolean {
    if (basename(ruleFile) !== configNameOf(this.language)) return false;
    const copy = this.copyOf(ruleFile);
    const project = openProjects(this.language, [], [copy]).model.findElement(dirname(copy));
    const sourceRoots = project instanceof Project ? (project as Project).sourceRoots : [];
    return sourceRoots.some(({ path }) => !isFolder(this.originalOf(path)));
  }

  async #addLinks(): Promise<void> {
    const links = [...(await readFiles(this.#links))].map(([{ path, id }, bytes]) => {
      return { path, id, target: resolve(dirname(path), bytes.toString()) };
    });
    for (const { target } of links) if (this.#files.has(target)) this.#addStandIn(target);
    for (const { path, id, target } of links) {
      // Where links cannot be made, Git checks one out as a file that holds its target's name.
      const isPlainFile = attempt(() => matchesBlob(readBytes(path).bytes, id));
      if (isPlainFile) this.#unknownLinks.push(path);
      else if (isWithin(target, this.top)) this.#addLink(path, target);
    }
    // A link to something outside the repository, or to something uncommitted, has no old version to compare with.
    for (const { path } of links)
      if (!statIfPresent(this.copyOf(path)) && realPath(path) !== path) this.#unknownLinks.push(path);
  }

  #addLink(path: string, target: string): void {
    try {
      // A junction needs no privileges on Windows. Other systems ignore the type.
      fs.symlinkSync(this.copyOf(target), this.copyOf(path), this.#folders.has(target) ? 'junction' : 'file');
    } catch {
      this.#unknownLinks.push(path);
    }
  }
}

/** Reads the contents of files, with one run of Git for each repository. */
export async function readFiles(files: readonly StoredFile[]): Promise<Map<StoredFile, Buffer>> {
  const contents = new Map<StoredFile, Buffer>();
  for (const repository of new Set(files.map((file) => file.repository))) {
    const own = files.filter((file) => file.repository === repository);
    const blobs = await repository.readBlobs([...new Set(own.map(({ id }) => id))]);
    for (const file of own) contents.set(file, blobs.get(file.id) as Buffer);
  }
  return contents;
}

function holdsOrdinaryFiles(path: string): boolean {
  const names = isFolder(path) ? fs.readdirSync(path) : [];
  return names.length > 0 && !names.includes('.git');
}

/** A crafted commit can hold a path such as `../x`, which Git itself refuses to check out. */
function canBeCheckedOut(path: string): boolean {
  return path.split('/').every((name) => isEntryName(name) && name.toLowerCase() !== '.git');
}
