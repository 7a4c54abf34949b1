import { createReadStream } from 'node:fs';
import { sep } from 'node:path';
import type { Readable } from 'node:stream';
import { compareText } from '../../../shared/collections.js';
import { attempt } from '../../../shared/errors.js';
import type { WorkingCopyOwner } from '../../../shared/model/owner.js';
import { hasErrors } from '../../features/diagnostics.js';
import type { Language } from '../../language/definition.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../../workspace/file.js';
import type { Encoding } from '../../workspace/files/encoding.js';
import { readFailure } from '../../workspace/files/failures.js';
import { PARSER_FAILED_CODE, TOO_LARGE_CODE, tooLargeMessage } from '../../workspace/files/limits.js';
import { childPath, realPath } from '../../workspace/files/paths.js';
import { readStream } from '../../workspace/files/read-file.js';
import type { WorkspaceModel } from '../../workspace/model.js';
import { toConfigProblem } from '../../workspace/projects/config-file.js';
import type { Terminal } from '../output/terminal.js';
import { type Argument, examine, isConfigPath, shownPath, STANDARD_INPUT } from './arguments.js';
import { containersIn, openProjects } from './projects.js';
import { type SelectionOptions, selectPaths } from './selection.js';

export interface Input {
  readonly file: WorkspaceFile;
  /** This path is relative to the working directory, and uses `/` as its separator. */
  readonly path: string;
  /** This path is relative to the folder argument. It is empty if the argument was the file itself. */
  readonly pathInArgument: string;
  /** This is set for standard input and for files outside the model's listing, which are read once as a stream. */
  readonly encoding?: Encoding;
}

export interface InputOptions extends SelectionOptions {
  /** Whether the files of required projects are inputs too. */
  readonly includeRequired?: boolean;
  /** Whether the command resolves references. Standard input then sees the project of the working folder. */
  readonly resolves?: boolean;
}

/** Holds the files that the path arguments select, and a model of their projects like the one the server builds. */
export class Inputs {
  readonly model: WorkspaceModel;
  /** Holds the texts that the model does not list: standard input, and ignored files that were named. */
  readonly owner: WorkingCopyOwner<WorkspaceFile>;
  /** The files are sorted by path, and have no duplicates. */
  files: Input[] = [];
  /** These folder arguments contain no source files. */
  readonly emptyFolders: string[] = [];
  /** This is false if a path argument, or a folder below one, could not be read. */
  isComplete = true;

  private constructor(
    model: WorkspaceModel,
    private readonly terminal: Terminal,
    private readonly resolves: boolean,
  ) {
    this.model = model;
    this.owner = model.createOwner();
  }

