import { EOF, type IToken, type TokenType } from 'chevrotain';
import type { TextRange } from '../../../shared/text/range.js';
import { closingOfBody, leadingComma, mergeConflict, quote, removal, strayCharacter, syntaxError } from './messages.js';
import { nameOf } from './names.js';
import type { DeclarationProperties, FooDeclarationOutline, FooOutline, Parameter } from './outline.js';
import { isKeywordToken, RecoveringParser } from './recovering-parser.js';
import * as t from './tokens.js';
import { endOf, rangeOf } from './tokens.js';

let parser: FooParser | undefined;

/** Finds the declarations, comments and syntax problems in any text, in linear time. */
export function parse(text: string): FooOutline {
  return (parser ??= new FooParser()).parse(text);
}

const VARIABLE_PROPERTIES: DeclarationProperties = { parameters: [], parentheses: undefined, braces: undefined };

/** A function's brackets in order, and how a fix spells each. */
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
  #declarations: FooDeclarationOutline[] = [];
  #name: IToken | undefined;
  #hasSeenFunction = false;
  #unclosedBodies = 0;

  private readonly file = this.RULE('file', () => {
    // Either kind is read anywhere, since a late variable is an error but still a symbol.
    const kinds = [{ ALT: () => this.SUBRULE(this.variable) }, { ALT: () => this.SUBRULE(this.function) }];
    this.MANY({ GATE: () => this.#skipToKeyword(), DEF: () => this.OR(kinds) });
  });

  private readonly variable = this.RULE('variable', () => {
    const keyword = this.CONSUME(t.Var);
    const name = this.#declaredName(keyword);
    const semicolon = this.#expect(t.Semicolon);
    if (this.RECORDING_PHASE) return;
    if (name) {
      const fullRange = { start: keyword.startOffset, end: endOf(semicolon ?? name) };
      this.#declare('var', name, undefined, fullRange, VARIABLE_PROPERTIES);
      // Anything but a lost semicolon may be a mistyped function, which is in its place here.
      if (this.#hasSeenFunction && (semicolon ? !this.isBroken : this.endsDeclaration(1))) {
        const message = `Variable ${quote(nameOf(name.image))} must come before the functions`;
        this.problems.push(syntaxError('late-variable', message, fullRange));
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
    const parameters = listStart ? this.SUBRULE(this.parameters) : [];
    this.isInList = false;
    this.#expect(t.CloseParen);
    this.listOpener = undefined;
    const headerEnd = endOf(this.LA(0));
    const braces = this.SUBRULE(this.body);
    if (this.RECORDING_PHASE) return;
    // `def x;` may be a mistyped variable, and must not make all those after it late.
    if (open) this.#hasSeenFunction = true;
    if (!name) return;
    const fullRange = { start: keyword.startOffset, end: braces?.end ?? headerEnd };
    const parentheses = listStart && { start: listStart.startOffset, end: headerEnd };
    this.#declare('def', name, parameters.length, fullRange, { parameters, parentheses, braces });
  });

  private readonly parameters = this.RULE('parameters', (): Parameter[] => {
    const list: Parameter[] = [];
    this.OPTION(() => list.push(toParameter(this.CONSUME(t.Name))));
    do {
      this.MANY(() => {
        const comma = this.CONSUME(t.Comma);
        if (this.RECORDING_PHASE || this.#hasNameAfter(comma, list)) list.push(toParameter(this.CONSUME2(t.Name)));
      });
    } while (!this.RECORDING_PHASE && this.#skipMistakeInList(list));
    return list;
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

  parse(text: string): FooOutline {
    const { tokens, comments, conflictMarkers } = t.tokenize(text);
    const unclosed = comments.at(-1)?.tokenType === t.UnclosedComment ? comments.at(-1) : undefined;
    const { problems } = this;
    const declarations = this.#declarations;
    this.text = text;
    this.input = tokens;
    this.isCutShort = unclosed !== undefined;
    try {
      this.file();
    } finally {
      this.#forget();
    }
    if (unclosed)
      problems.push(syntaxError('unclosed-comment', "Expected '*/' to close this comment", rangeOf(unclosed)));
    if (conflictMarkers.length > 0) {
      for (const marker of conflictMarkers) problems.push(mergeConflict(marker));
      problems.sort((a, b) => a.range.start - b.range.start);
    }
    return { declarations, problems, properties: { comments: comments.map(rangeOf) } };
  }

  /** One parser serves all files, so it keeps nothing of any. */
  #forget(): void {
    this.input = [];
    this.problems = [];
    this.#declarations = [];
    this.text = '';
    this.#name = undefined;
    this.#hasSeenFunction = this.isBroken = false;
    this.#unclosedBodies = 0;
  }

  #declare(
    kind: string,
    name: IToken,
    arity: number | undefined,
    fullRange: TextRange,
    properties: DeclarationProperties,
  ): void {
    this.#declarations.push({
      kind,
      name: nameOf(name.image),
      arity,
      fullRange,
      identifyingRange: rangeOf(name),
      properties,
    });
  }

  #declaredName(keyword: IToken): IToken | undefined {
    if (!this.RECORDING_PHASE && !this.isAt(t.Name)) {
      this.reportExpected(`a name after '${keyword.image}'`);
      while (this.isAt(t.Stray)) this.skip(1);
    }
    return (this.#name = this.RECORDING_PHASE || this.isAt(t.Name) ? this.CONSUME(t.Name) : undefined);
  }

  /** Consumes `type`, skipping what lies before it in this declaration. Undefined if it is missing. */
  #expect(type: TokenType): IToken | undefined {
    return this.RECORDING_PHASE || this.isAt(type) || this.#skipTo(type) ? this.CONSUME(type) : undefined;
  }

  #skipTo(type: TokenType): boolean {
    const distance = this.distanceTo(type, type === t.Semicolon ? [] : BRACKETS.slice(BRACKETS.indexOf(type) + 1));
    if (!this.isBroken) this.reportExpected(this.#describe(type), distance > 0 ? '' : this.#insertionFor(type));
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

  /** All that is missing from `type` up to the next token, or nothing if that token does not belong there. */
  #insertionFor(type: TokenType): string {
    const isAtEnd = this.endsDeclaration(1);
    if (type === t.Semicolon) return isAtEnd ? ';' : '';
    if (type === t.OpenParen && this.isAt(t.Name) && this.distanceTo(t.CloseParen, BRACKETS) > 0) return '(';
    const resumesAt = isAtEnd ? BRACKETS.length : Math.max(0, BRACKETS.indexOf(this.LA(1).tokenType));
    return BRACKET_SPELLINGS.slice(BRACKETS.indexOf(type), resumesAt).join('');
  }

  #hasNameAfter(comma: IToken, list: readonly Parameter[]): boolean {
    if (this.isAt(t.Name)) {
      if (list.length === 0 && !this.isBroken) this.problems.push(leadingComma(comma));
      return true;
    }
    if (this.isAt(t.CloseParen) || this.isAt(t.Comma)) {
      const range = rangeOf(comma);
      this.report(syntaxError('stray-comma', "Expected a parameter name after ','", range, removal(range)));
    } else {
      this.reportExpected("a parameter name after ','");
    }
    return false;
  }

  /** Moves one token on in a parameter list that has not ended where it should, and keeps it if it is a name. */
  #skipMistakeInList(list: Parameter[]): boolean {
    if (this.isAt(t.CloseParen) || this.isAt(t.OpenBrace) || this.endsDeclaration(1)) return false;
    if (this.isAt(t.Name)) {
      this.reportExpected("',' between parameters", ',');
      list.push(toParameter(this.LA(1)));
    } else if (list.length === 0) {
      this.reportExpected("a parameter name or ')'");
    } else {
      this.reportExpected("',' or ')' after a parameter", '');
    }
    this.skip(1);
    return true;
  }

  /** A body with text in it runs through its matching `}`, if that comes before the next `def`. Else it is just `{`. */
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
    if (this.isCutShort && this.isAt(EOF, distance)) this.isBroken = true;
    const fix = !this.isBroken && this.endsDeclaration(1) ? closingOfBody(this.text, endOf(open)) : undefined;
    this.report(syntaxError('unclosed-body', `Expected ${this.#describe(t.CloseBrace)}`, rangeOf(open), fix));
    this.#unclosedBodies++;
    this.skipRestOfDeclaration();
    return rangeOf(open);
  }

  /** Gets past text between declarations, which is one mistake however long it is. */
  #skipToKeyword(): boolean {
    const token = this.LA(1);
    if (!isKeywordToken(token) && token.tokenType !== EOF) {
      // What follows a broken declaration is taken for its remains, unless it looks like a fresh start.
      if (this.isInFirstColumn(token) && (this.isAt(t.Name) || this.isAt(t.Stray))) this.isBroken = false;
      const message = `Expected 'var' or 'def', but found ${quote(token.image)}`;
      if (this.isAt(t.CloseBrace) && this.#unclosedBodies > 0) this.#unclosedBodies--;
      else
        this.report(
          this.isAt(t.Stray) ? strayCharacter(token) : syntaxError('unexpected-text', message, rangeOf(token)),
        );
      this.skipRestOfDeclaration();
    }
    this.isBroken = false;
    return !this.isAt(EOF);
  }
}

function toParameter(token: IToken): Parameter {
  return { name: nameOf(token.image), start: token.startOffset, end: endOf(token) };
}
