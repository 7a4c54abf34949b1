import { isAbsolute } from 'node:path';
import { attempt, ModelError } from '../../shared/errors.js';
import type { FileBody } from '../../shared/model/file-body.js';
import type { Structure } from '../../shared/outline/outline.js';
import { isRecord } from '../io/schema.js';
import { reserveStandardOutput } from '../io/standard-output.js';
import { type FileProperties, unparsed, type WorkspaceFile } from '../workspace/file.js';
import { PARSER_FAILED_CODE } from '../workspace/files/limits.js';
import { describeThrown, describeWrongResult } from './author-errors.js';
import { carryOverOf, withWholeNames } from './carry-over.js';
import { type CheckedOutline, OutlineChecker } from './check-outline.js';
import type { AnyDefinition } from './definition.js';
import type { ResultFilter } from './own-keys.js';
import { structureOf } from './structure.js';

/** A checked definition, with the filter for its parser's own keys. */
type Parser = AnyDefinition & { readonly filter: ResultFilter };

/** Calls an author's parser. If that throws or returns no outline at all, only this file loses its declarations. */
export function runParser(
  definition: Parser,
  text: string,
  file: WorkspaceFile,
  previous: FileBody | undefined,
): Structure<FileProperties> {
  try {
    const outline = parse(definition, text, pathOf(file));
    return structureOf(previous ? withCarryOver(definition, file, text, outline, previous) : outline, definition, file);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    file.model.$onError(error);
    return unparsed('error', PARSER_FAILED_CODE, error.message);
  }
}

/** A file from a Git revision is a temporary copy, and the parser gets the path of the original. */
function pathOf({ model, path }: WorkspaceFile): string {
  return model.$originalOf?.(path) ?? path;
}

function parse(definition: Parser, text: string, path: string): CheckedOutline {
  let result: unknown;
  try {
    result = definition.parse(text, { path: isAbsolute(path) ? path : undefined });
    if (isRecord(result) && !(result instanceof Promise))
      return new OutlineChecker(text, definition.kinds, path, definition.filter).check(result);
  } catch (cause) {
    throw new ModelError('PARSER_FAILED', `The parser failed on ${path}: ${describeThrown(cause)}`, { cause });
  }
  const mistake = describeWrongResult('parse', '{ declarations }', result);
  throw new ModelError('PARSER_FAILED', `The parser's outline is wrong for ${path}: ${mistake}`);
}

/** Only a reconcile has a `previous` body, so the commands and the index carry nothing over. */
function withCarryOver(
  definition: Parser,
  file: WorkspaceFile,
  text: string,
  outline: CheckedOutline,
  previous: FileBody,
): CheckedOutline {
  const carryOver = file.buffer && carryOverOf(file.buffer);
  if (!outline.incomplete) {
    carryOver?.remember(text, outline);
    return outline;
  }
  const parseIfComplete = (other: string): CheckedOutline | undefined => {
    const result = attempt(() => parse(definition, other, pathOf(file)));
    return result?.incomplete ? undefined : result;
  };
  const earlierTexts = (): (string | undefined)[] => [previous.snapshot.text, attempt(() => file.$storedText())];
  const carried = carryOver?.carryTo(text, parseIfComplete, earlierTexts);
  if (!carried) return outline;
  // The check puts the moved declarations in order again. Its reports would not be about the parser's mistakes.
  const declarations = withWholeNames(carried.declarations, text, definition.wordPattern);
  const checked = new OutlineChecker(text, definition.kinds, file.path).check({ ...carried, declarations });
  const comments = outline.comments.length > 0 ? outline.comments : checked.comments;
  return { ...checked, comments, problems: outline.problems, incomplete: true, isBroken: true };
}

/** A parser that reports references gives the list for the empty text too. If it fails on that, the keys must tell. */
export function reportsReferences(definition: Parser): boolean {
  if (definition.exactKinds) return true;
  const release = reserveStandardOutput();
  const outline = attempt(() => parse(definition, '', ''));
  release();
  if (outline?.references) return true;
  return outline?.incomplete !== false && (definition.transparent ?? definition.keywords) !== undefined;
}
