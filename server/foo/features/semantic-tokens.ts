import type { Position, TextRange } from '../../../shared/text/range.js';
import type { FooFileBody } from '../../workspace/file.js';

export const TOKEN_TYPES = ['keyword', 'variable', 'function', 'parameter', 'comment'] as const;

export type TokenType = (typeof TOKEN_TYPES)[number];

export interface SemanticToken extends Position {
  readonly length: number;
  readonly type: TokenType;
  readonly isDeclaration: boolean;
}

/** The tokens that overlap `range`, in order. None spans lines, since few editors allow that. */
export function semanticTokens(fileBody: FooFileBody, range: TextRange = fileBody.fullRange): SemanticToken[] {
  const overlaps = ({ start, end }: TextRange): boolean => start < range.end && range.start < end;
  const spans: [TextRange, TokenType][] = fileBody.properties.comments
    .filter(overlaps)
    .map((each) => [each, 'comment']);
  for (const { element, fullRange, identifyingRange, properties } of fileBody.childBodies) {
    if (!overlaps(fullRange)) continue;
    spans.push([{ start: fullRange.start, end: fullRange.start + element.kind.length }, 'keyword']);
    spans.push([identifyingRange, element.kind === 'var' ? 'variable' : 'function']);
    for (const parameter of properties.parameters) spans.push([parameter, 'parameter']);
  }

  const { snapshot } = fileBody;
  const tokens: SemanticToken[] = [];
  for (const [span, type] of spans.sort(([a], [b]) => a.start - b.start)) {
    const lines = snapshot.positionsOf(span);
    for (let { line } = lines.start; line <= lines.end.line; line++) {
      const whole = snapshot.lineRange(line);
      const piece = { start: Math.max(span.start, whole.start), end: Math.min(span.end, whole.end) };
      if (piece.end <= piece.start || !overlaps(piece)) continue;
      const isDeclaration = type !== 'keyword' && type !== 'comment';
      tokens.push({ line, character: piece.start - whole.start, length: piece.end - piece.start, type, isDeclaration });
    }
  }
  return tokens;
}
