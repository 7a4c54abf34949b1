import { type CommandLineProduct, runCommandLine } from './cli/program.js';
import type { ServerProduct } from './lsp/serve.js';
import type { Handles } from './workspace/handles.js';

/** A server and its commands. Foo fills in the optional parts, and a language that is only a parser leaves them out. */
export type Program<H extends Handles = Handles> = CommandLineProduct<H> & ServerProduct<H>;

export function runProgram<H extends Handles>(program: Program<H>): Promise<void> {
  // Each half of the program is loaded only when it is used, which keeps start-up short.
  return runCommandLine(program, async (options) => (await import('./lsp/serve.js')).serve(program, options));
}
