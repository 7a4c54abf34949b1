import { createReadStream } from 'node:fs';
import { sep } from 'node:path';
import type { Readable } from 'node:stream';
import { compareText } from '../../shared/collections.js';
import { attempt, ModelError } from '../../shared/errors.js';
import type { Outline, Problem } from '../../shared/outline/outline.js';
import type { WorkingCopyOwner } from '../../shared/model/owner.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import type { Encoding } from '../workspace/disk/encoding.js';
import { readFailure } from '../workspace/disk/failures.js';
import { childPath, realPath } from '../workspace/disk/paths.js';
import { readStream } from '../workspace/disk/read-file.js';
import { hasErrors } from '../features/diagnostics.js';
import type { FooFile, FooFileBody } from '../workspace/file.js';
import type { FooModel } from '../workspace/model.js';
import { type Argument, examine, shownPath, STANDARD_INPUT } from './arguments.js';
import { containersIn, isConfigurationMistake, openProjects } from './projects.js';
import { type SelectionOptions, selectPaths } from './selection.js';
import type { Terminal } from './terminal.js';

export interface Input {
  readonly file: FooFile;
  /** Relative to the working folder, with `/`. */
  readonly path: string;
  /** The path below the folder that was named, or empty for a file that was named itself. */
  readonly pathInArgument: string;
  /** Set for standard input, which cannot be read again to find out. */
  readonly encoding?: Encoding;
}

/** The files that a command line names, in the model that the server would have for them. */
export class Inputs {
  readonly model: FooModel;
  /** Holds the texts that the model does not list: standard input, and ignored files that were named. */
  readonly owner: WorkingCopyOwner<FooFile>;
  /** By path, each once. */
  files: Input[] = [];
  /** The named folders that have no Foo files. */
  readonly emptyFolders: string[] = [];
  /** False if something that was named, or a folder in it, could not be looked into. */
  isComplete = true;

  private constructor(
    model: FooModel,
    private readonly terminal: Terminal,
  ) {
    this.model = model;
    this.owner = model.createOwner();
  }

  /** Reports each path that cannot be used, and goes on. With `anyFile`, a named file may be any file or pipe. */
  static async open(paths: readonly string[], terminal: Terminal, { anyFile = false } = {}): Promise<Inputs> {
    const named = [...new Set(paths)];
    const args = named.flatMap(
      (path) =>
        attempt(
          () => examine(path, anyFile),
          ({ message }) => terminal.fail(message),
        ) ?? [],
    );
    const folders = args.filter(({ stats }) => stats?.isDirectory()).map(({ path }) => path);
    const files = args.filter(({ stats }) => stats?.isFile()).map(({ path }) => path);
    const { model, failures } = openProjects(folders, files);
    const inputs = new Inputs(model, terminal);
    inputs.isComplete = args.length === named.length;
    for (const failure of failures) inputs.#report(failure);
    const found: Input[][] = [];
    for (const argument of args) found.push(await inputs.#expand(argument));
    // Only different arguments can lead to the same file.
    const once =
      found.length === 1 ? found.flat() : new Map(found.flat().map((input) => [input.file.location, input])).values();
    inputs.files = [...once].sort((a, b) => compareText(a.path, b.path));
    return inputs;
  }

  /** What a command line asks for. A folder without Foo files is a mistake: a job that checks nothing must not pass. */
  static async openNamed(paths: readonly string[], options: SelectionOptions, terminal: Terminal): Promise<Inputs> {
    const inputs = await Inputs.open(paths.length > 0 ? selectPaths(paths, options) : ['.'], terminal);
    if (options.ignoreUnknown && paths.length > 0) return inputs;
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
      const snapshot = file.owner ? file.body.snapshot : file.$storedSnapshot();
      const outline = file.$outline(snapshot);
      this.remarkOnErrors(input.path, outline.problems ?? []);
      return { snapshot, outline };
    });
  }

  /** For a command that goes on with whatever the parser recovers. Undefined if the file cannot be read. */
  recoveredBodyOf(input: Input): FooFileBody | undefined {
    const body = this.#tryTo(input, ({ file }) => file.body);
    if (body) this.remarkOnErrors(input.path, body.problems);
    return body;
  }

  emptyBody(): FooFileBody {
    return this.model.createScratchCopy(this.owner, '').body;
  }

  remarkOnErrors(path: string, problems: readonly Problem[]): void {
    if (hasErrors(problems)) this.terminal.remark(`${path} has syntax errors, so declarations may be missing`);
  }

  /** Undefined if `read` fails, which is reported. */
  #tryTo<T>(input: Input, read: (input: Input) => T): T | undefined {
    return attempt(
      () => read(input),
      ({ message }) => this.terminal.fail(message.replace(input.file.path, () => input.path)),
    );
  }

  *#each<T>(read: (input: Input) => T): Generator<[Input, T]> {
    for (const [index, input] of this.files.entries()) {
      this.terminal.progress(index, this.files.length);
      const result = this.#tryTo(input, read);
      if (result) yield [input, result];
    }
  }

  async #expand({ path, stats }: Argument): Promise<Input[]> {
    if (stats?.isDirectory()) return this.#filesIn(path);
    const label = stats ? shownPath(path) : STANDARD_INPUT;
    const file = stats ? this.model.fileAt(path) : this.model.externalFile(STANDARD_INPUT);
    if (file.isStored()) return [{ file, path: label, pathInArgument: '' }];
    try {
      const source: Readable = stats ? createReadStream(path) : process.stdin;
      const { text, encoding } = await readStream(source, stats ? label : 'standard input');
      return [{ file: this.owner.acquire(file, text), path: label, pathInArgument: '', encoding }];
    } catch (error) {
      this.#report(readFailure(label, error));
      return [];
    }
  }

  #filesIn(folder: string): Input[] {
    const prefix = shownPath(folder);
    const base = this.model.findElement(folder)?.path;
    const inputs = containersIn(this.model, folder).flatMap((container) => {
      const { length } = childPath(container.path === base ? base : realPath(folder), '');
      return Array.from(container.allFiles(), (file): Input => {
        const pathInArgument = file.path.slice(length).replaceAll(sep, '/');
        return { file, path: prefix ? `${prefix}/${pathInArgument}` : pathInArgument, pathInArgument };
      });
    });
    if (inputs.length === 0) this.emptyFolders.push(folder);
    return inputs;
  }

  #report(error: Error): void {
    // Without its settings, a project would show or even format files that it excludes.
    if (isConfigurationMistake(error)) throw error;
    if (
      error instanceof ModelError &&
      (error.code === 'REQUIREMENT_CYCLE' || error.code === 'ELEMENT_DOES_NOT_EXIST')
    ) {
      this.terminal.remark(error.message);
    } else {
      this.terminal.fail(error.message);
      this.isComplete = false;
    }
  }
}
