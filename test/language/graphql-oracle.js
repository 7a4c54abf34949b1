// Random valid operations for a schema, and what graphql-js says each name in them means.

/** Makes the texts of one operation and of the fragments that it spreads. `next(n)` gives a random number below n. */
export function randomOperation(graphql, schema, next, id) {
  const { getNamedType, getNullableType, isAbstractType, isEnumType, isInputObjectType, isLeafType, isListType } =
    graphql;
  const pick = (list) => list[next(list.length)];
  const [variables, fragments] = [[], []];
  let aliases = 0;

  const assignments = (inputs, depth) =>
    inputs
      .filter((each) => String(each.type).endsWith('!') || (depth < 3 && next(3) === 0))
      .map(({ name, type }) => `${name}: ${value(type, depth + 1)}`)
      .join(', ');
  function literal(type, depth, make = literal) {
    const inner = getNullableType(type);
    if (isListType(inner)) return `[${make(inner.ofType, depth)}]`;
    if (isEnumType(inner)) return pick(inner.getValues()).name;
    if (isInputObjectType(inner)) return `{ ${assignments(Object.values(inner.getFields()), depth)} }`;
    return { Int: '1', Float: '1.5', Boolean: 'true' }[inner.name] ?? '"text"';
  }
  function value(type, depth) {
    if (next(5) > 0) return literal(type, depth, value);
    const name = `$v${id}x${variables.length}`;
    variables.push(`${name}: ${type}${isLeafType(getNamedType(type)) && next(2) ? ` = ${literal(type, depth)}` : ''}`);
    return name;
  }
  function field({ name, args, type }, depth) {
    const given = assignments(args, 0);
    const condition =
      next(8) === 0 ? ` @include(if: ${value(new graphql.GraphQLNonNull(graphql.GraphQLBoolean), 0)})` : '';
    const inner = isLeafType(getNamedType(type)) ? '' : ` ${selections(getNamedType(type), depth + 1)}`;
    // Two fields with one key in the response would have to agree, so only those at the top go without an alias.
    return `${depth > 0 ? `a${id}x${aliases++}: ` : ''}${name}${given && `(${given})`}${condition}${inner}`;
  }
  function selection(type, depth) {
    const fields = Object.values(type.getFields?.() ?? {}).filter(
      (each) => depth < 4 || isLeafType(getNamedType(each.type)),
    );
    if (fields.length > 0 && (depth === 0 || depth > 3 || next(4) > 0)) return field(pick(fields), depth);
    const others = [
      ...(isAbstractType(type) ? schema.getPossibleTypes(type) : [type]),
      ...(type.getInterfaces?.() ?? []),
    ];
    if (depth > 4 || others.length === 0) return '__typename';
    const other = pick(others);
    const inner = selections(other, depth + 1);
    if (next(2)) return `... ${other === type ? '' : `on ${other} `}${inner}`;
    fragments.push(`fragment F${id}x${fragments.length} on ${other} ${inner}\n`);
    return `...F${id}x${fragments.length - 1}`;
  }
  const selections = (type, depth) =>
    `{\n${Array.from({ length: depth === 0 ? 1 : 1 + next(3) }, () => selection(type, depth)).join('\n')}\n}`;

  const keyword = next(4) ? 'query' : 'mutation';
  const body = selections(schema.getRootType(keyword), 0);
  return [`${keyword} Op${id}${variables[0] ? `(${variables.join(', ')})` : ''} ${body}\n`, fragments.join('')];
}

/** Parses some files as one document, in which each node knows the name of its file. */
export function documentOf(graphql, files) {
  const parse = ([name, text]) => (text ? graphql.parse(new graphql.Source(text, name)).definitions : []);
  return { kind: 'Document', definitions: Object.entries(files).flatMap(parse) };
}

/** Each name that a document uses, with the name in its declaration. Built-ins and a fragment's variables have none. */
export function namesIn(graphql, schema, document) {
  const info = new graphql.TypeInfo(schema);
  const fragments = document.definitions.filter(({ kind }) => kind === 'FragmentDefinition');
  let variables;
  const meaningOf = {
    Field: () => info.getFieldDef()?.astNode,
    Argument: () => info.getArgument()?.astNode,
    ObjectField: ({ name }) => graphql.getNamedType(info.getParentInputType()).getFields?.()[name.value].astNode,
    EnumValue: () => info.getEnumValue()?.astNode,
    Directive: () => info.getDirective()?.astNode,
    NamedType: ({ name }) => schema.getType(name.value).astNode,
    FragmentSpread: ({ name }) => fragments.find((each) => each.name.value === name.value),
    Variable: ({ name }) => variables?.find(({ variable }) => variable.name.value === name.value).variable,
  };
  const names = [];
  const enter = (node) => {
    if (/^(Operation|Fragment)Definition$/.test(node.kind)) variables = node.variableDefinitions;
    const target = meaningOf[node.kind]?.(node);
    if (target && target !== node) names.push({ kind: node.kind, use: node.name ?? node, target: target.name });
  };
  graphql.visit(document, graphql.visitWithTypeInfo(info, { enter }));
  return names;
}

/** The file and the position at which a node starts. */
export function placeOf({ loc: { source, startToken } }) {
  return { file: source.name, position: { line: startToken.line - 1, character: startToken.column - 1 } };
}
