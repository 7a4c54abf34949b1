// The release read only a few keys, so a definition and its parser could keep data of their own under any other.
import { INI, outlineWith } from '../ini.js';

const parse = (text) => INI.parse(text);
const inResult = (keys) => (tools) => outlineWith(tools, { parse: (text) => ({ ...parse(text), ...keys }) });
const inDefinition = (keys) => (tools) => outlineWith(tools, { parse, ...keys });
const inDeclarations = (keys) => (tools) =>
  outlineWith(tools, {
    parse: (text) => ({ declarations: parse(text).declarations.map((each) => ({ ...each, ...keys })) }),
  });

export const result = {
  'imports as strings': inResult({ imports: ['b.ini'] }),
  'imports as other objects': inResult({ imports: [{ path: 'b.ini', line: 1 }] }),
  'a namespace as one string': inResult({ namespace: 'a.b' }),
  'references as a map': inResult({ references: new Map([['host', 1]]) }),
  'references as other objects': inResult({ references: [{ name: 'host', start: 0, end: 4 }] }),
};

export const declaration = {
  documentation: inDeclarations({ documentation: { lines: [] } }),
  visibleIn: inDeclarations({ visibleIn: ['debug'] }),
};

export const definition = {
  'keywords that its parser reads': inDefinition({
    keywords: new Set(['port']),
    parse(text) {
      return { declarations: parse(text).declarations.filter(({ name }) => !this.keywords.has(name)) };
    },
  }),
  'other keys': inDefinition({ format: 'ini', requests: 0, capabilities: ['read'], exactKinds: false, configFile: {} }),
};
