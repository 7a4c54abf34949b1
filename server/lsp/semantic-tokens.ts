import type * as lsp from 'vscode-languageserver';
import { IntList } from '../../shared/int-list.js';
import { JsonText } from './wire/json-text.js';

/** The legend holds only the types and modifiers that the client knows, if the client lists them. */
export function legendOf(types: readonly string[], client: lsp.ClientCapabilities): lsp.SemanticTokensLegend {
  const known: Partial<lsp.SemanticTokensLegend> = client.textDocument?.semanticTokens ?? {};
  return {
    tokenTypes: types.filter((type) => known.tokenTypes?.includes(type) ?? true),
    tokenModifiers: ['declaration'].filter((modifier) => known.tokenModifiers?.includes(modifier) ?? true),
  };
}

/** Each token takes five numbers. Its line and column are relative to the previous token. */
export class TokenEncoder {
  readonly #data: IntList;
  #line = 0;
  #character = 0;

  constructor(
    private readonly legend: lsp.SemanticTokensLegend,
    expectedTokens: number,
  ) {
    this.#data = new IntList(5 * expectedTokens);
  }

  add(line: number, character: number, length: number, type: string, isDeclaration: boolean): void {
    const typeIndex = this.legend.tokenTypes.indexOf(type);
    if (typeIndex < 0) return;
    const data = this.#data;
    data.push(line - this.#line);
    data.push(line === this.#line ? character - this.#character : character);
    data.push(length);
    data.push(typeIndex);
    data.push(isDeclaration ? this.legend.tokenModifiers.length : 0);
    this.#line = line;
    this.#character = character;
  }

  get reply(): JsonText<lsp.SemanticTokens> {
    return JsonText.numbers(this.#data.items).asField('data');
  }
}
