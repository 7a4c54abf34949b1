import { attempt } from '../../../shared/errors.js';
import { counted } from '../../../shared/wording.js';
import { hasErrors } from '../../features/diagnostics.js';
import { printable } from '../../io/printable.js';
import type { Language } from '../../language/definition.js';
import { encode, UTF_8 } from '../../workspace/files/encoding.js';
import { writeText } from '../../workspace/write/write-file.js';
import { STANDARD_INPUT } from '../input/arguments.js';
import { Inputs, whyOutlineIsLost } from '../input/inputs.js';
import type { SelectionOptions } from '../input/selection.js';
import { ExitStatus, type Terminal } from '../output/terminal.js';

export interface FormatFlags extends SelectionOptions {
  readonly check?: boolean;
}

/** Runs `format`, which rewrites files and prints the changed paths. Standard input is formatted to standard output. */
export async function format(
  language: Language,
  paths: readonly string[],
  options: FormatFlags,
  terminal: Terminal,
): Promise<void> {
  const { check } = options;
  if (!check && paths.includes(STANDARD_INPUT) && paths.length > 1)
    throw new Error('format takes either - or paths, not both');
  const inputs = await Inputs.openNamed(language, paths, options, terminal);
  let unformatted = 0;
  for (const [{ file, path, encoding = UTF_8 }, body] of inputs.bodies()) {
    const before = body.snapshot.text;
    const result = attempt(
      () => language.format?.(before, { tabSize: 2, insertSpaces: true }, body),
      ({ message }) => terminal.fail(message),
    );
    const after = result ?? before;
    const isBroken = result === undefined && hasErrors(body.syntaxProblems);
    if (isBroken) terminal.remark(`${path} has syntax errors, and is left as it is`);
    else if (result === undefined && body.properties.hasLostOutline) terminal.fail(whyOutlineIsLost(path, body));
    if (check && after !== before) unformatted++;
    if (isBroken || unformatted > 0) terminal.raiseStatus(ExitStatus.FINDINGS);

    if (path === STANDARD_INPUT && !check) {
      await terminal.writeNow(encode(after, encoding));
    } else if (after !== before) {
      const rewrite = (): void => {
        if (!check) writeText(file.path, after, before, ({ message }) => terminal.remark(message));
        terminal.write(`${printable(path)}\n`);
      };
      attempt(rewrite, ({ message }) => terminal.fail(message));
      if (terminal.isFull) await terminal.flush();
    }
  }
  await terminal.flush();
  if (unformatted === 0 || terminal.isClosed) return;
  const [verb, pronoun] = unformatted === 1 ? ['is', 'it'] : ['are', 'them'];
  terminal.remark(
    `${counted(unformatted, 'file')} ${verb} not formatted. Run '${terminal.programName} format' on ${pronoun}`,
  );
}
