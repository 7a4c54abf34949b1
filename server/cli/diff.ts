import { type DeclarationChange, declarationChanges } from '../features/declaration-changes.js';
import { labelOf, parameterNamesOf } from '../foo/model/declarations.js';
import { filePairs } from './file-pairs.js';
import { JsonArray } from './json-array.js';
import { formatPlace, placeOfName, toRecord } from './records.js';
import { type RevisionOptions, revisionPairs } from './revision-pairs.js';
import { ExitStatus, type Terminal } from './terminal.js';

export interface DiffOptions extends Partial<RevisionOptions> {
  readonly format: 'text' | 'json';
}

/** `diff`: compares two files or folders, or a Git revision and the working tree. Any difference is a finding. */
export async function diff(paths: readonly string[], options: DiffOptions, terminal: Terminal): Promise<void> {
  const { format, base, mergeBase } = options;
  if (base === undefined && mergeBase) throw new Error('--merge-base needs --base');
  const pairs =
    base === undefined
      ? await filePairs(paths, options, terminal)
      : revisionPairs(paths, { ...options, base }, terminal);
  if (!pairs) return;

  const array = new JsonArray(terminal);
  for await (const { before, after } of pairs) {
    for (const change of declarationChanges(before.body, after.body)) {
      const { path } = change.change === 'removed' ? before : after;
      if (format === 'json') array.add(toChangeRecord(path, change));
      else terminal.write(toText(path, change));
      terminal.raiseStatus(ExitStatus.FINDINGS);
    }
    if (terminal.isFull) await terminal.flush();
  }
  if (format === 'json') array.end();
}

function toChangeRecord(path: string, { change, declaration, previous }: DeclarationChange): object {
  return { change, ...toRecord(path, declaration), previousParameters: previous && parameterNamesOf(previous) };
}

function toText(path: string, { change, declaration, previous }: DeclarationChange): string {
  const labels = `${previous ? `${labelOf(previous)} -> ` : ''}${labelOf(declaration)}`;
  return `${formatPlace(placeOfName(path, declaration))}: ${change} ${declaration.element.kind} ${labels}\n`;
}
