import { attempt } from '../../../shared/errors.js';
import type { BodyView } from '../../../shared/model/body-view.js';
import type { Delimiter } from '../../../shared/model/memento.js';
import { covers } from '../../../shared/text/range.js';
import { WorkspaceDeclaration } from '../../workspace/declaration.js';
import { spellingOf } from '../syntax/identifiers.js';
import type { DeclarationProperties, Parameter } from '../syntax/outline.js';
import type { FooFile } from './foo-file.js';
import type { FooModel } from './foo-model.js';

/** A variable or a function. */
export abstract class FooDeclaration extends WorkspaceDeclaration<DeclarationProperties> {
  declare readonly parent: FooFile;
  abstract override readonly kind: 'var' | 'def';

  override get model(): FooModel {
    return this.parent.model;
  }

  /** The list is empty for a variable. */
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

  /** @internal */
  override $signature(body: FooView): string {
    const parameters = this.kind === 'def' ? `(${parameterNamesOf(body).map(spellingOf).join(', ')})` : '';
    return `${this.kind} ${spellingOf(this.name)}${parameters}`;
  }

  /** @internal */
  override $detailFields(body: FooView): Record<string, unknown> {
    return { parameters: this.kind === 'def' ? parameterNamesOf(body) : undefined };
  }
}

/** The ranges and parameters of a variable or a function. */
export type FooDeclarationBody = FooDeclaration['body'];

/** @internal The body of a variable or a function, as features get it. */
export type FooView = BodyView<FooDeclaration>;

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

/** @internal */
export function parameterAt({ properties }: FooView, offset: number): Parameter | undefined {
  return properties.parameters.find((each) => covers(each, offset));
}

export function parameterNamesOf(body: Pick<FooDeclarationBody, 'properties'>): string[] {
  return body.properties.parameters.map(({ name }) => name);
}

/** Sorts variables before functions, as the grammar requires. */
export function compareKinds(a: Pick<FooDeclaration, 'kind'>, b: Pick<FooDeclaration, 'kind'>): number {
  return Number(a.kind === 'def') - Number(b.kind === 'def');
}

/** Two declarations in a file have the same key exactly if one duplicates the other. */
export function overloadKey({ name, arity }: Pick<FooDeclaration, 'name' | 'arity'>): string {
  return `${name}/${arity ?? ''}`;
}
