import { inject } from 'langium';
import {
  createDefaultModule,
  createDefaultSharedModule,
  DefaultWorkspaceSymbolProvider,
  startLanguageServer,
} from 'langium/lsp';
import { NodeFileSystem } from 'langium/node';
import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import { FooGeneratedModule, FooGeneratedSharedModule } from './generated/module.js';

const connection = createConnection(ProposedFeatures.all);
const shared = inject(createDefaultSharedModule({ connection, ...NodeFileSystem }), FooGeneratedSharedModule, {
  lsp: { WorkspaceSymbolProvider: (services) => new DefaultWorkspaceSymbolProvider(services) },
});
shared.ServiceRegistry.register(inject(createDefaultModule({ shared }), FooGeneratedModule));
startLanguageServer(shared);
