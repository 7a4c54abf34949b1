import { EOF, type IToken, type TokenType } from 'chevrotain';
import type { TextRange } from '../../../shared/text/range.js';
import { quote } from '../../../shared/wording.js';
import { nameOf } from './identifiers.js';
import { closingOfBody, leadingComma, removal, strayCharacter, syntaxError } from './messages.js';
import type { ParseState } from './parse-state.js';
import { IDLE, isKeywordToken, RecoveringParser } from './recovering-parser.js';
import * as t from './tokens.js';
import { endOf, rangeOf } from './tokens.js';

let parser: FooParser | undefined;

/** Parses the declarations that start before `limit`, and returns whether there are more. */
export function parseUpTo(state: ParseState, limit: number): boolean {
  return (parser ??= new FooParser()).parseUpTo(state, limit);
}

/** These are a function's brackets in order, and the text that a fix inserts for each. */
const BRACKETS = [t.OpenParen, t.CloseParen, t.OpenBrace, t.CloseBrace];
const BRACKET_SPELLINGS = ['(', ')', ' {', '}'];

/**
 * ```
 * file:     variable* function*
 * variable: 'var' NAME ';'
 * function: 'def' NAME '(' NAME? (',' NAME)* ')' '{' '}'
 * ```
 *
 * Chevrotain runs each rule once without input to record the grammar; `RECORDING_PHASE` tells that run from a parse.
 */
class FooParser extends RecoveringParser {
  #name: IToken | undefined;
  #limit = 0;

