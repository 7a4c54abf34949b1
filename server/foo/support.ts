import type { LanguageSupport } from '../language-support.js';
import { FOO_HOOKS } from './features/hooks.js';
import { FOO } from './language.js';
import { type FooHandles, FooModel } from './model/foo-model.js';

export const FOO_SUPPORT: LanguageSupport<FooHandles> = {
  language: FOO,
  hooks: FOO_HOOKS,
  createModel: (folders, options) => new FooModel(folders, options),
};
