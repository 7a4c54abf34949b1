import { batches, getOrCreate } from '../collections.js';
import { asError, attempt, ModelError } from '../errors.js';
import { type DeclarationBody, descendantBodies } from '../model/body.js';
import type { Container } from '../model/container.js';
import type { Element } from '../model/element.js';
import type { Model } from '../model/model.js';
import type { WorkingCopyOwner } from '../model/owner.js';
import type { SourceFile } from '../model/source-file.js';
import { Pacer } from '../time-slices.js';
import { BestHits } from './best-hits.js';
import { createMatcher, type Matcher, type MatchRule } from './matchers.js';
import type { NameIndex } from './name-index.js';
import type { NameTable } from './name-table.js';

/** For `Model.search`. Case is ignored unless `caseSensitive` is set. */
export interface SearchOptions {
  /** The default is `fuzzy`. */
  readonly match?: MatchRule | undefined;
  readonly caseSensitive?: boolean | undefined;
  readonly kinds?: readonly string[] | undefined;
  readonly arity?: number | undefined;
  /** The containers and files to search. The default is everything. */
  readonly scope?: readonly (Container | SourceFile)[] | undefined;
  /** How many of the best matches to return. The default, 0, means all. */
  readonly limit?: number | undefined;
  /** Searches as this owner sees the files, with its private copies. */
  readonly owner?: WorkingCopyOwner | undefined;
  /** With files still to be indexed: `wait` (the default), answer from the rest, or throw `INDEX_NOT_READY`. */
  readonly whileIndexing?: 'wait' | 'partial' | 'cancel' | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** The declarations behind a table's rows. */
type OpenedTables = Map<NameTable, readonly DeclarationBody[]>;

/** A file that keeps changing under a search must not hold it up for ever. */
const MAX_ATTEMPTS = 3;
/** Reading the clock costs more than searching one small file. */
const TABLES_PER_CLOCK_CHECK = 64;

/** Ranks names, and then opens the bodies of only those that made the cut. */
export async function search(
  model: Model,
  index: NameIndex,
  query: string,
  options: SearchOptions,
): Promise<DeclarationBody[]> {
  const { match = 'fuzzy', caseSensitive = false, whileIndexing = 'wait', signal } = options;
  const matcher = createMatcher(query, match, caseSensitive);
  // Somebody must get the index done, or these policies would fail for ever.
  if (whileIndexing !== 'wait') model.updateIndex().catch((error: unknown) => model.$reportError(asError(error)));
  if (whileIndexing === 'cancel' && !index.isDone)
    throw new ModelError('INDEX_NOT_READY', 'Files are still to be indexed');
  // Taken before any waiting, so that edits made after the call do not show in its answer.
  const workingCopies = captureWorkingCopies(model, index, options.owner);

  for (let attempts = 1; ; attempts++) {
    if (whileIndexing === 'wait') await model.updateIndex({ signal });
    const pacer = new Pacer(signal);
    const hits = await rank(tablesToSearch(index, workingCopies, options.scope), matcher, options, pacer);
    const { bodies, outdated } = await openHits(hits, new Map(workingCopies), pacer);
    for (const { file } of outdated) {
      file.close();
      index.recheck(file);
    }
    if (outdated.size === 0 || whileIndexing !== 'wait' || attempts === MAX_ATTEMPTS) return bodies;
  }
}

function captureWorkingCopies(model: Model, index: NameIndex, owner: WorkingCopyOwner | undefined): OpenedTables {
  const files = [...model.workingCopies, ...(owner?.workingCopies ?? [])];
  const opened: OpenedTables = new Map();
  for (const file of new Map(files.map((each) => [each.location, each])).values()) {
    file.reconcile();
    opened.set(index.tableOf(file.body), descendantBodies(file.body));
  }
  return opened;
}

function tablesToSearch(index: NameIndex, workingCopies: OpenedTables, scope?: readonly Element[]): NameTable[] {
  let { tables } = index;
  if (workingCopies.size > 0) {
    const hidden = new Set(Array.from(workingCopies.keys(), ({ location }) => location));
    tables = [...workingCopies.keys(), ...tables.filter(({ location }) => !hidden.has(location))];
  }
  if (!scope) return tables;
  // Mementos leave out the owner, so a file's scope takes in its private copy.
  const roots = new Set(scope.map(({ memento }) => memento));
  return tables.filter(
    ({ file }) => roots.has(file.memento) || [...file.ancestors()].some(({ key }) => roots.has(key)),
  );
}

async function rank(tables: NameTable[], matcher: Matcher, options: SearchOptions, pacer: Pacer): Promise<BestHits> {
  const { kinds, arity, limit = 0 } = options;
  const hits = new BestHits(limit >= 1 ? limit : Infinity);
  const accepts = (table: NameTable, row: number): boolean =>
    (!kinds || kinds.includes(table.kindAt(row))) && (arity === undefined || arity === table.arityAt(row));
  for (const batch of batches(tables, TABLES_PER_CLOCK_CHECK)) {
    for (const table of batch) table.rank(matcher, hits, accepts);
    if (pacer.isDue) await pacer.pause();
  }
  return hits;
}

/** A table is outdated if its file has changed and no delta has said so yet. */
async function openHits(
  hits: BestHits,
  opened: OpenedTables,
  pacer: Pacer,
): Promise<{ bodies: DeclarationBody[]; outdated: Set<NameTable> }> {
  const bodies: DeclarationBody[] = [];
  const outdated = new Set<NameTable>();
  while (hits.size > 0) {
    const { table, row } = hits.takeWorst();
    const body = getOrCreate(opened, table, () => attempt(() => descendantBodies(table.file.$storedBody())) ?? [])[row];
    if (body && table.describes(row, body.element)) bodies.push(body);
    else outdated.add(table);
    if (pacer.isDue) await pacer.pause();
  }
  return { bodies: bodies.reverse(), outdated };
}
