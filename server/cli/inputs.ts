import { createReadStream, type Stats, statSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import type { Readable } from 'node:stream';
import { compareText } from '../../shared/collections.js';
import { attempt, ModelError } from '../../shared/errors.js';
import type { Outline, Problem } from '../../shared/model/outline.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import type { Encoding } from '../disk/encoding.js';
import { readFailure } from '../disk/failures.js';
import { childPath, isFooName, isWithin, realPath } from '../disk/paths.js';
import { readStream } from '../disk/read-file.js';
import { hasErrors } from '../features/diagnostics.js';
import { FooContainer } from '../model/containers.js';
import type { FooFile, FooFileBody } from '../model/foo-file.js';
import { FooModel } from '../model/foo-model.js';
import { projectFolderOf } from './project-folder.js';
import type { Terminal } from './terminal.js';

export const STANDARD_INPUT = '-';

/** A command reads each file once, so cached bodies would only be work for the garbage collector. */
const CACHE_BYTES = 64 * 1024;

export interface Input {
  readonly file: FooFile;
  /** Relative to the working folder, with `/`. */
  readonly path: string;
  /** The path below the folder that was named, or empty for a file that was named itself. */
  readonly pathInArgument: string;
  /** Set for standard input, which cannot be read again to find out. */
  readonly encoding?: Encoding;
}

interface Argument {
  readonly path: string;
  readonly stats: Stats | undefined;
}

/** The files that a command line names, in the model that the server would have for them. */
export class Inputs {
  readonly model: FooModel;
  /** Holds the texts that the model does not list: standard input, and ignored files that were named. */
  readonly owner: WorkingCopyOwner;
  /** By path, each once. */
  files: Input[] = [];
  /** The named folders that have no Foo files. */
  readonly emptyFolders: string[] = [];
  #isListing = true;

  private constructor(
    args: readonly Argument[],
    private readonly terminal: Terminal,
  ) {
    const folders = args.filter(({ stats }) => stats?.isDirectory()).map(({ path }) => path);
    const parents = args.filter(({ stats }) => stats?.isFile()).map(({ path }) => dirname(path));
    const projects = [...new Set([...folders, ...parents])].map(projectFolderOf);
    // A folder that is asked for by name is wanted even if its project ignores it, and so becomes a project itself.
    const trial = new FooModel(projects, { watch: false, onError: () => undefined });
    const ignored = folders.filter((folder) => !trial.contains(folder));
    const onError = (error: Error): void => this.#report(error);
    this.model = new FooModel([...projects, ...ignored], { watch: false, cacheBytes: CACHE_BYTES, onError });
    this.owner = this.model.createOwner();
  }

  /** Reports each path that cannot be used, and goes on. With `anyFile`, a named file may be any file or pipe. */
  static async open(paths: readonly string[], terminal: Terminal, { anyFile = false } = {}): Promise<Inputs> {
    const named = [...new Set(paths.length > 0 ? paths : ['.'])];
    const args = named.flatMap(
      (path) =>
        attempt(
          () => examine(path, anyFile),
          ({ message }) => terminal.fail(message),
        ) ?? [],
    );
    const inputs = new Inputs(args, terminal);
    const found: Input[][] = [];
    for (const argument of args) found.push(await inputs.#expand(argument));
    // Only different arguments can lead to the same file.
    const once =
      found.length === 1 ? found.flat() : new Map(found.flat().map((input) => [input.file.location, input])).values();
    inputs.files = [...once].sort((a, b) => compareText(a.path, b.path));
    inputs.#isListing = false;
    return inputs;
  }

  /** Like `open`, and a folder without Foo files is a mistake: a job that checks nothing must not pass. */
  static async openNonEmpty(paths: readonly string[], terminal: Terminal): Promise<Inputs> {
    const inputs = await Inputs.open(paths, terminal);
    for (const folder of inputs.emptyFolders) terminal.fail(`There are no Foo files in ${folder}`);
    return inputs;
  }

  /** Each file that can be read, with its body. The others are reported. */
  bodies(): Generator<[Input, FooFileBody]> {
    return this.#each(({ file }) => file.body);
  }

  /** Like `bodies`, but cheaper, for a command that goes on with whatever the parser recovers. */
  outlines(): Generator<[Input, { snapshot: Snapshot; outline: Outline }]> {
    return this.#each((input) => {
      const { file } = input;
      const snapshot = file.owner ? file.body.snapshot : file.storedSnapshot();
      const outline = file.outline(snapshot);
      this.remarkOnErrors(input, outline.problems ?? []);
      return { snapshot, outline };
    });
  }

  /** Undefined if `read` fails, which is reported. */
  tryTo<T>(input: Input, read: (input: Input) => T): T | undefined {
    return attempt(
      () => read(input),
      ({ message }) => this.terminal.fail(message.replace(input.file.path, () => input.path)),
    );
  }

  remarkOnErrors({ path }: Input, problems: readonly Problem[]): void {
    if (hasErrors(problems)) this.terminal.remark(`${path} has syntax errors, so declarations may be missing`);
  }

  *#each<T>(read: (input: Input) => T): Generator<[Input, T]> {
    for (const [index, input] of this.files.entries()) {
      this.terminal.progress(index, this.files.length);
      const result = this.tryTo(input, read);
      if (result) yield [input, result];
    }
  }

  async #expand({ path, stats }: Argument): Promise<Input[]> {
    if (stats?.isDirectory()) return this.#filesIn(path);
    const label = stats ? labelOf(path) : STANDARD_INPUT;
    const file = stats ? this.model.fileAt(path) : this.model.externalFile(STANDARD_INPUT);
    if (file.isStored()) return [{ file, path: label, pathInArgument: '' }];
    try {
      const source: Readable = stats ? createReadStream(path) : process.stdin;
      const { text, encoding } = await readStream(source, stats ? label : 'standard input');
      return [{ file: this.owner.acquire(file, text), path: label, pathInArgument: '', encoding }];
    } catch (error) {
      this.terminal.fail(readFailure(label, error).message);
      return [];
    }
  }

  #filesIn(folder: string): Input[] {
    const element = this.model.findElement(folder);
    const real = realPath(folder);
    const nested = this.model.projects.filter(({ path }) => path !== real && isWithin(path, real));
    const containers = element instanceof FooContainer ? [element, ...nested] : nested;
    const prefix = labelOf(folder);
    const inputs = containers.flatMap((container) => {
      const { length } = childPath(container === element ? element.path : real, '');
      return Array.from(container.allFiles(), (file): Input => {
        const pathInArgument = file.path.slice(length).replaceAll(sep, '/');
        return { file, path: prefix ? `${prefix}/${pathInArgument}` : pathInArgument, pathInArgument };
      });
    });
    if (inputs.length === 0) this.emptyFolders.push(folder);
    return inputs;
  }

  #report(error: Error): void {
    const code = error instanceof ModelError ? error.code : undefined;
    // Without its settings, a project would show or even format files that it excludes.
    if (code === 'INVALID_CONFIGURATION' || code === 'INVALID_PATH' || code === 'NAME_COLLISION') throw error;
    if (code === 'REQUIREMENT_CYCLE' || code === 'ELEMENT_DOES_NOT_EXIST') this.terminal.remark(error.message);
    // Later failures come from a search, which also reads files that were not asked for.
    else if (this.#isListing) this.terminal.fail(error.message);
  }
}

function examine(path: string, anyFile: boolean): Argument {
  if (path === STANDARD_INPUT) return { path, stats: undefined };
  try {
    const stats = statSync(path);
    if (stats.isDirectory() || anyFile) return { path, stats };
    if (!stats.isFile()) throw new Error('it is not a regular file');
    if (!isFooName(path)) throw new Error('its name does not end in .foo');
    return { path, stats };
  } catch (error) {
    throw readFailure(path, error);
  }
}

function labelOf(path: string): string {
  return relative('.', path).replaceAll(sep, '/');
}