  private readonly file = this.RULE('file', () => {
    // Both kinds are accepted anywhere, because a variable after a function is an error but still a symbol.
    const kinds = [{ ALT: () => this.SUBRULE(this.variable) }, { ALT: () => this.SUBRULE(this.function) }];
    this.MANY({ GATE: () => this.#skipToKeyword() && this.LA(1).startOffset < this.#limit, DEF: () => this.OR(kinds) });
  });

  private readonly variable = this.RULE('variable', () => {
    const keyword = this.CONSUME(t.Var);
    const name = this.#declaredName(keyword);
    const semicolon = this.#expect(t.Semicolon);
    if (this.RECORDING_PHASE) return;
    if (name) {
      const end = endOf(semicolon ?? name);
      this.state.table.add(name.startOffset, endOf(name), end);
      // With any mistake other than a missing semicolon, this may be a mistyped function, which would not be late.
      if (this.state.hasSeenFunction && (semicolon ? !this.hasError : this.endsDeclaration(1))) {
        const message = `Variable ${quote(nameOf(name.image))} must come before the functions`;
        this.state.report(syntaxError('late-variable', message, { start: keyword.startOffset, end }));
      }
    }
    if (!semicolon) this.skipRestOfDeclaration();
  });

  private readonly function = this.RULE('function', () => {
    const keyword = this.CONSUME(t.Def);
    const name = this.#declaredName(keyword);
    this.listOpener = this.LA(1);
    const open = this.#expect(t.OpenParen);
    const listStart = open ?? (this.distanceTo(t.CloseParen, BRACKETS) > 0 ? this.LA(1) : undefined);
    this.isInList = true;
    if (listStart) this.SUBRULE(this.parameters);
    this.isInList = false;
    this.#expect(t.CloseParen);
    this.listOpener = undefined;
    const headerEnd = endOf(this.LA(0));
    const braces = this.SUBRULE(this.body);
    if (this.RECORDING_PHASE) return;
    // `def x;` may be a mistyped variable, so it must not make the variables after it count as late.
    if (open) this.state.hasSeenFunction = true;
    const brackets = [listStart?.startOffset, headerEnd, braces?.start];
    if (name) this.state.table.add(name.startOffset, endOf(name), braces?.end ?? headerEnd, brackets);
  });

  private readonly parameters = this.RULE('parameters', () => {
    this.OPTION(() => this.#addParameter(this.CONSUME(t.Name)));
    do {
      this.MANY(() => {
        const comma = this.CONSUME(t.Comma);
        if (this.RECORDING_PHASE || this.#hasNameAfter(comma)) this.#addParameter(this.CONSUME2(t.Name));
      });
    } while (!this.RECORDING_PHASE && this.#skipMistakeInList());
  });

  private readonly body = this.RULE('body', (): TextRange | undefined => {
    const open = this.#expect(t.OpenBrace);
    if (this.RECORDING_PHASE || this.isAt(t.CloseBrace)) {
      const close = this.CONSUME(t.CloseBrace);
      return { start: (open ?? close).startOffset, end: endOf(close) };
    }
    if (open) return this.#skipBrokenBody(open);
    this.skipRestOfDeclaration();
    return undefined;
  });

  constructor() {
    super();
    this.performSelfAnalysis();
  }

  parseUpTo(state: ParseState, limit: number): boolean {
    this.state = state;
    this.#limit = limit;
    try {
      this.file();
      return !this.isAt(EOF);
    } finally {
      this.state = IDLE;
      this.#name = undefined;
      this.hasError = false;
    }
  }

  #addParameter(name: IToken): void {
    if (!this.RECORDING_PHASE) this.state.table.addParameter(name.startOffset, endOf(name));
  }

  #declaredName(keyword: IToken): IToken | undefined {
    if (!this.RECORDING_PHASE) this.state.table.begin(keyword.startOffset);
    if (!this.RECORDING_PHASE && !this.isAt(t.Name)) {
      this.reportExpected(`a name after '${keyword.image}'`);
      while (this.isAt(t.Stray)) this.skip(1);
    }
    return (this.#name = this.RECORDING_PHASE || this.isAt(t.Name) ? this.CONSUME(t.Name) : undefined);
  }

  /** Consumes `type`, and skips any tokens before it in this declaration. It returns undefined if `type` is missing. */
  #expect(type: TokenType): IToken | undefined {
    return this.RECORDING_PHASE || this.isAt(type) || this.#skipTo(type) ? this.CONSUME(type) : undefined;
  }

  #skipTo(type: TokenType): boolean {
    const distance = this.distanceTo(type, type === t.Semicolon ? [] : BRACKETS.slice(BRACKETS.indexOf(type) + 1));
    if (!this.hasError) this.reportExpected(this.#describe(type), distance > 0 ? '' : this.#insertionFor(type));
    this.skip(distance - 1);
    return distance > 0;
  }

  #describe(type: TokenType): string {
    const name = quote(nameOf(this.#name?.image ?? ''));
    if (type === t.Semicolon) return `';' after variable ${name}`;
    if (type === t.OpenParen) return `'(' after function ${name}`;
    if (type === t.CloseParen) return `')' after the parameters of ${name}`;
    return type === t.OpenBrace ? `'{' to open the body of ${name}` : `'}' to close the body of ${name}`;
  }

  /** The punctuation that is missing from `type` up to the next token. It is empty if inserting would not help. */
  #insertionFor(type: TokenType): string {
    const isAtEnd = this.endsDeclaration(1);
    if (type === t.Semicolon) return isAtEnd ? ';' : '';
    if (type === t.OpenParen && this.isAt(t.Name) && this.distanceTo(t.CloseParen, BRACKETS) > 0) return '(';
    const resumesAt = isAtEnd ? BRACKETS.length : Math.max(0, BRACKETS.indexOf(this.LA(1).tokenType));
    return BRACKET_SPELLINGS.slice(BRACKETS.indexOf(type), resumesAt).join('');
  }

  #hasNameAfter(comma: IToken): boolean {
    if (this.isAt(t.Name)) {
      if (this.state.table.arity === 0 && !this.hasError) this.state.report(leadingComma(rangeOf(comma)));
    } else if (this.isAt(t.CloseParen) || this.isAt(t.Comma)) {
      const range = rangeOf(comma);
      this.report(syntaxError('stray-comma', "Expected a parameter name after ','", range, removal(range)));
    } else {
      this.reportExpected("a parameter name after ','");
    }
    return this.isAt(t.Name);
  }

  /** Skips one unexpected token in a parameter list. A name is still recorded as a parameter. */
  #skipMistakeInList(): boolean {
    if (this.isAt(t.CloseParen) || this.isAt(t.OpenBrace) || this.endsDeclaration(1)) return false;
    if (this.isAt(t.Name)) {
      this.reportExpected("',' between parameters", ',');
      this.#addParameter(this.LA(1));
    } else if (this.state.table.arity === 0) {
      this.reportExpected("a parameter name or ')'");
    } else {
      this.reportExpected("',' or ')' after a parameter", '');
    }
    this.skip(1);
    return true;
  }

  /** A body with text in it ends at its matching `}`. If the next `def` comes first, the body is only the `{`. */
  #skipBrokenBody(open: IToken): TextRange {
    let distance = 1;
    for (let depth = 1; !this.isAt(t.Def, distance) && !this.isAt(EOF, distance); distance++) {
      if (this.isAt(t.OpenBrace, distance)) depth++;
      if (!this.isAt(t.CloseBrace, distance) || --depth > 0) continue;
      const range = { start: this.LA(1).startOffset, end: endOf(this.LA(distance - 1)) };
      const message = "A function's body may hold only comments";
      this.report(this.isAt(t.Stray) ? strayCharacter(this.LA(1)) : syntaxError('text-in-body', message, range));
      this.skip(distance);
      return { start: open.startOffset, end: endOf(this.LA(0)) };
    }
    if (this.isAt(EOF, distance) && this.state.tokens.unclosedComment) this.hasError = true;
    const fix = !this.hasError && this.endsDeclaration(1) ? closingOfBody(this.state.text, endOf(open)) : undefined;
    this.report(syntaxError('unclosed-body', `Expected ${this.#describe(t.CloseBrace)}`, rangeOf(open), fix));
    this.state.unclosedBodies++;
    this.skipRestOfDeclaration();
    return rangeOf(open);
  }

  /** Skips text between declarations, and reports it as one error however long it is. */
  #skipToKeyword(): boolean {
    const token = this.LA(1);
    if (!isKeywordToken(token) && token.tokenType !== EOF) {
      // Text after a broken declaration gets no error of its own, unless it starts in the first column.
      if (this.isInFirstColumn(token) && (this.isAt(t.Name) || this.isAt(t.Stray))) this.hasError = false;
      const message = `Expected 'var' or 'def', but found ${quote(token.image)}`;
      if (this.isAt(t.CloseBrace) && this.state.unclosedBodies > 0) this.state.unclosedBodies--;
      else if (this.isAt(t.Stray)) this.report(strayCharacter(token));
      else this.report(syntaxError('unexpected-text', message, rangeOf(token)));
      this.skipRestOfDeclaration();
    }
    this.hasError = false;
    return !this.isAt(EOF);
  }
}