  /** Opens the paths, and reports and skips unusable ones. `anyFile` also accepts non-source files and pipes. */
  static async open(
    language: Language,
    paths: readonly string[],
    terminal: Terminal,
    { anyFile = false, includeRequired, resolves = false, onMistakes }: InputOptions & { anyFile?: boolean } = {},
  ): Promise<Inputs> {
    const named = [...new Set(paths)];
    const isConfig = (path: string): boolean => onMistakes !== undefined && isConfigPath(language, path);
    const args = named.flatMap(
      (path) =>
        attempt(
          () => examine(language, path, anyFile || isConfig(path)),
          ({ message }) => terminal.fail(message),
        ) ?? [],
    );
    const folders = args.filter(({ stats }) => stats?.isDirectory()).map(({ path }) => path);
    const files = args.filter(({ path, stats }) => stats?.isFile() || isConfig(path)).map(({ path }) => path);
    if (resolves && named.includes(STANDARD_INPUT)) files.push(STANDARD_INPUT);
    const { model, failures, required } = openProjects(language, folders, files, includeRequired);
    const inputs = new Inputs(model, terminal, resolves);
    inputs.isComplete = args.length === named.length;
    const { mistakes } = model.$roots;
    onMistakes?.(mistakes);
    for (const { error } of mistakes) {
      // Stop on an invalid configuration, or the command could list or even format files that the project excludes.
      if (toConfigProblem(error).severity === 'error') throw error;
      terminal.remark(error.message);
    }
    for (const failure of failures)
      if (!mistakes.some(({ error }) => error.message === failure.message)) inputs.#report(failure);
    const found = required.map((folder) => inputs.#filesIn(folder));
    for (const argument of args) if (!isConfig(argument.path)) found.push(await inputs.#expand(argument));
    // Only different arguments can lead to the same file.
    const once =
      found.length === 1 ? found.flat() : new Map(found.flat().map((input) => [input.file.location, input])).values();
    inputs.files = [...once].sort((a, b) => compareText(a.path, b.path));
    return inputs;
  }

  /** Opens the path arguments, or `.`. A folder without sources is an error, so that CI cannot pass on no files. */
  static async openNamed(
    language: Language,
    paths: readonly string[],
    options: InputOptions,
    terminal: Terminal,
  ): Promise<Inputs> {
    const inputs = await Inputs.open(
      language,
      paths.length > 0 ? selectPaths(language, paths, options) : ['.'],
      terminal,
      options,
    );
    if (options.ignoreUnknown && paths.length > 0) return inputs;
    for (const folder of inputs.emptyFolders) terminal.fail(`There are no ${language.displayName} files in ${folder}`);
    return inputs;
  }

  /** Yields each readable file with its body, and reports an error for each unreadable one. */
  bodies(): Generator<[Input, WorkspaceFileBody]> {
    return this.#each(({ file }) => this.#bodyOf(file));
  }

  /** Works like `bodies`, but also warns about syntax errors, and skips files that have lost their outline. */
  recoveredBodies(): Generator<[Input, WorkspaceFileBody]> {
    return this.#each((input) => this.ifParsed(input.path, this.#bodyOf(input.file)));
  }

  /** Returns one file's body, or reports an error and returns undefined if the read or the parser fails. */
  recoveredBodyOf(input: Input): WorkspaceFileBody | undefined {
    return this.ifParsed(
      input.path,
      this.#tryTo(input, ({ file }) => this.#bodyOf(file)),
    );
  }

  emptyBody(): WorkspaceFileBody {
    return this.model.externalFile('').$emptyBody();
  }

  /** Returns `body` and warns of syntax errors. If it has lost its outline, this reports an error and returns undefined. */
  ifParsed(path: string, body: WorkspaceFileBody | undefined): WorkspaceFileBody | undefined {
    if (body?.properties.hasLostOutline) {
      this.terminal.fail(whyOutlineIsLost(path, body));
      return undefined;
    }
    const slip = body?.syntaxProblems.find(({ code }) => code === PARSER_FAILED_CODE);
    if (slip) this.terminal.remark(slip.message);
    else if (body && hasErrors(body.syntaxProblems))
      this.terminal.remark(`${path} has syntax errors, so declarations may be missing`);
    return body;
  }

  /** A body is cached only if another file's import may ask for it. Otherwise a command reads each file once. */
  #bodyOf(file: WorkspaceFile): WorkspaceFileBody {
    return file.owner || this.resolves ? file.body : file.$bodyFor(file.$readStored());
  }

  /** Returns the result of `read`. If that fails, it reports the error and returns undefined. */
  #tryTo<T>(input: Input, read: (input: Input) => T): T | undefined {
    return attempt(
      () => read(input),
      ({ message }) => this.terminal.fail(message.replace(input.file.path, () => input.path)),
    );
  }

  *#each<T>(read: (input: Input) => T | undefined): Generator<[Input, T]> {
    for (const [index, input] of this.files.entries()) {
      this.terminal.progress(index, this.files.length);
      const result = this.#tryTo(input, read);
      if (result) yield [input, result];
    }
  }

  async #expand({ path, stats }: Argument): Promise<Input[]> {
    if (stats?.isDirectory()) {
      const inputs = this.#filesIn(path);
      if (inputs.length === 0) this.emptyFolders.push(path);
      return inputs;
    }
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
    return containersIn(this.model, folder).flatMap((container) => {
      const { length } = childPath(container.path === base ? base : realPath(folder), '');
      return Array.from(container.allFiles(), (file): Input => {
        const pathInArgument = file.path.slice(length).replaceAll(sep, '/');
        return { file, path: prefix ? `${prefix}/${pathInArgument}` : pathInArgument, pathInArgument };
      });
    });
  }

  #report(error: Error): void {
    this.terminal.fail(error.message);
    this.isComplete = false;
  }
}

export function whyOutlineIsLost(path: string, { syntaxProblems, snapshot }: WorkspaceFileBody): string {
  if (syntaxProblems[0]?.code === TOO_LARGE_CODE) return tooLargeMessage(path);
  const slip = syntaxProblems.find(({ code }) => code === PARSER_FAILED_CODE);
  if (slip) return slip.message;
  const error = syntaxProblems.find(({ severity }) => severity === 'error');
  if (!error) return `The parser gave up on ${path}, so its declarations are not known`;
  return `${path} has a syntax error on line ${snapshot.lineAt(error.range.start) + 1}, so its declarations are not known. ${error.message}`;
}
