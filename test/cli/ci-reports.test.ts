import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'chai';
import { command } from '../language/run-variant.js';
import { folder, REPOSITORY, write } from '../support/folders.js';
import { cli } from '../support/server.js';
import { repository } from './repositories.js';

const SCHEMA = join(REPOSITORY, 'node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json');
const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
const isSarif = ajv.compile(JSON.parse(readFileSync(SCHEMA, 'utf8')));

/** Each reader checks what the service's documentation requires, and returns the problems as the service sees them. */
const READERS = {
  sarif(output) {
    const log = JSON.parse(output);
    expect(isSarif(log), ajv.errorsText(isSarif.errors)).to.equal(true);
    expect(log).to.have.all.keys('$schema', 'version', 'runs');
    const [{ tool, results }] = log.runs;
    for (const { shortDescription, fullDescription, help } of tool.driver.rules)
      for (const { text } of [shortDescription, fullDescription, help]) expect(text).to.match(/\S/);
    return results.map(({ ruleId, level, message, locations: [{ physicalLocation }], partialFingerprints }) => {
      const { artifactLocation, region } = physicalLocation;
      expect(tool.driver.rules.map(({ id }) => id)).to.include(ruleId);
      expect(region).to.have.all.keys('startLine', 'startColumn', 'endLine', 'endColumn');
      return {
        path: fileURLToPath(new URL(artifactLocation.uri, pathToFileURL('/top/'))).slice('/top/'.length),
        line: region.startLine,
        code: ruleId,
        severity: level,
        message: displayed(message.text),
        fingerprint: partialFingerprints.primaryLocationLineHash,
      };
    });
  },
  gitlab: (output) =>
    JSON.parse(output).map(({ description, check_name: code, fingerprint, severity, location: { path, lines } }) => ({
      path,
      line: lines.begin,
      code,
      severity,
      message: description,
      fingerprint,
    })),
};

/** Shows a message as section 3.11 of SARIF says, and marks what would be a link or a placeholder. */
function displayed(text) {
  return text.replace(
    /\\([\\[\]])|([{}])\2|\[[^\\\]]*\]\(|[{}]/g,
    (_, escaped, brace) => escaped ?? brace ?? '<markup>',
  );
}

const NO_CI = { ...process.env, GITHUB_WORKSPACE: '', CI_PROJECT_DIR: '' };
const problemAtStart = (fields) => ({
  code: 'c',
  severity: 'error',
  message: 'm',
  range: { start: 0, end: 1 },
  ...fields,
});

