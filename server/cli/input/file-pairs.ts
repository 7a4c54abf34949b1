import { compareText } from '../../../shared/collections.js';
import type { Language } from '../../language/definition.js';
import type { WorkspaceFileBody } from '../../workspace/file.js';
import { isSourceName } from '../../workspace/files/file-names.js';
import { isFolder, statIfPresent } from '../../workspace/files/stamp.js';
import type { Terminal } from '../output/terminal.js';
import { STANDARD_INPUT } from './arguments.js';
import { Inputs } from './inputs.js';
import { type SelectionOptions, selectPaths } from './selection.js';

interface Version {
  readonly path: string;
  readonly body: WorkspaceFileBody;
}

/** Reads a file of the old or the new side, and returns undefined if it cannot. */
type Reader = (name: string) => Version | undefined;

/** Two versions of a file. A version that does not exist counts as empty. */
export interface FilePair {
  readonly before: Version;
  readonly after: Version;
}

/** Pairs two files, or the files of two folders by path. If a side cannot be read, it returns undefined. */
export async function filePairs(
  language: Language,
  paths: readonly string[],
  options: SelectionOptions,
  terminal: Terminal,
): Promise<Iterable<FilePair> | undefined> {
  const [oldPath, newPath] = paths;
  if (oldPath === undefined) throw new Error("missing required argument 'old'");
  const mayBeRevision = oldPath !== STANDARD_INPUT && !isSourceName(language, oldPath) && !statIfPresent(oldPath);
  const hint = `To compare with a Git revision, use --base ${oldPath}`;
  if (newPath === undefined) throw new Error(`missing required argument 'new'${mayBeRevision ? `. ${hint}` : ''}`);
  if (paths.length > 2) throw new Error(`too many arguments for 'diff'. Expected 2 arguments but got ${paths.length}.`);
  if (oldPath === STANDARD_INPUT && newPath === STANDARD_INPUT) throw new Error('Only one side can be standard input');
  if (selectPaths(language, paths, options).length < 2) return [];

  const oldSide = await Inputs.open(language, [oldPath], terminal, { anyFile: true });
  const newSide = await Inputs.open(language, [newPath], terminal, { anyFile: true });
  if (mayBeRevision) terminal.remark(hint);
  if ([oldSide, newSide].some(({ files, isComplete }) => files.length === 0 && !isComplete)) return undefined;
  if (namesFolder(oldPath) !== namesFolder(newPath)) throw new Error('A file cannot be compared with a folder');
  const names = new Set([...oldSide.files, ...newSide.files].map(({ pathInArgument }) => pathInArgument));
  if (names.size === 0) throw new Error(`There are no ${language.displayName} files in ${oldPath} or ${newPath}`);
  return pairUp([...names].sort(compareText), [oldSide, newSide].map(readerOf), terminal);
}

function* pairUp(names: readonly string[], readers: readonly Reader[], terminal: Terminal): Generator<FilePair> {
  for (const [index, name] of names.entries()) {
    terminal.progress(index, names.length);
    const [before, after] = readers.map((read) => read(name));
    if (before && after) yield { before, after };
  }
}

function readerOf(inputs: Inputs): Reader {
  const files = new Map(inputs.files.map((input) => [input.pathInArgument, input]));
  // If a folder could not be listed, a file that is not in the list may still exist.
  const absent = inputs.isComplete ? { path: '', body: inputs.emptyBody() } : undefined;
  return (name) => {
    const input = files.get(name);
    if (!input) return absent;
    const body = inputs.recoveredBodyOf(input);
    return body && { path: input.path, body };
  };
}

function namesFolder(path: string): boolean {
  return path !== STANDARD_INPUT && isFolder(path);
}
