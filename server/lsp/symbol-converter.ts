import type * as lsp from 'vscode-languageserver';
import { containerNameOf, labelOf, qualifiedNameOf } from '../features/labels.js';
import type { ByteList } from '../io/byte-list.js';
import { languageOf } from '../language/definition.js';
import type { SymbolKindName } from '../language/symbol-kinds.js';
import type { DeclarationView } from '../workspace/declaration.js';
import type { WorkspaceFileBody } from '../workspace/file.js';
import type { KindNumbers } from './symbol-kinds.js';
import { JsonText } from './wire/json-text.js';

/** Each of these JSON fragments is written before the `DocumentSymbol` value that its key names. */
const JSON_BEFORE = {
  firstName: Buffer.from('{"name":'),
  name: Buffer.from(',{"name":'),
  detail: Buffer.from(',"detail":'),
  kind: Buffer.from(',"kind":'),
  start: Buffer.from(',"range":{"start":{"line":'),
  nameStart: Buffer.from('}},"selectionRange":{"start":{"line":'),
  end: Buffer.from('},"end":{"line":'),
  character: Buffer.from(',"character":'),
};

/** Turns the bodies of one file's declarations into the protocol's symbols. */
export class SymbolConverter {
  readonly #kinds: Readonly<Record<string, SymbolKindName>>;

  /** `detailInNames` appends the detail to each name. Most editors hide `detail`, so overloads would look alike. */
  constructor(
    private readonly fileBody: WorkspaceFileBody,
    private readonly detailInNames: boolean,
    private readonly kindNumbers: KindNumbers,
  ) {
    this.#kinds = languageOf(fileBody.element).kinds;
  }

  /** Editors ask for the outline at every keystroke, so its JSON is written as bytes, without objects in between. */
  toTree(): JsonText<lsp.DocumentSymbol[]> {
    const { $declarations } = this.fileBody;
    return JsonText.fromBytes($declarations.length, (json, index) =>
      this.#writeSymbol(json, $declarations.at(index) as DeclarationView),
    );
  }

  toFlat(body: DeclarationView, uri: string): lsp.SymbolInformation {
    const location = { uri, range: body.snapshot.positionsOf(body.fullRange) };
    return { name: this.#nameOf(body), kind: this.#kindOf(body), location, containerName: containerNameOf(body) };
  }

  /** VS Code filters the matches by name again, so after a qualified query the names must be qualified too. */
  toMatch(body: DeclarationView, { uri, path }: { uri: string; path: string }, query: string): lsp.SymbolInformation {
    const qualified = query.includes('.') ? qualifiedNameOf(body) : undefined;
    const needsNamespace = qualified !== undefined && qualified.split('.').length < query.split('.').length;
    return {
      name: this.#nameOf(body, needsNamespace ? qualifiedNameOf(body, true) : qualified),
      kind: this.#kindOf(body),
      location: { uri, range: body.snapshot.positionsOf(body.identifyingRange) },
      containerName: containerNameOf(body) ?? path,
    };
  }

  /** The JSON of a symbol with members stays unfinished until its last descendant is written. */
  #writeSymbol(json: ByteList, body: DeclarationView): void {
    const { parent, fullRange, identifyingRange } = body;
    const detail = this.detailInNames ? undefined : body.detail;
    json.addBytes(parent === body.previous ? JSON_BEFORE.firstName : JSON_BEFORE.name);
    json.addJsonString(this.#nameOf(body));
    if (detail !== undefined) {
      json.addBytes(JSON_BEFORE.detail);
      json.addJsonString(detail);
    }
    json.addBytes(JSON_BEFORE.kind);
    json.addNumber(this.#kindOf(body));
    this.#writePosition(json, JSON_BEFORE.start, fullRange.start);
    this.#writePosition(json, JSON_BEFORE.end, fullRange.end);
    this.#writePosition(json, JSON_BEFORE.nameStart, identifyingRange.start);
    this.#writePosition(json, JSON_BEFORE.end, identifyingRange.end);
    if (body.hasMembers) return json.addText('}},"children":[');
    json.addText('}}}');
    for (let open = parent; open && open !== body.next?.parent; open = open.parent) json.addText(']}');
  }

  #writePosition(json: ByteList, before: Buffer, offset: number): void {
    const { line, character } = this.fileBody.snapshot.positionAt(offset);
    json.addBytes(before);
    json.addNumber(line);
    json.addBytes(JSON_BEFORE.character);
    json.addNumber(character);
  }

  #nameOf(body: DeclarationView, name = body.name): string {
    return this.detailInNames ? labelOf(body, name) : name;
  }

  #kindOf({ kind }: DeclarationView): lsp.SymbolKind {
    return this.kindNumbers.get(this.#kinds[kind] as SymbolKindName) as lsp.SymbolKind;
  }
}
