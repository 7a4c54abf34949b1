import type { TextRange } from '../../../shared/text/range.js';

/** A parameter's name, and the range of its spelling. */
export interface Parameter extends TextRange {
  readonly name: string;
}

/** What the body of a declaration holds beside its two ranges. A variable has no parameters and no brackets. */
export interface DeclarationProperties {
  readonly parameters: readonly Parameter[];
  /** From `(` through `)`, as far as they are there. */
  readonly parentheses: TextRange | undefined;
  /** From `{` through `}`, as far as they are there. */
  readonly braces: TextRange | undefined;
}
