import type { DeclarationBody } from '../../shared/model/body.js';
import type { DeclarationTable } from '../../shared/outline/declaration-table.js';
import type { TextRange } from '../../shared/text/range.js';
import type { WorkspaceFileBody } from '../workspace/file.js';

/** A name that a declaration introduces and that is no declaration itself, such as a parameter's. */
export interface InnerName {
  readonly range: TextRange;
  readonly description: string;
}

/** Where a language knows more than its outline says. Every feature works without any of these. */
export interface SyntaxHooks {
  /** True where a name is never used anywhere but in its declaration. */
  readonly hasNoReferences?: boolean;
  /** The letters for kinds in a tags file. The default is the kind itself. */
  readonly tagKinds?: Readonly<Record<string, string>>;
  innerNameAt?(declaration: DeclarationBody, offset: number): InnerName | undefined;
  /** The ranges between a name and its whole declaration, innermost first. */
  selectionsIn?(declaration: DeclarationBody, offset: number): readonly TextRange[];
  /** What folds besides declarations and comments. */
  foldRanges?(fileBody: WorkspaceFileBody): Iterable<TextRange>;
  /** A declaration's heading as source text. */
  signatureOf?(declaration: DeclarationBody): string;
  /** The fields that take the place of `detail` in JSON output. */
  detailFields?(table: DeclarationTable, row: number): Record<string, unknown>;
}
