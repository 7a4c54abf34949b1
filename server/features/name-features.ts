import type { TextEdit } from '../../shared/text/edit.js';
import type { TextRange } from '../../shared/text/range.js';
import type { Snapshot } from '../../shared/text/snapshot.js';
import type { Work } from '../../shared/time-slices.js';
import type { SymbolKindName } from '../language/symbol-kinds.js';
import type { WorkspaceFile, WorkspaceFileBody } from '../workspace/file.js';

/** A language implements these features with its own name resolution. Those that read other files are async. */
export interface NameFeatures<Body> {
  /** The name that a rename at `offset` would change. */
  nameAt(fileBody: Body, offset: number, work: Work): Later<{ name: string; range: TextRange } | undefined>;
  highlights(fileBody: Body, offset: number, work: Work): Later<readonly TextRange[]>;
  references<Result>(
    fileBody: Body,
    offset: number,
    withDeclarations: boolean,
    work: Work,
    convert: Locate<Result>,
  ): Later<readonly Result[]>;
  completions(fileBody: Body, offset: number, work: Work): Later<Completions>;
  rename<Result>(
    fileBody: Body,
    offset: number,
    newName: string,
    work: Work,
    convert: (change: FileEdits) => Result,
  ): Later<readonly Result[]>;
}

type Later<Result> = Result | Promise<Result>;

/** Converts a range to a result that does not keep the file's body in memory. */
export type Locate<Result> = (fileBody: WorkspaceFileBody, range: TextRange) => Result;

export interface Completion {
  readonly label: string;
  readonly kind: SymbolKindName | 'Keyword' | 'Folder';
  readonly detail?: string | undefined;
  readonly snippet?: string;
  /** The text that the completion replaces. */
  readonly range: TextRange;
  readonly sortText?: string;
}

export interface Completions {
  readonly items: readonly Completion[];
  /** Whether the list has left names out, so that the editor must ask again when more is typed. */
  readonly isPartial?: boolean;
}

/** Holds the edits for one file, and the snapshot that their offsets refer to. */
export interface FileEdits {
  readonly file: WorkspaceFile;
  readonly base: Snapshot;
  readonly edits: readonly TextEdit[];
}
