import type * as lsp from 'vscode-languageserver';
import { containerNameAt, labelAt, qualifiedNameAt } from '../features/labels.js';
import { SYMBOL_KINDS, type SymbolKindName } from '../workspace/disk/language.js';
import type { WorkspaceFileBody } from '../workspace/file.js';

const KIND_NUMBERS = new Map(SYMBOL_KINDS.map((name, index) => [name, (index + 1) as lsp.SymbolKind]));

/** Turns the rows of one file into the protocol's symbols. */
export class SymbolConverter {
  readonly #kinds: Readonly<Record<string, SymbolKindName>>;

  /** Most editors show no `detail`, so only with `detailInNames` can they tell overloads apart. */
  constructor(
    private readonly fileBody: WorkspaceFileBody,
    private readonly detailInNames: boolean,
  ) {
    this.#kinds = fileBody.element.model.language.kinds;
  }

  toTree(row: number): lsp.DocumentSymbol {
    const { table, snapshot } = this.fileBody;
    return {
      name: this.#nameAt(row),
      detail: this.detailInNames ? undefined : table.detailAt?.(row),
      kind: this.#kindAt(row),
      range: snapshot.positionsOf(table.rangeAt(row)),
      selectionRange: snapshot.positionsOf(table.nameRangeAt(row)),
      children:
        table.rowAfter(row) > row + 1 ? Array.from(table.childRows(row), (child) => this.toTree(child)) : undefined,
    };
  }

  toFlat(row: number, uri: string): lsp.SymbolInformation {
    const { table, snapshot } = this.fileBody;
    const location = { uri, range: snapshot.positionsOf(table.rangeAt(row)) };
    return { name: this.#nameAt(row), kind: this.#kindAt(row), location, containerName: containerNameAt(table, row) };
  }

  /** VS Code filters matches by name again, so after a qualified query the names must be qualified too. */
  toMatch(row: number, { uri, path }: { uri: string; path: string }, isQualified: boolean): lsp.SymbolInformation {
    const { table, snapshot } = this.fileBody;
    return {
      name: this.#nameAt(row, isQualified ? qualifiedNameAt(table, row) : undefined),
      kind: this.#kindAt(row),
      location: { uri, range: snapshot.positionsOf(table.nameRangeAt(row)) },
      containerName: containerNameAt(table, row) ?? path,
    };
  }

  #nameAt(row: number, name = this.fileBody.table.nameAt(row)): string {
    return this.detailInNames ? labelAt(this.fileBody.table, row, name) : name;
  }

  #kindAt(row: number): lsp.SymbolKind {
    return KIND_NUMBERS.get(this.#kinds[this.fileBody.table.kindAt(row)] as SymbolKindName) as lsp.SymbolKind;
  }
}
