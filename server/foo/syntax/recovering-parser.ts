import { EmbeddedActionsParser, EOF, type IToken, type TokenType } from 'chevrotain';
import type { Problem } from '../../../shared/outline/outline.js';
import { lineEndAt, skipSpaces } from '../../../shared/text/spacing.js';
import { quote } from '../../../shared/wording.js';
import { strayCharacter, syntaxError } from './messages.js';
import { ParseState } from './parse-state.js';
import { CloseParen, Comma, Def, endOf, Name, rangeOf, Stray, TOKEN_TYPES, Var } from './tokens.js';

/** The shared parser holds this state between files, so that it keeps no file's text in memory. */
export const IDLE = new ParseState('');

/**
 * Adds error recovery: the parser reports the first error in each declaration, and never skips into the next one.
 * Chevrotain's own recovery is off. It throws an exception for each mistake and invents tokens without offsets.
 */
export abstract class RecoveringParser extends EmbeddedActionsParser {
  protected state = IDLE;
  /** Whether an error has been reported for the current declaration. */
  protected hasError = false;
  protected isInList = false;
  /** The token that stands where the current function's `(` belongs. */
  protected listOpener: IToken | undefined;

  constructor() {
    super(TOKEN_TYPES, { maxLookahead: 1, skipValidations: true });
  }

  // Chevrotain reads its input through these five methods. They give it a stream in place of an array of all tokens.

  protected override LA(distance: number): IToken {
    return this.state.tokens.peek(distance);
  }

  protected override LA_FAST(distance: number): IToken {
    return this.state.tokens.peek(distance);
  }

  protected consumeToken(): void {
    this.state.tokens.consume();
  }

  protected getLexerPosition(): number {
    return this.LA(1).startOffset;
  }

  /** The parser stops at checkpoints, so chevrotain must not report the remaining input as an error. */
  protected isAtEndOfInput(): boolean {
    return true;
  }

  protected report(problem: Problem): void {
    if (!this.hasError) this.state.report(problem);
    this.hasError = true;
  }

  /**
   * Reports that the next token is not `expected`. Leave `insertion` out for a name. For punctuation it is the text
   * that mends the mistake, or empty if inserting is not enough.
   */
  protected reportExpected(expected: string, insertion?: string): void {
    if (this.hasError) return;
    const found = this.LA(1);
    const code = insertion === undefined ? 'missing-name' : 'missing-token';
    if (found.tokenType === EOF && this.state.tokens.unclosedComment) {
      // The unclosed comment has hidden the rest of the text, and gets its own error.
      this.hasError = true;
    } else if (found.tokenType === Stray) {
      this.report(strayCharacter(found));
    } else if (insertion || this.endsDeclaration(1)) {
      const end = endOf(this.LA(0));
      const range = { start: end, end };
      const fix = insertion ? { ...range, text: insertion } : undefined;
      this.report(syntaxError(code, `Expected ${expected}`, range, fix));
    } else if (insertion === undefined && isKeywordToken(found)) {
      const message = `${quote(found.image)} is a keyword; write '^${found.image}' to use it as a name`;
      this.report(syntaxError('keyword-as-name', message, rangeOf(found)));
    } else {
      this.report(syntaxError(code, `Expected ${expected}, but found ${quote(found.image)}`, rangeOf(found)));
    }
  }

  /** Whether the token at `distance` is the end of the text, or a keyword that starts another declaration. */
  protected endsDeclaration(distance: number): boolean {
    const token = this.LA(distance);
    if (!isKeywordToken(token)) return token.tokenType === EOF;
    let next = distance + 1;
    while (this.isAt(Stray, next)) next++;
    // A keyword without a name starts a declaration only if it starts a line outside a parameter list.
    if (!this.isAt(Name, next)) return !this.isInList && this.#startsOwnLine(token, this.LA(distance + 1));
    // In `def f(var x)`, the keyword is a mistake in the list and starts nothing.
    const looksLikeParameter = this.isAt(Comma, next + 1) || this.isAt(CloseParen, next + 1);
    const mayBeInList =
      (this.isInList || token === this.listOpener) && !(token.tokenType === Def && this.isInFirstColumn(token));
    return !(looksLikeParameter && mayBeInList);
  }

  protected isInFirstColumn(token: IToken): boolean {
    return lineEndAt(this.state.text, token.startOffset - 1) > 0;
  }

  /** The distance to the next `type` in this declaration, or 0 if there is none before one of `stops`. */
  protected distanceTo(type: TokenType, stops: readonly TokenType[]): number {
    for (let distance = 1; ; distance++) {
      if (this.isAt(type, distance)) return distance;
      if (stops.includes(this.LA(distance).tokenType) || this.endsDeclaration(distance)) return 0;
    }
  }

  protected isAt(type: TokenType, distance = 1): boolean {
    return this.LA(distance).tokenType === type;
  }

  protected skip(count: number): void {
    for (let skipped = 0; skipped < count; skipped++) this.consumeToken();
  }

  protected skipRestOfDeclaration(): void {
    while (!this.endsDeclaration(1)) this.consumeToken();
  }

  #startsOwnLine(token: IToken, next: IToken): boolean {
    const isNextOnSameLine = skipSpaces(this.state.text, endOf(token)) === next.startOffset;
    return this.isInFirstColumn(token) && !isKeywordToken(next) && isNextOnSameLine;
  }
}

export function isKeywordToken({ tokenType }: IToken): boolean {
  return tokenType === Var || tokenType === Def;
}
