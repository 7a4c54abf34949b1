/** Deep JSON overflows the stack of recursive code. Each value takes tens of bytes, however short its text is. */
const MAX_JSON_DEPTH = 500;
const MAX_JSON_VALUES = 2_000_000;

/** If a limit is exceeded, this returns the end of a sentence that says so, such as "is nested deeper than…". */
export function exceededJsonLimit(depth: number, values: number): string | undefined {
  if (depth > MAX_JSON_DEPTH) return `is nested deeper than the limit of ${MAX_JSON_DEPTH} levels`;
  return values > MAX_JSON_VALUES ? `has more than the limit of ${MAX_JSON_VALUES} values` : undefined;
}
