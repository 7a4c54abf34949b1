import type { SearchOptions } from '../../../shared/model/model.js';
import type { WorkingCopyOwner } from '../../../shared/model/owner.js';
import { createMatcher, Rank } from '../../../shared/search/matchers.js';
import { MAX_QUERY_LENGTH } from '../../../shared/search/query.js';
import { WorkspaceModel, type WorkspaceOptions } from '../../workspace/model.js';
import { FOO_SYNTAX } from '../language.js';
import { isKeyword, nameOf } from '../syntax/identifiers.js';
import { type FooContainer, FooFolder, FooProject } from './containers.js';
import { type FooDeclaration, type FooView, parameterNamesOf } from './declarations.js';
import { FooFile } from './foo-file.js';

export interface FooHandles {
  model: FooModel;
  container: FooContainer;
  project: FooProject;
  folder: FooFolder;
  file: FooFile;
  declaration: FooDeclaration;
}

/** The Foo projects in some folders: FooModel > FooProject > FooFolder* > FooFile > FooVar | FooDef. */
export class FooModel extends WorkspaceModel<FooHandles> {
  /** Reads only the `foo.json` of each folder. Their contents are listed and watched at the first lookup or search. */
  constructor(folders: readonly string[], options: WorkspaceOptions = {}) {
    super(FOO_SYNTAX, folders, options);
  }

  /** Opens a model and indexes all its files, so that it reports changes to any of them. */
  static async open(folders: readonly string[], options?: WorkspaceOptions): Promise<FooModel> {
    const model = new FooModel(folders, options);
    await model.updateIndex();
    return model;
  }

  /** @internal */
  override async $search<Result>(
    query: string,
    options: SearchOptions<FooDeclaration['kind']>,
    convert: (body: FooView) => Result,
  ): Promise<Result[]> {
    const { name, narrowed, accepts } = parseQuery(query, options);
    if (!accepts) return super.$search(name, narrowed, convert);
    // The index holds no parameters, so the limit can apply only after the files have been read.
    const found = await super.$search(name, { ...narrowed, limit: 0 }, (body) =>
      accepts(parameterNamesOf(body)) ? [convert(body)] : [],
    );
    const { limit = 0 } = options;
    return found.flat().slice(0, limit >= 1 ? limit : undefined);
  }

  /** @internal */
  $createFolder(parent: FooContainer, name: string): FooFolder {
    return new FooFolder(parent, name);
  }

  /** @internal */
  $createFile(parent: FooContainer, name: string, owner?: WorkingCopyOwner): FooFile {
    return new FooFile(parent, name, owner);
  }

  /** @internal */
  protected $createProject(name: string, externalLocation?: string): FooProject {
    return new FooProject(this, name, externalLocation);
  }
}

interface FooQuery {
  readonly name: string;
  /** The caller's options, with the kind and arity that the query asks for. */
  readonly narrowed: SearchOptions<FooDeclaration['kind']>;
  /** Tests a function's parameter names. It is absent if the query names none. */
  readonly accepts?: (parameters: readonly string[]) => boolean;
}

/** Splits a query into name and filters: `f/2` asks for an arity, and `f(a, b` for parameters. `^var` means `var`. */
function parseQuery(query: string, options: FooQuery['narrowed']): FooQuery {
  const { match, caseSensitive = false, kinds = ['def'] } = options;
  const unescaped = (word: string): string => (match !== 'regexp' && isKeyword(nameOf(word)) ? nameOf(word) : word);
  const mayBeLabel = match !== 'regexp' && query.length <= MAX_QUERY_LENGTH;
  const [, head, list, close] = (mayBeLabel && /^([^(]*)\(([^()]*)(\)\s*)?$/.exec(query)) || [];
  if (head === undefined || list === undefined) {
    const [, stem, digits] = (options.arity === undefined && /^(.*)\/(\d+)$/s.exec(query)) || [];
    return { name: unescaped(stem ?? query), narrowed: digits ? { ...options, arity: Number(digits) } : options };
  }
  const typed = list.trim() === '' ? [] : list.split(',').map((each) => nameOf(each.trim()));
  const arity = options.arity ?? (close ? typed.length : undefined);
  const isPossible = !close || arity === typed.length;
  const narrowed = { ...options, arity, kinds: kinds.filter((kind) => kind === 'def' && isPossible) };
  const name = unescaped(head.trim());
  if (typed.length === 0) return { name, narrowed };
  const rule = match === 'exact' || match === 'wildcard' ? match : 'prefix';
  const matchers = typed.map((each) => createMatcher(each, each === '' ? 'prefix' : rule, caseSensitive));
  const accepts = (parameters: readonly string[]): boolean =>
    matchers.every((matcher, index) => {
      const parameter = parameters[index];
      return parameter !== undefined && matcher.rank(parameter, 0, parameter.length, Rank.SUBSEQUENCE) !== Rank.NONE;
    });
  return { name, narrowed, accepts };
}