for (const [format, variable, severities] of [
  ['sarif', 'GITHUB_WORKSPACE', ['error', 'warning', 'note', 'note']],
  ['gitlab', 'CI_PROJECT_DIR', ['major', 'minor', 'info', 'info']],
]) {
  describe(`check --format ${format}`, () => {
    const check = (cwd, env = {}, ...paths) => {
      const { status, stdout } = cli(['check', '--format', format, ...paths], { cwd, env: { ...NO_CI, ...env } });
      return { status, problems: READERS[format](stdout) };
    };
    const each = (key, ...args) => check(...args).problems.map((problem) => problem[key]);
    const fromParser = (problems) =>
      READERS[format](
        command('literal', folder({ 'a.nest': { declarations: [], problems } }), `check --format ${format}`).stdout,
      );

    it('has the problems and the status of the other formats', () => {
      const cwd = folder({ 'a.foo': 'var a;\r\nvar a;\r\ndef f() {', 'sub/b.foo': 'def g()', 'c.foo': 'var c;' });
      const essence = ({ path, line, code, message }) => ({ path, line, code, message });
      const expected = JSON.parse(cli(['check', '--format=json'], { cwd }).stdout).map(essence);
      expect(expected).to.have.length(3);
      expect([check(cwd).status, check(cwd).problems.map(essence)]).to.eql([1, expected]);
      expect(check(cwd, {}, 'c.foo')).to.eql({ status: 0, problems: [] });
    });

    it('names a file from the top of the checkout, in any working folder', () => {
      const [plain, inGit] = [folder, repository].map((create) => create({ 'pkg/a.foo': '?' }));
      expect([
        each('path', join(plain, 'pkg'), { [variable]: plain }),
        each('path', join(inGit, 'pkg')),
        each('path', plain, {}, join(plain, 'pkg/a.foo')),
      ]).to.eql(Array(3).fill(['pkg/a.foo']));
      expect(each('fingerprint', inGit)).to.eql(each('fingerprint', join(plain, 'pkg'), { [variable]: plain }));
    });

    it('gives each file in the checkout its own path', () => {
      const root = folder({ 'pkg/a.foo': 'var a; var a; var a;', 'pkg/b.foo': '?' });
      expect(each('path', join(root, 'pkg'), { [variable]: root })).to.eql(['pkg/a.foo', 'pkg/a.foo', 'pkg/b.foo']);
    });

    it('keeps the characters of paths and messages as text', () => {
      const path = 'a:b/[x] #1?%41 é😀\n.foo';
      expect(each('path', folder({ [path]: '?' }))).to.eql([path]);
      const messages = ['[click](https://example.com)', '{0} {{a}} }', 'a\\[b\\](1) \\\\', 'C:\\x [y]', '"\n\u001b<b>'];
      expect(fromParser(messages.map((message) => problemAtStart({ message }))).map(({ message }) => message)).to.eql(
        messages,
      );
    });

    it("has a level for each of a parser's severities, and a text for an empty message", () => {
      const problems = ['error', 'warning', 'information', 'hint'].map((severity) =>
        problemAtStart({ severity, message: '' }),
      );
      expect(fromParser(problems).map(({ severity, message }) => [severity, message])).to.eql(
        severities.map((level) => [level, 'c']),
      );
    });

    it('has a code for a problem without one, and no half of a surrogate pair', () => {
      const problems = [{ code: '' }, { code: 'c\ud83d', message: '\ude00 😀' }].map(problemAtStart);
      expect(fromParser(problems).map(({ code, message }) => [code, message])).to.eql([
        ['problem', 'm'],
        ['c\ufffd', '\ufffd 😀'],
      ]);
    });

    it('gives each problem its own fingerprint, which survives shifted lines and the fix of another', () => {
      const lines = ['var a;', 'var a;', 'var a;', 'def f(x, x, x) {}', 'def g() { ? }'];
      const cwd = folder({ 'a.foo': lines.join('\n'), 'b.foo': lines.join('\n') });
      const before = each('fingerprint', cwd);
      expect(new Set(before).size).to.equal(10);
      write(cwd, { 'a.foo': `// New.\r\n\r\n  ${lines.join('\r\n\r\n\t')}\r\n` });
      expect(each('fingerprint', cwd)).to.eql(before);
      write(cwd, { 'a.foo': lines.join('\n').replace('f(x,', 'f(w,').replace('var a;', '') });
      expect(each('fingerprint', cwd)).to.include.members([before[0], ...before.slice(4)]);
    });

    it('is complete when a configuration file stops the command', () => {
      const { status, problems } = check(folder({ 'foo.json': '{\n?', 'a.foo': '?' }));
      expect([status, problems.length]).to.eql([2, 1]);
      expect(problems[0]).to.include({ path: 'foo.json', line: 2, code: 'invalid-configuration' });
    });
  });
}

describe('a SARIF run', () => {
  const runOn = (files, ...paths) =>
    JSON.parse(cli(['check', '--format=sarif', ...paths], { cwd: folder(files) }).stdout).runs[0];

  it('counts columns from 1 in the units that it names', () => {
    const { columnKind, results } = runOn({ 'a.foo': '/*😀*/?' });
    expect([columnKind, results[0].locations[0].physicalLocation.region]).to.eql([
      'utf16CodeUnits',
      { startLine: 1, startColumn: 7, endLine: 1, endColumn: 8 },
    ]);
  });

  it('is successful only if all files were checked', () => {
    const runs = [runOn({ 'a.foo': '?' }), runOn({ 'a.foo': '?' }, 'a.foo', 'gone.foo'), runOn({ 'foo.json': '?' })];
    expect(runs.map(({ invocations }) => invocations[0].executionSuccessful)).to.eql([true, false, false]);
  });
});
