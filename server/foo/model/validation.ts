import type { Problem } from '../../../shared/outline/outline.js';
import type { TextRange } from '../../../shared/text/range.js';
import { quote } from '../syntax/messages.js';
import type { Parameter } from '../syntax/outline.js';
import { describeDeclaration, type FooDeclarationBody, overloadKey } from './declarations.js';

/** Warnings about names that are declared twice. */
export function findDuplicates(declarations: readonly FooDeclarationBody[]): Problem[] {
  const problems = findDuplicateDeclarations(declarations);
  for (const { properties } of declarations) {
    if (mayRepeat(properties.parameters)) findDuplicateParameters(properties.parameters, problems);
  }
  return problems;
}

export function isDuplicateWarning({ code }: Problem): boolean {
  return code === 'duplicate-declaration' || code === 'duplicate-parameter';
}

function findDuplicateDeclarations(declarations: readonly FooDeclarationBody[]): Problem[] {
  const repeats = declarations.filter(({ element }) => element.occurrence > 1);
  if (repeats.length === 0) return [];
  const names = new Set(repeats.map(({ element }) => element.name));
  const firsts = declarations.filter(({ element }) => element.occurrence === 1 && names.has(element.name));
  const warnings = new Map(
    firsts.map((body) => [
      overloadKey(body.element),
      warningAbout('duplicate-declaration', describeDeclaration(body.element), body.identifyingRange),
    ]),
  );
  return repeats.flatMap((body) => warnings.get(overloadKey(body.element))?.(body.identifyingRange) ?? []);
}

/** Lists are short as a rule, and comparing a few names costs less than a map for each function. */
function mayRepeat(parameters: readonly Parameter[]): boolean {
  const [first, second, third] = [parameters[0]?.name, parameters[1]?.name, parameters[2]?.name];
  return parameters.length > 3 || (second !== undefined && (first === second || first === third || second === third));
}

function findDuplicateParameters(parameters: readonly Parameter[], problems: Problem[]): void {
  const warnings = new Map<string, Warning>();
  for (const { name, start, end } of parameters) {
    const warning = warnings.get(name);
    if (warning) problems.push(warning({ start, end }));
    else warnings.set(name, warningAbout('duplicate-parameter', `parameter ${quote(name)}`, { start, end }));
  }
}

/** Makes the warning for one repetition of a name. All repetitions share their message. */
type Warning = (range: TextRange) => Problem;

function warningAbout(code: string, what: string, first: TextRange): Warning {
  const message = `Duplicate ${what}`;
  const related = { message: 'First declared', range: first };
  return (range) => ({ code, severity: 'warning', message, range, related });
}
