import type { BodyView } from '../../shared/model/body-view.js';
import type { Analysis } from '../../shared/references/analysis.js';
import { FileScopes } from '../../shared/references/file-scopes.js';
import { type TextRange, touches } from '../../shared/text/range.js';
import { languageOf } from '../language/definition.js';
import type { SymbolKindName } from '../language/symbol-kinds.js';
import type { WorkspaceFileBody } from '../workspace/file.js';

/** The protocol's standard types of token. Each other `SymbolKind` is a `variable`. */
const KINDS_BY_TYPE: Readonly<Record<string, readonly SymbolKindName[]>> = {
  namespace: ['File', 'Module', 'Namespace', 'Package'],
  class: ['Class'],
  enum: ['Enum'],
  interface: ['Interface'],
  struct: ['Struct'],
  typeParameter: ['TypeParameter'],
  variable: [],
  property: ['Property', 'Field', 'Key'],
  enumMember: ['EnumMember'],
  event: ['Event'],
  function: ['Function'],
  method: ['Method', 'Constructor'],
  operator: ['Operator'],
};

export const NAME_TOKEN_TYPES = Object.keys(KINDS_BY_TYPE);

interface NameToken extends TextRange {
  readonly type: string;
  readonly isDeclaration: boolean;
}

/** The names of the declarations and resolved references that touch a range, in order. None overlap or span lines. */
export async function nameTokens(analysis: Analysis, body: WorkspaceFileBody, range: TextRange): Promise<NameToken[]> {
  const types = new Map(
    Object.entries(languageOf(body.element).kinds).map(([kind, symbol]) => [
      kind,
      NAME_TOKEN_TYPES.find((type) => KINDS_BY_TYPE[type]?.includes(symbol)) ?? 'variable',
    ]),
  );
  const typeOf = (meaning: BodyView | undefined): string => types.get(meaning?.kind ?? '') ?? 'namespace';
  const tokens = await analysis.resolveAllIn(body, range, ({ start, end }, meaning): NameToken => {
    return { start, end, type: typeOf(meaning), isDeclaration: false };
  });
  for (const declaration of [...body.$declarations.all(), ...FileScopes.of(body).locals.keys()]) {
    const name = declaration.identifyingRange;
    if (touches(name, range)) tokens.push({ ...name, type: typeOf(declaration), isDeclaration: true });
  }
  // The sort is stable, so a name that is both, as in `extend type Book`, gets the token of the reference.
  let end = 0;
  return tokens
    .sort((a, b) => a.start - b.start)
    .filter((token) => {
      if (token.start < end || !/^[^\r\n]+$/.test(body.snapshot.slice(token))) return false;
      ({ end } = token);
      return true;
    });
}
