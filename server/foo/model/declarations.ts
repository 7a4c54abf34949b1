import { attempt } from '../../../shared/errors.js';
import { Declaration } from '../../../shared/model/declaration.js';
import type { Delimiter } from '../../../shared/model/memento.js';
import { counted, quote } from '../../wording.js';
import type { DeclarationProperties } from '../syntax/outline.js';
import type { FooFile } from './foo-file.js';
import type { FooModel } from './foo-model.js';

/** A variable or a function. */
export abstract class FooDeclaration extends Declaration<DeclarationProperties> {
  declare readonly parent: FooFile;
  abstract override readonly kind: 'var' | 'def';

  override get model(): FooModel {
    return this.parent.model;
  }

  /** Empty for a variable. */
  get parameterNames(): string[] {
    return parameterNamesOf(this.body);
  }

  override get file(): FooFile {
    return this.parent;
  }

  override hasSameContent(
    { parameters: before }: DeclarationProperties,
    { parameters: after }: DeclarationProperties,
  ): boolean {
    return before.every(({ name }, index) => name === after[index]?.name);
  }
}

/** The ranges and parameters of a variable or a function. */
export type FooDeclarationBody = FooDeclaration['body'];

/** `var name;` */
export class FooVar extends FooDeclaration {
  readonly kind = 'var';
  protected readonly delimiter: Delimiter = '^';
}

/** `def name(parameters) {}`. Name and arity identify it; the parameters' names are only a property. */
export class FooDef extends FooDeclaration {
  readonly kind = 'def';
  protected readonly delimiter: Delimiter = '~';

  constructor(
    parent: FooFile,
    name: string,
    occurrence: number,
    override readonly arity: number,
  ) {
    super(parent, name, occurrence, arity);
  }

  /** `f(x, y)`, or just `f` if the function cannot be read. */
  override get label(): string {
    return attempt(() => `${this.name}(${this.parameterNames.join(', ')})`) ?? this.name;
  }
}

export function parameterNamesOf(body: FooDeclarationBody): string[] {
  return body.properties.parameters.map(({ name }) => name);
}

/** The order that the grammar demands: variables before functions. */
export function compareKinds(a: Pick<FooDeclaration, 'kind'>, b: Pick<FooDeclaration, 'kind'>): number {
  return Number(a.kind === 'def') - Number(b.kind === 'def');
}

/** The same for a declaration and its duplicates, and for nothing else in a file. */
export function overloadKey({ name, arity }: Pick<FooDeclaration, 'name' | 'arity'>): string {
  return `${name}/${arity ?? ''}`;
}

/** How a message names a declaration. */
export function describeDeclaration({ name, arity }: Pick<FooDeclaration, 'name' | 'arity'>): string {
  if (arity === undefined) return `variable ${quote(name)}`;
  return `function ${quote(name)} with ${counted(arity, 'parameter')}`;
}
