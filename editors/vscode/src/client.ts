import { type CodeAction, CodeActionKind, type Command, type LogOutputChannel, workspace } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { traceChannel } from './trace.js';
import { provideWorkspaceSymbols } from './workspace-symbols.js';

/** Other schemes hold copies, such as the old side of a diff, whose problems are not the workspace's. */
export const FOO_DOCUMENTS = ['file', 'untitled'].map((scheme) => ({ language: 'foo', scheme }));

export function createClient(script: string, output: LogOutputChannel): LanguageClient {
  return new LanguageClient(
    'foo',
    'Foo',
    // A module runs on VS Code's own Node, so none has to be installed.
    { module: script, transport: TransportKind.ipc },
    {
      documentSelector: FOO_DOCUMENTS,
      outputChannel: output,
      traceOutputChannel: traceChannel(output),
      // The server asks for the settings too, but the first outline may be wanted before it has the answer.
      initializationOptions: () => ({ foo: workspace.getConfiguration().get('foo') }),
      middleware: {
        provideWorkspaceSymbols,
        provideCodeActions: async (document, range, context, token, next) =>
          (await next(document, range, context, token))?.filter((action) => !isTransfer(action)),
      },
    },
  );
}

/** The server offers an action for each of a few destinations. The file picker takes their place. */
function isTransfer(action: Command | CodeAction): boolean {
  return 'kind' in action && action.kind !== undefined && CodeActionKind.RefactorMove.contains(action.kind);
}
