import type { TextRange } from '../../shared/text/range.js';
import { leadingComments } from './comments.js';
import { type FooDeclarationBody, parameterNamesOf } from '../foo/model/declarations.js';
import type { FooFileBody } from '../workspace/file.js';
import { spellingOf } from '../foo/syntax/names.js';
import { LINE_ENDS } from '../../shared/text/spacing.js';
import { nameAt } from './cursor.js';

export interface HoverInfo {
  readonly range: TextRange;
  /** As Foo source. */
  readonly signature: string;
  /** Plain text, perhaps empty. */
  readonly documentation: string;
}

/** What there is to say about the name at `offset`. */
export function hover(fileBody: FooFileBody, offset: number): HoverInfo | undefined {
  const found = nameAt(fileBody, offset);
  if (!found) return undefined;
  const { declaration, parameter, range } = found;
  const comments = leadingComments(fileBody, declaration.fullRange).map((comment) =>
    proseOf(fileBody.snapshot.slice(comment)),
  );
  const documentation = parameter
    ? `Parameter ${parameter.name} of ${declaration.element.name}`
    : comments.join('\n').trim();
  return { range, signature: signatureOf(declaration), documentation };
}

function signatureOf(body: FooDeclarationBody): string {
  const { kind, name } = body.element;
  const parameters = kind === 'def' ? `(${parameterNamesOf(body).map(spellingOf).join(', ')})` : '';
  return `${kind} ${spellingOf(name)}${parameters}`;
}

/** A comment without its markers, and without the stars that often line a block comment. */
function proseOf(comment: string): string {
  if (comment.startsWith('//')) return comment.replace(/^\/+ ?/, '').trimEnd();
  const [first = '', ...rest] = comment.slice(2, -2).replace(/^\*+/, '').split(LINE_ENDS);
  return [first, ...rest.map((line) => line.replace(/^\s*\*(?=\s|$)/, ''))]
    .map((line) => line.trim())
    .join('\n')
    .trim();
}
