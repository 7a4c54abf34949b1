import type { Problem, Structure } from '../../shared/outline/outline.js';
import type { ReferenceInfo } from '../../shared/references/reference-info.js';
import type { TextRange } from '../../shared/text/range.js';
import { RangeList } from '../../shared/text/range-list.js';
import { type FileProperties, propertiesWith, withLostOutline } from '../workspace/file.js';
import type { CheckedOutline } from './check-outline.js';
import type { AnyDefinition } from './definition.js';
import type { ParsedDeclaration } from './parse-result.js';
import { PackedTable, ParsedTable } from './tables.js';

/** Converts a checked outline to the form that the model stores. */
export function structureOf(
  outline: CheckedOutline,
  { kinds, exactKinds, transparent }: AnyDefinition,
  { path }: { path: string },
): Structure<FileProperties> {
  const { comments, references, entries, namespace, imports, isBroken, hasLocals, hasMembersOf } = outline;
  const problems = outline.problems as readonly Problem[];
  const locals: ParsedDeclaration[] = [];
  const table = new ParsedTable(hasLocals ? withoutLocals(outline.declarations, locals) : outline.declarations, path);
  table.$namespace = namespace;
  const hasReferenceInfo =
    (exactKinds ?? references ?? namespace ?? imports) !== undefined || hasLocals || hasMembersOf;
  const readReferenceInfo = (): ReferenceInfo => {
    const localTable = hasLocals ? new ParsedTable(locals, path) : undefined;
    return {
      references: references ?? [],
      entries,
      membersOf: hasMembersOf ? entriesByRow(table, localTable) : undefined,
      namespace: namespace ?? [],
      imports,
      locals: localTable && { table: localTable, visibleIn: locals.map((local) => local.visibleIn as TextRange) },
      transparent: transparent ?? [],
      areHints: !exactKinds,
      isBroken,
      isIncomplete: outline.incomplete,
    };
  };
  const withoutText = (): Structure<FileProperties> => ({
    table: new PackedTable(table, Object.keys(kinds)),
    properties: propertiesWith(RangeList.of(comments)),
    problems: problems.map((problem) => structuredClone(problem)),
  });
  const hasLostOutline = table.length === 0 && outline.hasLosses;
  return {
    table,
    properties: hasLostOutline ? withLostOutline(comments) : { comments },
    problems,
    readReferenceInfo: hasReferenceInfo ? readReferenceInfo : undefined,
    withoutText: hasLostOutline ? undefined : withoutText,
  };
}

function entriesByRow(table: ParsedTable, localTable: ParsedTable | undefined): ReferenceInfo['membersOf'] {
  return (row, isLocal) => (isLocal ? localTable : table)?.parsedAt(row).membersOf;
}

/** Moves the locals, at any depth, from a tree into a list. */
function withoutLocals(list: readonly ParsedDeclaration[], locals: ParsedDeclaration[]): ParsedDeclaration[] {
  return list.flatMap((item) => {
    const copy = { ...item, children: item.children && withoutLocals(item.children, locals) };
    if (item.visibleIn) locals.push(copy);
    return item.visibleIn ? [] : copy;
  });
}
