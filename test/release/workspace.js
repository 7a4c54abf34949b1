// The files on which the release was recorded. A change to them needs a new recording.
import { cpSync, mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const FILES = {
  // Without these, handles would hold the name of the temporary folder.
  'Test001/foo.json': '{}',
  'Test002/foo.json': '{}',
  'awkward/foo.json': '{ "exclude": ["*.gen.foo"] }',
  'awkward/.gitignore': 'build/\n',
  'awkward/build/ignored.foo': 'var ignored;\n',
  'awkward/left-out.gen.foo': 'var  generated;\n',
  'awkward/duplicates.foo': 'var twice;\nvar twice;\ndef twice() {}\ndef f(a) {}\ndef f(b) {}\ndef f(a, a) {}\n',
  'awkward/carets.foo': 'var ^var;\nvar ^plain;\n// Named like a keyword.\ndef ^def(^var, x) {}\n',
  'awkward/broken.foo': 'var a\ndef g(x y) {}\nvar % b;\ndef h( {\n',
  'awkward/names.foo':
    'var user;\nvar User;\nvar USER_NAME;\nvar user_name;\nvar _user;\nvar superuser;\nvar user2;\n' +
    'def getUser(id) {}\ndef getUser(first, last) {}\ndef getUserName() {}\ndef setUserName(name) {}\n',
  'awkward/messy.foo': 'var   m;\n\n\n/* 😀 */ var\tafterEmoji ;def  n( p,q ){ }',
  'awkward/late.foo': 'def early() {}\nvar late;\n',
  'awkward/crlf.foo': '// Two\r\n// lines.\r\nvar crlf;\r\ndef g(x) {\r\n}\r\n',
  'awkward/utf-16.foo': Buffer.from('\ufeff/* é */ var wide;\n', 'utf16le'),
  'awkward/legacy.foo': Buffer.from('/* é */ var legacy;\n', 'latin1'),
  'awkward/empty.foo': '',
  'awkward/UPPER.FOO': 'var upper;\n',
  'awkward/odd {dir}/a=b^c~1!2@#%&[,].foo': 'var odd;\ndef odd(x) {}\n',
  'awkward/odd {dir}/é 😀.foo': 'var accented\n',
  'nested/foo.json': '{}',
  'nested/top.foo': 'var top;\n',
  'nested/pkg/foo.json': '{ "sourceRoots": ["src"] }',
  'nested/pkg/src/inner.foo': 'var inner;\nvar inner;\ndef inner(a) {}\n',
  'nested/pkg/src/deep/deeper.foo': 'def deeper() {}\n',
  'old/foo.json': '{}',
  'old/same.foo': 'var same;\n',
  'old/gone.foo': 'var gone;\n',
  'old/sub/edited.foo': 'var kept;\nvar dropped;\ndef renamed(a) {}\ndef grown(a) {}\n',
  'new/foo.json': '{}',
  'new/same.foo': '// A comment.\nvar  same;\n',
  'new/fresh.foo': 'def fresh(a) {}\n',
  'new/sub/edited.foo': 'def grown(a, b) {}\ndef renamed(b) {}\nvar kept;\nvar kept;\n',
  'misconfigured/foo.json': '{ "exclude": 1 }',
  'misconfigured/a.foo': 'var a;\n',
  'no-sources/notes.txt': '',
};

/** A new folder with the workspace fixtures and the files above. The caller removes it. */
export function createWorkspace() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'foo-release-')));
  cpSync(new URL('../../workspace-fixtures', import.meta.url), root, { recursive: true });
  for (const [name, contents] of Object.entries(FILES)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), contents);
  }
  return root;
}
