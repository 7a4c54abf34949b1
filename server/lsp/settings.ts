import * as v from 'valibot';
import { Emitter } from 'vscode-languageserver';
import { BOOLEAN, JSON_OBJECT } from '../io/schema.js';
import type { Project } from '../workspace/containers.js';
import type { WorkspaceModel } from '../workspace/model.js';
import { DEFAULT_OPTIONS, optionSchemas, type ProjectOptions, readOptions } from '../workspace/projects/options.js';
import type { Log } from './log.js';

/** The settings that concern only the editor, and so are no options of the model or of a configuration file. */
const EDITOR_SETTINGS = {
  /** Whether a symbol's name includes its detail, such as a function's parameters. */
  parametersInNames: BOOLEAN,
  /** Whether diagnostics are pushed for files that are not open. */
  workspaceDiagnostics: BOOLEAN,
};

type EditorSettings = v.InferOutput<v.ObjectSchema<typeof EDITOR_SETTINGS, undefined>>;
type Table = Partial<ProjectOptions & EditorSettings>;

/** Clients keep settings of their own in the server's section, such as `trace.server`. */
const CLIENT_KEY = /^(trace|server)(\.|$)/;

/** The editor's settings, for the whole window and for each workspace folder. They lie over those of `initialize`. */
export class Settings {
  readonly #changed = new Emitter<void>();
  readonly onChange = this.#changed.event;
  readonly #initial: unknown;
  #general: Table = {};
  #byFolder = new Map<string, Table>();
  #sent = { general: undefined as unknown, byFolder: new Map() as ReadonlyMap<string, unknown> };
  #mistakes = new Map<string, boolean>();

  constructor(
    private readonly model: WorkspaceModel,
    private readonly log: Log,
    initializationOptions: unknown,
  ) {
    this.#initial = sectionOf(initializationOptions, model.$language.id) ?? initializationOptions;
    this.update(undefined, new Map());
  }

  of(project: Project): EditorSettings {
    const values = this.#byFolder.get(project.$root?.workspaceFolder ?? '') ?? this.#general;
    const { parametersInNames = false, workspaceDiagnostics = false } = values;
    return { parametersInNames, workspaceDiagnostics };
  }

  /** The section that applies to a project, with all the keys that the client sent. */
  asSent(project: Project | undefined): Record<string, unknown> {
    const { general, byFolder } = this.#sent;
    const sections = [this.#initial, byFolder.get(project?.$root?.workspaceFolder ?? '') ?? general];
    return Object.assign({}, ...sections.filter((section) => v.is(JSON_OBJECT, section))) as Record<string, unknown>;
  }

  /** Takes sections as the client sent them. A mistake is shown when it appears, and not again while it lasts. */
  update(general: unknown, byFolder: ReadonlyMap<string, unknown>): void {
    this.#sent = { general, byFolder };
    const { $language: language } = this.model;
    const schemas = { ...optionSchemas(language), ...EDITOR_SETTINGS };
    const mistakes = new Map<string, boolean>();
    const read = (section: unknown): Table => {
      const entries = Object.entries(v.is(JSON_OBJECT, section) ? section : {}).filter(
        ([key]) => !CLIENT_KEY.test(key),
      );
      return readOptions<ProjectOptions & EditorSettings>(
        schemas,
        Object.fromEntries(entries),
        `${language.id}.`,
        (mistake, key) => mistakes.set(mistake, Object.hasOwn(schemas, key)),
      );
    };
    const initial = read(this.#initial);
    this.#general = { ...initial, ...read(general) };
    this.#byFolder = new Map(Array.from(byFolder, ([folder, own]) => [folder, { ...initial, ...read(own) }]));
    for (const [mistake, isKnownKey] of mistakes) {
      // An unknown key is only logged, because it may be for another extension or for the language's own handlers.
      if (!this.#mistakes.has(mistake)) this.log[isKnownKey ? 'show' : 'warn'](`The setting ${mistake}`);
    }
    this.#mistakes = mistakes;
    const options = new Map(Array.from(this.#byFolder, ([folder, values]) => [folder, optionsIn(values)]));
    this.model.$setOptionsByFolder(optionsIn(this.#general), options);
    this.#changed.fire();
  }
}

export function sectionOf(settings: unknown, name: string): Record<string, unknown> | undefined {
  const section = v.is(JSON_OBJECT, settings) ? settings[name] : undefined;
  return v.is(JSON_OBJECT, section) ? section : undefined;
}

function optionsIn(values: Table): Partial<ProjectOptions> {
  return Object.fromEntries(Object.entries(values).filter(([key]) => key in DEFAULT_OPTIONS));
}
