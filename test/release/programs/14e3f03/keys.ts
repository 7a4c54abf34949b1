import type {
  GivenDefinition,
  Import,
  IncompleteResult,
  ParseResult,
  ProblemSeverity,
} from 'foo-language-server/language';
import { EXACT, type Kind, parse } from './support.js';

export function externalIsABoolean() {
  const isExternal = ({ external = false }: Import): boolean => external;
  return parse('use _a.cls\nuse b.cls').imports?.map(isExternal);
}

export function givenDefinitionCanBeWrapped() {
  const given: GivenDefinition<Kind> = EXACT;
  const result = given.parse('use _a.cls\nclass A');
  const whole: ParseResult<Kind, ProblemSeverity> = { ...result, declarations: result.declarations ?? [] };
  const stopped: IncompleteResult<Kind> = { imports: whole.imports, incomplete: true };
  const flags: (boolean | undefined)[] | undefined = stopped.imports?.map(({ external }) => external);
  return flags;
}
