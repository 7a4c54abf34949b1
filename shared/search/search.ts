import { appendAt } from '../collections.js';
import { asError, type ErrorHandler, ModelError } from '../errors.js';
import type { BodyView } from '../model/body-view.js';
import type { FileBody } from '../model/file-body.js';
import { type Job, Pacer, ROWS_PER_STEP, type Steps } from '../time-slices.js';
import { BestHits, type Hit } from './best-hits.js';
import type { IndexedFile, NameIndex } from './name-index.js';
import { NameTable } from './name-table.js';
import type { Query } from './query.js';
import { TimeLimit } from './time-limit.js';

export interface SearchRequest<File extends IndexedFile, Result> {
  readonly query: Query;
  readonly index: NameIndex<File>;
  /** These replace the stored files at their locations. Each body belongs to the text at the time of the call. */
  readonly workingCopies: readonly { file: File; body: Job<FileBody> }[];
  readonly isInScope: ((file: File) => boolean) | undefined;
  /** A limit of 0 returns all matches. */
  readonly limit: number;
  readonly signal: AbortSignal | undefined;
  /** A search that does not wait for the index leaves this undefined. */
  readonly updateIndex: (() => Promise<void>) | undefined;
  readonly openStored: (file: File) => Steps<FileBody>;
  /** The search calls this for a file that has changed since it was indexed. */
  readonly onOutdated: (file: File) => void;
  readonly onError: ErrorHandler;
  readonly convert: (body: BodyView) => Result;
}

/** A search starts again if a file has changed. This limit ends it even if the file keeps changing. */
const MAX_ATTEMPTS = 3;

/** A working copy's names are cached until a reconcile replaces its body. */
const workingCopyNames = new WeakMap<FileBody, NameTable>();

/** Ranks the names in the index, and then opens only the files of the best hits, one at a time. */
export async function search<File extends IndexedFile, Result>(
  request: SearchRequest<File, Result>,
): Promise<Result[]> {
  const { signal, updateIndex } = request;
  const open = await new Pacer(signal).run(openWorkingCopies(request));
  for (let attempts = 1; ; attempts++) {
    await updateIndex?.();
    const pacer = new Pacer(signal);
    const hits = await pacer.run(rank(request, tablesToSearch(request, open)));
    const { results, isComplete } = await pacer.run(convertHits(request, hits, open));
    if (isComplete || !updateIndex || attempts === MAX_ATTEMPTS) return results;
  }
}

function* openWorkingCopies<File extends IndexedFile>({
  workingCopies,
  onError,
}: SearchRequest<File, unknown>): Steps<Map<NameTable<File>, FileBody>> {
  const open = new Map<NameTable<File>, FileBody>();
  for (const { file, body: task } of workingCopies) {
    try {
      const body = yield* task.steps();
      let names = workingCopyNames.get(body) as NameTable<File> | undefined;
      // If a symbolic link has changed, the same body has a new location.
      if (names?.location !== file.location)
        workingCopyNames.set(body, (names = yield* NameTable.of(file, body.$declarations.$table)));
      open.set(names, body);
    } catch (error) {
      onError(asError(error));
    }
  }
  return open;
}

function tablesToSearch<File extends IndexedFile>(
  { index, workingCopies, isInScope }: SearchRequest<File, unknown>,
  open: ReadonlyMap<NameTable<File>, FileBody>,
): NameTable<File>[] {
  let { tables } = index;
  if (workingCopies.length > 0) {
    const hidden = new Set(workingCopies.map(({ file }) => file.location));
    tables = [...open.keys(), ...tables.filter(({ location }) => !hidden.has(location))];
  }
  return isInScope ? tables.filter(({ file }) => isInScope(file)) : tables;
}

function* rank<File extends IndexedFile>(
  { query, limit }: SearchRequest<File, unknown>,
  tables: readonly NameTable<File>[],
): Steps<Hit<File>[]> {
  const hits = new BestHits<File>(limit >= 1 ? limit : Infinity);
  let [next, row] = [0, 0];
  const scoreSomeRows = (): void => {
    for (let room = ROWS_PER_STEP.value, table; room > 0 && (table = tables[next]);) {
      const end = Math.min(row + room, table.length);
      query.scoreRows(table, row, end, hits);
      room -= end - row + 1;
      row = end < table.length ? end : 0;
      if (row === 0) next++;
    }
  };
  const timeLimit = query.isPattern ? new TimeLimit(query.text) : undefined;
  while (next < tables.length) {
    if (timeLimit) timeLimit.run(scoreSomeRows);
    else scoreSomeRows();
    yield;
  }
  const sorted = new Array<Hit<File>>(hits.size);
  while (hits.size > 0) {
    sorted[hits.size - 1] = hits.takeWorst();
    if (hits.size % ROWS_PER_STEP.value === 0) yield;
  }
  return query.withoutNeedlessPaths(sorted);
}

/** Opens the files of the hits. A hit is left out if its file has changed and no delta has reported that yet. */
function* convertHits<File extends IndexedFile, Result>(
  request: SearchRequest<File, Result>,
  hits: readonly Hit<File>[],
  open: ReadonlyMap<NameTable<File>, FileBody>,
): Steps<{ results: Result[]; isComplete: boolean }> {
  const placesByTable = new Map<NameTable<File>, number[]>();
  for (const [place, { table }] of hits.entries()) {
    appendAt(placesByTable, table, place);
    if (place % ROWS_PER_STEP.value === 0) yield;
  }
  const results = new Array<Result>(hits.length);
  let isComplete = true;
  for (const [table, places] of placesByTable) {
    const body = open.get(table) ?? (yield* tryToOpen(request, table.file));
    let isOutdated = false;
    for (const [count, place] of places.entries()) {
      const { row } = hits[place] as Hit<File>;
      const found = body && table.agreesAt(row, body.$declarations.$table) && body.$declarations.at(row);
      if (found) results[place] = request.convert(found);
      else isOutdated = true;
      if (count % ROWS_PER_STEP.value === 0) yield;
    }
    if (isOutdated) request.onOutdated(table.file);
    isComplete &&= !isOutdated;
  }
  // `Object.values` skips the places that have stayed empty.
  return { results: isComplete ? results : Object.values(results), isComplete };
}

function* tryToOpen<File extends IndexedFile>(
  { openStored, onError }: SearchRequest<File, unknown>,
  file: File,
): Steps<FileBody | undefined> {
  try {
    return yield* openStored(file);
  } catch (error) {
    // The index reports an unreadable file when it tries to read it again.
    if (!(error instanceof ModelError)) onError(asError(error));
    return undefined;
  }
}
