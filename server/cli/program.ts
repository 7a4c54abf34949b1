import { Command, InvalidArgumentError, Option } from 'commander';
import { asError } from '../../shared/errors.js';
import { MATCH_RULES } from '../../shared/search/matchers.js';
import { LOG_LEVELS, type ServeOptions } from '../serve-options.js';
import { PRODUCT } from '../version.js';
import type { CheckOptions } from './check.js';
import type { DiffOptions } from './diff.js';
import type { FormatOptions } from './format.js';
import type { SymbolsOptions } from './symbols.js';
import { ExitStatus, Terminal } from './terminal.js';

const PATHS = ['[path...]', 'files or folders; - is standard input (default: the working folder)'] as const;
const CHANNELS = ['stdio', 'nodeIpc', 'pipe', 'socket'];

type ServeFlags = ServeOptions & { socket?: number | true };

/** Reads the command line and does what it says. No failure ends in a stack trace. */
export async function run(serve: (options: ServeOptions) => Promise<void>): Promise<void> {
  const terminal = new Terminal();
  try {
    await defineProgram(terminal, serve).parseAsync();
  } catch (error) {
    terminal.fail(asError(error).message);
  }
  await terminal.flush();
}

function defineProgram(terminal: Terminal, serve: (options: ServeOptions) => Promise<void>): Command {
  const channel = (flags: string, description: string): Option => {
    const option = new Option(flags, description);
    return option.conflicts(CHANNELS.filter((name) => name !== option.attributeName()));
  };
  const formats = (...names: string[]): Option =>
    new Option('--format <format>', 'how to print').choices(names).default('text');

  const program = new Command(PRODUCT.name)
    .description('A language server for Foo. With a command, a tool for scripts and CI.')
    .usage('[options] [command]')
    .version(PRODUCT.version)
    .enablePositionalOptions()
    .helpCommand(true)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? ExitStatus.SUCCESS : ExitStatus.FAILURE))
    .configureOutput({
      outputError: (text) =>
        terminal.fail(
          text
            .replace(/^error: /, '')
            .trim()
            .replaceAll('\n', ' '),
        ),
    })
    .addOption(channel('--stdio', 'serve on standard input and output (the default)'))
    .addOption(channel('--node-ipc', "serve on Node's channel to the parent process"))
    .addOption(channel('--pipe <path>', 'connect to a named pipe or socket file'))
    .addOption(channel('--socket [port]', 'connect to a port on 127.0.0.1').argParser(count))
    .addOption(
      new Option('--port <port>', 'the port for --socket').argParser(count).conflicts(['stdio', 'nodeIpc', 'pipe']),
    )
    .option('--clientProcessId <pid>', 'end when this process does', count)
    .addOption(new Option('--log-level <level>', 'how much to log').choices(LOG_LEVELS).default('info'))
    .option('--log-file <path>', 'append the log to this file too')
    .allowExcessArguments()
    .action(async ({ socket, ...options }: ServeFlags) => {
      const [unknown] = program.args;
      if (unknown !== undefined)
        throw new Error(`unknown command '${unknown}'; there are symbols, check, format and diff`);
      if (process.argv.length <= 2 && process.stdin.isTTY) program.help();
      const port = typeof socket === 'number' ? socket : options.port;
      if (socket && port === undefined) throw new Error('--socket needs a port');
      await serve({ ...options, port });
    });

  program
    .command('symbols')
    .description('list declarations')
    .argument(...PATHS)
    .addOption(formats('text', 'json', 'ndjson', 'ctags', 'etags'))
    .addOption(new Option('--kind <kind>', 'only variables or only functions').choices(['var', 'def']))
    .option('--query <query>', 'only names that match, best first; f/2 asks for an arity')
    .addOption(new Option('--match <rule>', 'how to read the query (default: fuzzy)').choices(MATCH_RULES))
    .option('--case-sensitive', 'match letter case too')
    .option('--limit <count>', 'at most this many (default: all)', count)
    .action(async (paths: string[], options: SymbolsOptions) =>
      (await import('./symbols.js')).symbols(paths, options, terminal),
    );

  program
    .command('check')
    .description('print errors and warnings')
    .argument(...PATHS)
    .addOption(formats('text', 'json', 'github'))
    .option('--max-warnings <count>', 'fail if there are more warnings (default: no limit)', count)
    .action(async (paths: string[], options: CheckOptions) =>
      (await import('./check.js')).check(paths, options, terminal),
    );

  program
    .command('format')
    .description('format files in place')
    .argument(...PATHS)
    .option('--check', 'only name the files that would change')
    .action(async (paths: string[], options: FormatOptions) =>
      (await import('./format.js')).format(paths, options, terminal),
    );

  program
    .command('diff')
    .description('list declarations that were added, removed or changed')
    .argument('<old>', 'a file or a folder')
    .argument('<new>', 'the same kind of thing')
    .allowExcessArguments(false)
    .addOption(formats('text', 'json'))
    .action(async (before: string, after: string, options: DiffOptions) =>
      (await import('./diff.js')).diff(before, after, options, terminal),
    );

  return program;
}

function count(value: string): number {
  if (!/^\d{1,15}$/.test(value)) throw new InvalidArgumentError('It must be a whole number from 0.');
  return Number(value);
}
