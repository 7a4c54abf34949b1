import { EmbeddedActionsParser, EOF, type IToken, type TokenType } from 'chevrotain';
import type { Problem } from '../../../shared/outline/outline.js';
import { lineEndAt, skipSpaces } from '../../../shared/text/spacing.js';
import { quote } from '../../wording.js';
import { strayCharacter, syntaxError } from './messages.js';
import { ParseState } from './parse-state.js';
import { CloseParen, Comma, Def, endOf, Name, rangeOf, Stray, TOKEN_TYPES, Var } from './tokens.js';

/** One parser serves all files, so between them it keeps nothing of any. */
export const IDLE = new ParseState('');

/**
 * How the parser gets past mistakes: it reports only the first in each declaration, and never skips into the next.
 * Chevrotain's own recovery is off. It throws an exception for each mistake and invents tokens without offsets.
 */
export abstract class RecoveringParser extends EmbeddedActionsParser {
  protected state = IDLE;
  /** Whether the current declaration has had its error. */
  protected isBroken = false;
  /** Whether the parser is in a parameter list. */
  protected isInList = false;
  /** The token in the place of the current function's `(`. */
  protected listOpener: IToken | undefined;

  constructor() {
    super(TOKEN_TYPES, { maxLookahead: 1, skipValidations: true });
  }

  // Chevrotain reads its input through these six methods. They give it a stream in place of an array of all tokens.

  protected override LA(distance: number): IToken {
    return this.state.tokens.peek(distance);
  }

  protected override LA_FAST(distance: number): IToken {
    return this.state.tokens.peek(distance);
  }

  protected consumeToken(): void {
    this.state.tokens.consume();
  }

  protected override SKIP_TOKEN(): IToken {
    this.state.tokens.consume();
    return this.LA(1);
  }

  protected getLexerPosition(): number {
    return this.state.tokens.position;
  }

  /** Stopping in the middle of a text is no error. */
  protected isAtEndOfInput(): boolean {
    return true;
  }

  protected get text(): string {
    return this.state.text;
  }

  /** Whether an unclosed comment swallowed the rest of the text, and so explains whatever is missing at its end. */
  protected get isCutShort(): boolean {
    return this.state.tokens.unclosedComment !== undefined;
  }

  protected report(problem: Problem): void {
    if (!this.isBroken) this.state.report(problem);
    this.isBroken = true;
  }

  /**
   * Reports that the next token is not `expected`. Leave `insertion` out for a name. For punctuation it is the text
   * that mends the mistake, or empty if inserting is not enough.
   */
  protected reportExpected(expected: string, insertion?: string): void {
    if (this.isBroken) return;
    const found = this.LA(1);
    const code = insertion === undefined ? 'missing-name' : 'missing-token';
    if (found.tokenType === EOF && this.isCutShort) {
      this.isBroken = true;
    } else if (found.tokenType === Stray) {
      this.report(strayCharacter(found));
    } else if (insertion || this.endsDeclaration(1)) {
      const end = endOf(this.LA(0));
      const range = { start: end, end };
      this.report(
        syntaxError(code, `Expected ${expected}`, range, insertion ? { ...range, text: insertion } : undefined),
      );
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
    // Without its name, only its place tells a new declaration from a keyword that has strayed into this one.
    if (!this.isAt(Name, next)) return !this.isInList && this.#leadsLine(token, this.LA(distance + 1));
    // In `def f(var x)`, the keyword is a mistake in the list and starts nothing.
    const looksLikeParameter = this.isAt(Comma, next + 1) || this.isAt(CloseParen, next + 1);
    const mayBeInList =
      (this.isInList || token === this.listOpener) && !(token.tokenType === Def && this.isInFirstColumn(token));
    return !(looksLikeParameter && mayBeInList);
  }

  protected isInFirstColumn(token: IToken): boolean {
    return lineEndAt(this.text, token.startOffset - 1) > 0;
  }

  /** How far ahead the next `type` is in this declaration, or 0 if there is none before one of `stops`. */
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
    for (let skipped = 0; skipped < count; skipped++) this.SKIP_TOKEN();
  }

  protected skipRestOfDeclaration(): void {
    while (!this.endsDeclaration(1)) this.SKIP_TOKEN();
  }

  #leadsLine(token: IToken, next: IToken): boolean {
    return (
      this.isInFirstColumn(token) && !isKeywordToken(next) && skipSpaces(this.text, endOf(token)) === next.startOffset
    );
  }
}

export function isKeywordToken({ tokenType }: IToken): boolean {
  return tokenType === Var || tokenType === Def;
}
