import type { Problem } from '../../shared/model/outline.js';
import type { TextRange } from '../../shared/text/range.js';
import { quote } from '../syntax/messages.js';
import type { Parameter } from '../syntax/outline.js';
import { describeDeclaration, type FooDeclarationBody } from './declarations.js';

/** Warnings about names that are declared twice. */
export function findDuplicates(declarations: readonly FooDeclarationBody[]): Problem[] {
  const problems = findDuplicateDeclarations(declarations);
  for (const { properties } of declarations) {
    if (mayRepeat(properties.parameters)) findDuplicateParameters(properties.parameters, problems);
  }
  return problems;
}

function findDuplicateDeclarations(declarations: readonly FooDeclarationBody[]): Problem[] {
  const repeats = declarations.filter(({ element }) => element.occurrence > 1);
  if (repeats.length === 0) return [];
  const names = new Set(repeats.map(({ element }) => element.name));
  const identity = ({ element }: FooDeclarationBody): string => `${element.name}/${element.arity ?? ''}`;
  const firsts = declarations.filter(({ element }) => element.occurrence === 1 && names.has(element.name));
  const firstRanges = new Map(firsts.map((body) => [identity(body), body.identifyingRange]));
  return repeats.map((body) => {
    const first = firstRanges.get(identity(body)) as TextRange;
    return duplicate('duplicate-declaration', describeDeclaration(body.element), body.identifyingRange, first);
  });
}

/** Lists are short as a rule, and comparing a few names costs less than a map for each function. */
function mayRepeat(parameters: readonly Parameter[]): boolean {
  const [first, second, third] = [parameters[0]?.name, parameters[1]?.name, parameters[2]?.name];
  return parameters.length > 3 || (second !== undefined && (first === second || first === third || second === third));
}

function findDuplicateParameters(parameters: readonly Parameter[], problems: Problem[]): void {
  const firsts = new Map<string, Parameter>();
  for (const parameter of parameters) {
    const first = firsts.get(parameter.name);
    if (first) problems.push(duplicate('duplicate-parameter', `parameter ${quote(parameter.name)}`, parameter, first));
    else firsts.set(parameter.name, parameter);
  }
}

function duplicate(code: string, what: string, { start, end }: TextRange, first: TextRange): Problem {
  const related = { message: 'First declared', range: { start: first.start, end: first.end } };
  return { code, severity: 'warning', message: `Duplicate ${what}`, range: { start, end }, related };
}
