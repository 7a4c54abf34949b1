import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { describeApi, ENTRY_POINTS, reportPath } from './api-report.js';

describe('the package', () => {
  for (const name of Object.keys(ENTRY_POINTS)) {
    it(`has the surface in ${name}.api.md (after a deliberate change, run "npm run api")`, async () => {
      expect(await describeApi(name)).to.equal(readFileSync(reportPath(name), 'utf8'));
    });
  }
});
