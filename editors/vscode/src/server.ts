import type { LogOutputChannel } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { createClient } from './client.js';

/** The server's process. Starts and stops take turns, so there is never more than one. */
export class Server {
  #client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  constructor(
    private readonly script: string,
    private readonly output: LogOutputChannel,
  ) {}

  /** Waits for a start that is under way. It is undefined if the server could not start, or keeps crashing. */
  async client(): Promise<LanguageClient | undefined> {
    const client = await this.#client;
    return client?.isRunning() ? client : undefined;
  }

  async restart(): Promise<void> {
    this.#client = this.stop().then(async () => {
      // A client that has failed to start cannot be used again.
      const client = createClient(this.script, this.output);
      await client.start().catch((error: unknown) => this.output.error('The server did not start:', error));
      return client;
    });
    await this.#client;
  }

  async stop(): Promise<void> {
    const client = await this.client();
    // The client kills a server that does not answer, and then rejects.
    await client?.dispose().catch((error: unknown) => this.output.warn('The server did not stop in order:', error));
  }
}
