import { setFlagsFromString } from 'node:v8';
import { Command, InvalidArgumentError, Option } from 'commander';
import { asError } from '../../shared/errors.js';
import { MATCH_RULES } from '../../shared/search/matchers.js';
import { listed } from '../../shared/wording.js';
import { reserveStandardOutput } from '../io/standard-output.js';
import type { Language } from '../language/definition.js';
import { LOG_LEVELS, type ServeOptions } from '../lsp/serve-options.js';
import { programNameOf } from '../workspace/files/file-names.js';
import type { CheckOptions } from './commands/check.js';
import type { DiffOptions } from './commands/diff.js';
import type { FormatFlags } from './commands/format.js';
import type { ReferencesOptions } from './commands/references.js';
import type { SymbolsOptions } from './commands/symbols.js';
import { expandWildcards } from './input/wildcards.js';
import { ExitStatus, Terminal } from './output/terminal.js';

const PATHS = 'files or folders; - is standard input (default: the working folder)';
const CHANNELS = ['stdio', 'nodeIpc', 'pipe', 'socket'];
/** More growth means fewer collections. A server has idle time for them, whereas somebody waits for a command. */
const HEAP_GROWTH_PERCENT = { server: 25, command: 90 };

type ServeFlags = ServeOptions & { socket?: number | true };

/** Parses the command line, and starts the server or runs a command. Errors are printed without a stack trace. */
export async function runProgram(language: Language): Promise<void> {
  const terminal = new Terminal(programNameOf(language));
  try {
    await defineProgram(language, terminal).parseAsync();
  } catch (error) {
    terminal.fail(asError(error).message);
  }
  await terminal.flush();
}

// Each command and the server are imported only when they run, which keeps start-up short.
function defineProgram(language: Language, terminal: Terminal): Command {
  const channel = (flags: string, description: string): Option => {
    const option = new Option(flags, description);
    return option.conflicts(CHANNELS.filter((name) => name !== option.attributeName()));
  };
  const formats = (...names: string[]): Option =>
    new Option('--format <format>', 'how to print').choices(names).default('text');

  const program = new Command(terminal.programName)
    .description(`A language server for ${language.displayName}. With a command, a tool for scripts and CI.`)
    .usage('[options] [command]')
    .version(language.version)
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
      const names = program.commands.map((each) => each.name());
      if (unknown !== undefined) throw new Error(`unknown command '${unknown}'; there are ${listed(names, 'and')}`);
      if (process.argv.length <= 2 && process.stdin.isTTY) program.help();
      const port = typeof socket === 'number' ? socket : options.port;
      if (socket && port === undefined) throw new Error('--socket needs a port');
      if (options.logFile) (await import('./output/output-file.js')).checkWritable(language, options.logFile);
      limitHeapGrowth(language, HEAP_GROWTH_PERCENT.server);
      await (await import('../lsp/serve.js')).serve(language, { ...options, port });
    });

  let release: () => void;
  const command = (name: string, description: string, paths = PATHS): Command =>
    program
      .command(name)
      .description(description)
      .argument('[path...]', paths, addPath)
      .hook('preAction', () => void (release = reserveStandardOutput()))
      .hook('postAction', () => release())
      .option('--force-exclude', 'apply the ignore rules to named paths too')
      .option('--ignore-unknown', 'skip named paths that are missing or are not source files');

  command('symbols', 'list declarations')
    .addOption(formats('text', 'json', 'ndjson', 'ctags', 'etags'))
    .addOption(new Option('--kind <kind>', 'only declarations of this kind').choices(Object.keys(language.kinds)))
    .option('--query <query>', 'only names that match, best first')
    .addOption(new Option('--match <rule>', 'how to read the query (default: fuzzy)').choices(MATCH_RULES))
    .option('--case-sensitive', 'match letter case too')
    .option('--limit <count>', 'at most this many (default: all)', count)
    .option('--include-required', 'also list the projects that these require')
    .option('--output <file>', 'replace this file; the paths in tags are then relative to it')
    .action(async (paths: string[], options: SymbolsOptions) =>
      (await import('./commands/symbols.js')).symbols(language, paths, options, terminal),
    );

  command('check', 'print errors and warnings')
    .addOption(formats('text', 'json', 'github', 'gitlab', 'sarif'))
    .option('--max-warnings <count>', 'fail if there are more warnings (default: no limit)', count)
    .hook('preAction', () => limitHeapGrowth(language, HEAP_GROWTH_PERCENT.command))
    .action(async (paths: string[], options: CheckOptions) =>
      (await import('./commands/check.js')).check(language, paths, options, terminal),
    );

  if (language.reportsReferences?.()) {
    command('references <name>', 'list the uses of a qualified name')
      .addOption(formats('text', 'json'))
      .hook('preAction', () => limitHeapGrowth(language, HEAP_GROWTH_PERCENT.command))
      .action(async (name: string, paths: string[], options: ReferencesOptions) =>
        (await import('./commands/references.js')).references(language, name, paths, options, terminal),
      );
  }

  if (language.format) {
    command('format', 'format files in place')
      .option('--check', 'only name the files that would change')
      .action(async (paths: string[], options: FormatFlags) =>
        (await import('./commands/format.js')).format(language, paths, options, terminal),
      );
  }

  command('diff', 'list declarations that were added, removed or changed', 'two files or two folders; with --base, any')
    .usage(`[options] <old> <new>\n       ${terminal.programName} diff [options] --base <revision> [path...]`)
    .addOption(formats('text', 'json'))
    .option(
      '--base <revision>',
      'compare the working tree with this Git revision, or compare a range such as main...HEAD',
    )
    .option('--merge-base', 'compare with the commit where HEAD branched off from --base')
    .action(async (paths: string[], options: DiffOptions) =>
      (await import('./commands/diff.js')).diff(language, paths, options, terminal),
    );

  return program;
}

/** Resolving references leaves much garbage, and by default V8 lets the heap grow fourfold before it collects. */
function limitHeapGrowth(language: Language, percent: number): void {
  if (language.reportsReferences?.()) setFlagsFromString(`--heap-growing-percent=${percent}`);
}

function addPath(value: string, paths: string[] = []): string[] {
  for (const path of process.platform === 'win32' ? expandWildcards(value) : [value]) paths.push(path);
  return paths;
}

function count(value: string): number {
  if (!/^\d{1,15}$/.test(value)) throw new InvalidArgumentError('It must be a whole number from 0.');
  return Number(value);
}
