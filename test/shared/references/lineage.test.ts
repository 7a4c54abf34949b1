// The order of a lookup, compared with the manual's wording of it, on random graphs of types.
import { expect } from 'chai';
import fc from 'fast-check';
import { Lineages } from '../../../shared/references/lineage.js';
import { ABSENT } from '../../../shared/references/scopes.js';
import { runs } from '../../support/hooks.js';

/** Each type is a number, and `graph` lists its bases. Returns the numbers that a lookup from a type passes. */
function orderIn(graph) {
  const lineages = new Lineages(() => 0);
  const types = graph.map((bases, index) => ({
    scope: { lookUp: () => ABSENT, names: () => [index] },
    bases: () => bases.map((base) => types[base]),
  }));
  return (start) => lineages.scopeOf(types[start]).names();
}

const SIZE = 9;
const number = fc.nat(SIZE - 1);
const graphs = fc.array(fc.array(number, { maxLength: 3 }), { minLength: SIZE, maxLength: SIZE });
const starts = fc.array(number, { minLength: SIZE });

describe('the types above a type', () => {
  it('come depth first, each at its last place, whatever was asked before', () => {
    const property = fc.property(graphs, starts, (anyGraph, asked) => {
      const graph = anyGraph.map((bases, type) => bases.filter((base) => base < type));
      const walk = (type) => [type, ...graph[type].flatMap(walk)];
      const orderOf = orderIn(graph);
      for (const start of asked)
        expect(orderOf(start)).to.eql(walk(start).filter((type, at, all) => all.lastIndexOf(type) === at));
    });
    fc.assert(property, runs(100));
  });

  it('are all that it reaches, also through cycles', () => {
    const property = fc.property(graphs, starts, (graph, asked) => {
      const orderOf = orderIn(graph);
      for (const start of asked) {
        const reached = new Set([start]);
        for (const type of reached) for (const base of graph[type]) reached.add(base);
        expect(new Set(orderOf(start))).to.eql(reached);
      }
    });
    fc.assert(property, runs(100));
  });

  it('come in the order of a ring, wherever the lookup enters it', () => {
    const orderOf = orderIn([[1], [2], [0]]);
    expect([0, 2, 1].map((start) => [...new Set(orderOf(start))].join(''))).to.eql(['012', '201', '120']);
  });

  it('come in the order of the bases if the type is on a cycle', () => {
    const orderOf = orderIn([[1, 2, 3], [], [0], []]);
    expect([...new Set(orderOf(0))]).to.eql([0, 1, 2, 3]);
  });

  it('stay within the limit of depth if each of 100 types is a base of all', () => {
    const size = 100;
    const graph = Array(size).fill([...Array(size).keys()]);
    const orderOf = orderIn(graph);
    for (let start = 0; start < size; start++) expect(new Set(orderOf(start)).size).to.equal(size);
  });
});
