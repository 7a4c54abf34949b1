import { getNodeValue, type JSONPath, type Node, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import * as v from 'valibot';
import { ModelError, type ModelErrorCode } from '../../../shared/errors.js';
import type { Problem } from '../../../shared/outline/outline.js';
import type { PositionRange } from '../../../shared/text/range.js';
import { Snapshot } from '../../../shared/text/snapshot.js';
import { exceededJsonLimit } from '../../io/json-limits.js';
import { JSON_OBJECT } from '../../io/schema.js';

const SYNTAX = { allowTrailingComma: true };
const FILE_START: PositionRange = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

/** A mistake in a configuration file. Its message is the file's path and then the `reason`. */
class ConfigMistake extends ModelError {
  constructor(
    code: ModelErrorCode,
    readonly path: string,
    readonly reason: string,
    readonly range = FILE_START,
  ) {
    super(code, `${path}: ${reason}`);
  }
}

/** A missing path or a cycle is only a warning, since the configuration still applies. */
export function toConfigProblem(error: ModelError): Omit<Problem, 'range' | 'related'> & { range: PositionRange } {
  const isWarning = error.code === 'ELEMENT_DOES_NOT_EXIST' || error.code === 'REQUIREMENT_CYCLE';
  const { reason, range } = error instanceof ConfigMistake ? error : { reason: error.message, range: FILE_START };
  return { code: 'invalid-configuration', severity: isWarning ? 'warning' : 'error', message: reason, range };
}

/** A configuration file's JSON, which may have comments and trailing commas, with the position of each value. */
export class ConfigFile {
  readonly json: Record<string, unknown>;
  readonly #snapshot: Snapshot;
  readonly #tree: Node | undefined;

  /** Throws a `ConfigMistake` unless the text is a JSON object. */
  constructor(
    readonly path: string,
    text: string,
  ) {
    this.#snapshot = new Snapshot(text);
    this.#checkSyntax(text);
    this.#tree = parseTree(text, [], SYNTAX);
    const json: unknown = this.#tree && getNodeValue(this.#tree);
    if (!v.is(JSON_OBJECT, json)) throw this.mistakeInValue([], 'the top level must be an object');
    this.json = json;
  }

  mistakeInValue(at: JSONPath, reason: string, code?: ModelErrorCode): ModelError {
    return this.#mistake(reason, this.#nodeAt(at), code);
  }

  mistakeInKey(at: JSONPath, reason: string): ModelError {
    return this.#mistake(reason, this.#nodeAt(at)?.parent?.children?.[0]);
  }

  #mistake(
    reason: string,
    part?: Pick<Node, 'offset' | 'length'>,
    code: ModelErrorCode = 'INVALID_CONFIGURATION',
  ): ModelError {
    const range = part && this.#snapshot.positionsOf({ start: part.offset, end: part.offset + part.length });
    return new ConfigMistake(code, this.path, reason, range);
  }

  /** Throws at the first mistake or limit, before building a tree that could exhaust the stack or the heap. */
  #checkSyntax(text: string): void {
    let [depth, values] = [0, 0];
    const count = (levels: number, offset: number, length: number): void => {
      const limit = exceededJsonLimit((depth += levels), ++values);
      if (limit !== undefined) throw this.#mistake(`the JSON ${limit}`, { offset, length });
    };
    const enter = (offset: number, length: number): void => count(1, offset, length);
    const leave = (): void => {
      depth--;
    };
    visit(
      text,
      {
        onObjectBegin: enter,
        onArrayBegin: enter,
        onObjectEnd: leave,
        onArrayEnd: leave,
        onLiteralValue: (_value, offset, length) => count(0, offset, length),
        onError: (error, offset, length) => {
          const { line, character } = this.#snapshot.positionAt(offset);
          const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, ' $&');
          const reason = `invalid JSON at line ${line + 1}, column ${character + 1}: ${cause.toLowerCase()}`;
          throw this.#mistake(reason, { offset, length });
        },
      },
      SYNTAX,
    );
  }

  /** If a key is repeated, the last one counts. The library's `findNodeAtLocation` would find the first. */
  #nodeAt(at: JSONPath): Node | undefined {
    return at.reduce(
      (node, step) =>
        typeof step === 'number'
          ? node?.children?.[step]
          : node?.children?.findLast(({ children }) => children?.[0]?.value === step)?.children?.[1],
      this.#tree,
    );
  }
}
