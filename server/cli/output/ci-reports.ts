// The reports in which GitLab and GitHub follow each problem from one commit to the next.
import { createHash } from 'node:crypto';
import type { Problem } from '../../../shared/outline/outline.js';
import type { TextRange } from '../../../shared/text/range.js';
import type { Snapshot } from '../../../shared/text/snapshot.js';
import { messageWithPlace } from '../../features/diagnostics.js';
import type { Language } from '../../language/definition.js';
import { findCheckout, relativeToCheckout } from './checkout.js';
import { JsonArray } from './json-array.js';
import { arrayWriter, contextAt, type ProblemWriter } from './problem-writers.js';
import { placeOf } from './records.js';
import type { Terminal } from './terminal.js';

const GITLAB_SEVERITIES = { error: 'major', warning: 'minor', information: 'info', hint: 'info' };
const SARIF_LEVELS = { error: 'error', warning: 'warning', information: 'note', hint: 'note' };
const SARIF_SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';

/** What both reports say about a problem. */
type Description = Record<'path' | 'code' | 'message' | 'fingerprint', string>;

/** Writes a Code Quality report for GitLab. */
export function gitlabWriter(terminal: Terminal): ProblemWriter {
  const describe = createDescriber('CI_PROJECT_DIR');
  return arrayWriter(terminal, (shown, snapshot, problem) => {
    const { path, code, message, fingerprint } = describe(shown, snapshot, problem);
    return {
      description: message,
      check_name: code,
      fingerprint,
      severity: GITLAB_SEVERITIES[problem.severity],
      location: { path, lines: { begin: snapshot.lineAt(problem.range.start) + 1 } },
    };
  });
}

/** Writes a SARIF 2.1.0 log, with all properties that GitHub's code scanning requires. */
export function sarifWriter(terminal: Terminal, { displayName, version }: Language): ProblemWriter {
  const describe = createDescriber('GITHUB_WORKSPACE');
  const results = new JsonArray(terminal, `{"$schema":"${SARIF_SCHEMA}","version":"2.1.0","runs":[{"results":`);
  const codes = new Set<string>();
  const toRule = (id: string): object => {
    const description = sarifMessage(`A problem in a ${displayName} project that has the code ${id}.`);
    return { id, shortDescription: sarifMessage(id), fullDescription: description, help: description };
  };
  return {
    add(shown, snapshot, problem) {
      const { path, code, message, fingerprint } = describe(shown, snapshot, problem);
      codes.add(code);
      results.add({
        ruleId: code,
        level: SARIF_LEVELS[problem.severity],
        message: sarifMessage(message),
        locations: [sarifLocation(path, snapshot, problem.range)],
        // GitHub reads no other key.
        partialFingerprints: { primaryLocationLineHash: fingerprint },
      });
    },
    end(executionSuccessful) {
      results.end();
      // The rules come last, because only the results tell which codes a parser has.
      const driver = { name: terminal.programName, version, rules: [...codes].sort().map(toRule) };
      const rest = { columnKind: 'utf16CodeUnits', invocations: [{ executionSuccessful }], tool: { driver } };
      terminal.write(`,${JSON.stringify(rest).slice(1)}]}\n`);
    },
  };
}

/** `variable` names the checkout's folder. Both services require a code and a message, so neither is left empty. */
function createDescriber(variable: string): (shown: string, snapshot: Snapshot, problem: Problem) => Description {
  const [inCheckout, fingerprintOf] = [relativeToCheckout(findCheckout(variable)), createFingerprinter()];
  return (shown, snapshot, problem) => {
    // A strict JSON parser rejects half of a surrogate pair.
    const path = inCheckout(shown).toWellFormed();
    const code = problem.code.toWellFormed() || 'problem';
    const message = messageWithPlace(problem, snapshot).toWellFormed() || code;
    return { path, code, message, fingerprint: fingerprintOf(path, snapshot, problem) };
  };
}

function sarifLocation(path: string, snapshot: Snapshot, range: TextRange): object {
  const [start, end] = [placeOf(path, snapshot, range.start), placeOf(path, snapshot, range.end)];
  const region = { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
  return { physicalLocation: { artifactLocation: { uri: path.split('/').map(encodeURIComponent).join('/') }, region } };
}

/** In SARIF's plain text, `{0}` is a placeholder and `[a](b)` is a link, unless they are escaped. */
function sarifMessage(text: string): { text: string } {
  const isAmbiguous = /\]\(|\\[\\[\]]/.test(text);
  return { text: (isAmbiguous ? text.replace(/[\\[\]]/g, '\\$&') : text).replace(/[{}]/g, '$&$&') };
}

/**
 * A fingerprint depends on a problem's path, its code and the text of its line without white space. It leaves out the
 * line's number, and the message, which may quote one. Problems that agree in all three are numbered in their order.
 */
function createFingerprinter(): (path: string, snapshot: Snapshot, problem: Problem) => string {
  const counts = new Map<string, number>();
  return (path, snapshot, { code, range }) => {
    const line = Object.values(contextAt(snapshot, range.start)).map((part) => part.replace(/\s/g, ''));
    const hash = createHash('sha256').update(JSON.stringify([path, code, line]));
    const digest = hash.digest('hex').slice(0, 32);
    const count = (counts.get(digest) ?? 0) + 1;
    counts.set(digest, count);
    return `${digest}:${count}`;
  };
}
