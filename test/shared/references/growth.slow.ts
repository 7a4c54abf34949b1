// V8's coverage counts how often each block of code has run, which does not depend on how busy the machine is.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { GROWTH_CASES } from '../../bench/growth.js';
import { folder } from '../../support/folders.js';

const SIZES = [200, 400, 800];

/** How many steps each function of the package takes in one run. */
async function stepsOf(run, size) {
  const reports = folder();
  await run(size, { NODE_V8_COVERAGE: reports });
  const { result } = JSON.parse(readFileSync(join(reports, readdirSync(reports)[0]), 'utf8'));
  const steps = new Map();
  for (const { url, functions } of result.filter((script) => script.url.includes('/dist/'))) {
    for (const { functionName, ranges } of functions)
      steps.set(`${functionName} at ${url}#${ranges[0].startOffset}`, Math.max(...ranges.map(({ count }) => count)));
  }
  return steps;
}

describe('the work', () => {
  for (const [title, run] of Object.entries(GROWTH_CASES)) {
    it(`grows linearly: ${title}`, async () => {
      // A case of `N/4` gets four times the size, or else even its square would stay below the bound.
      const divisor = Number(/N\/(\d+)/.exec(title)?.[1] ?? 1);
      const [small, medium, large] = [
        await stepsOf(run, divisor * SIZES[0]),
        await stepsOf(run, divisor * SIZES[1]),
        await stepsOf(run, divisor * SIZES[2]),
      ];
      expect(Math.max(...large.values())).to.be.at.least(SIZES[2]);
      // If work is linear, the second doubling adds twice what the first did. If it is quadratic, it adds four times that.
      const isQuadratic = ([name, count]) => {
        const [first, second] = [small.get(name) ?? 0, medium.get(name) ?? 0];
        return count > SIZES[2] ** 2 / 4 && count - second > 3 * (second - first) && count > 2 * second;
      };
      expect([...large].filter(isQuadratic)).to.eql([]);
    });
  }
});
