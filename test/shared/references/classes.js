// The classes and interfaces of TypeScript's scripts, as a language for tests. It uses only the syntax tree, so the
// compiler's checker is an independent judge. As a program, this file serves that language.
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

export const PROGRAM = fileURLToPath(import.meta.url);

const { SyntaxKind } = ts;
const KINDS = {
  [SyntaxKind.ClassDeclaration]: 'class',
  [SyntaxKind.InterfaceDeclaration]: 'class',
  [SyntaxKind.TypeAliasDeclaration]: 'class',
  [SyntaxKind.PropertyDeclaration]: 'member',
  [SyntaxKind.PropertySignature]: 'member',
  [SyntaxKind.MethodDeclaration]: 'member',
  [SyntaxKind.MethodSignature]: 'member',
  [SyntaxKind.Parameter]: 'variable',
  [SyntaxKind.VariableDeclaration]: 'variable',
};

function parse(text) {
  const source = ts.createSourceFile('a.ts', text, ts.ScriptTarget.Latest, true);
  const rangeOf = (node) => ({ start: node.getStart(), end: node.end });
  const named = (node, kind, more) => ({ name: node.text, range: rangeOf(node), kinds: [kind], ...more });
  const basesOf = (node) =>
    node.heritageClauses?.flatMap(({ types }) => types.map(({ expression }) => named(expression, 'class')));
  const references = [];

  /** Returns the entries that say what type a node has. */
  function use(node) {
    const owner = ts.findAncestor(node, ts.isClassDeclaration);
    if (node.kind === SyntaxKind.ThisKeyword) return [{ ...named(owner.name, 'class'), range: rangeOf(node) }];
    if (node.kind === SyntaxKind.SuperKeyword) return basesOf(owner).slice(0, 1);
    if (ts.isCallExpression(node)) return (node.arguments.forEach(use), use(node.expression));
    if (ts.isPropertyAccessExpression(node))
      references.push(named(node.name, 'member', { within: use(node.expression) }));
    else if (ts.isTypeReferenceNode(node)) references.push(named(node.typeName, 'class'));
    else if (ts.isIdentifier(node)) references.push(named(node, 'variable'));
    else return [];
    return references.slice(-1);
  }

  function declare(node) {
    const kind = KINDS[node.kind];
    if (ts.isExpressionStatement(node)) return (use(node.expression), []);
    const inner = [];
    ts.forEachChild(node, (child) => void inner.push(...declare(child)));
    if (!kind) return inner;
    references.push(...(basesOf(node) ?? []).map((base) => ({ ...base, isSupertype: true })));
    return [
      {
        ...{ kind, name: node.name.text, fullRange: rangeOf(node), identifyingRange: rangeOf(node.name) },
        visibleIn: kind === 'variable' ? rangeOf(ts.findAncestor(node, ts.isFunctionLike)) : undefined,
        membersOf: basesOf(node) ?? ((node.type ?? node.initializer) && use(node.type ?? node.initializer)),
        children: node.members ? inner : undefined,
      },
      ...(node.members ? [] : inner),
    ];
  }
  return { declarations: declare(source), references };
}

if (process.argv[1] === PROGRAM) {
  const { run } = await import('foo-language-server/language');
  const kinds = { class: 'Class', member: 'Method', variable: 'Variable' };
  await run({ id: 'classes', version: '1.0.0', extensions: ['.ts'], kinds, exactKinds: Object.keys(kinds), parse });
}
