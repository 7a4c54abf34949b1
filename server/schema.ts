import type { BaseIssue } from 'valibot';

/** A sentence like `params.range.start must be an object`. Each schema's message says what it expects. */
export function describeIssue(issue: BaseIssue<unknown>, root: string, { showsValue = false } = {}): string {
  const steps = issue.path?.map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)) ?? [];
  const path = root + steps.join('');
  if (issue.path?.at(-1)?.origin === 'key' && issue.input === undefined) return `${path} is missing`;
  return `${path} must be ${issue.message}${showsValue && typeof issue.input === 'string' ? `, but is '${issue.input}'` : ''}`;
}
