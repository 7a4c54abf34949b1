import { basename } from 'node:path';
import { expect } from 'chai';
import { ATTEMPT_MS, becomes, PATIENCE_MS, retry } from './waiting.js';

/** A window of VS Code, worked by keyboard and mouse and read from the screen. Lists have only their visible rows. */
export class Workbench {
  static async open({ browser, url }, path) {
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${url}/?${path.endsWith('.code-workspace') ? 'workspace' : 'folder'}=${encodeURIComponent(path)}`);
    await page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
    return new Workbench(page);
  }

  constructor(readonly page) {}

  async close() {
    // Leaving the page ends its extension host, which after a lost connection would wait for hours.
    this.page.on('dialog', (dialog) => dialog.accept());
    await this.page.goto('about:blank');
    await this.page.close();
  }

  press(key) {
    return this.page.keyboard.press(key);
  }

  type(text) {
    return this.page.keyboard.type(text);
  }

  /** Opens a picker by its key, and replaces its text. */
  async #query(key, text) {
    if (await this.#pickerInput.isVisible()) await this.dismissPicker();
    await this.press(key);
    await this.#pickerInput.fill(text, { timeout: ATTEMPT_MS });
  }

  get #pickerInput() {
    return this.page.locator('.quick-input-widget .quick-input-box input');
  }

  get #pickerRows() {
    return this.page.locator('.quick-input-widget .monaco-list-row:visible');
  }

  async dismissPicker() {
    await this.#pickerInput.press('Escape');
    await this.#pickerInput.waitFor({ state: 'hidden' });
  }

  /** The rows of the open picker, each as its label and its description. */
  picks() {
    return rowsOf(this.#pickerRows, ['.label-name', '.label-description']);
  }

  /** Chooses the row with exactly this label: the first row is only the best fuzzy match. */
  async pick(label, timeout = PATIENCE_MS) {
    // Finding and clicking are one step, since a row is reused for another item whenever the list changes.
    await this.page.waitForFunction(
      (wanted) => {
        const labels = [...document.querySelectorAll('.quick-input-widget .monaco-list-row .label-name')];
        const found = labels.find((element) => element.checkVisibility() && element.textContent.trim() === wanted);
        found?.click();
        return found !== undefined;
      },
      label,
      { timeout, polling: 100 },
    );
  }

  /** A picker does not notice what is registered after its query, so this asks again. */
  run(command) {
    return retry(async () => {
      await this.#query('F1', `>${command}`);
      await this.pick(command, ATTEMPT_MS);
    });
  }

  openFile(path) {
    const editor = this.page.locator(`.editor-instance .monaco-editor.focused[data-uri$="/${path}"]`);
    return retry(async () => {
      await this.#query('Control+P', path);
      await this.pick(basename(path), ATTEMPT_MS);
      await editor.waitFor({ timeout: ATTEMPT_MS });
    });
  }

  async goTo(line, column) {
    await this.#query('Control+G', `:${line}:${column}`);
    await this.#pickerRows.filter({ hasText: `line ${line} and character ${column}` }).waitFor();
    await this.press('Enter');
    await becomes(() => this.cursor(), `Ln ${line}, Col ${column}`);
  }

  /** Searches by Ctrl+T until the rows are `expected`. The picker stays open. */
  findsSymbols(query, expected) {
    return retry(async () => {
      await this.#query('Control+T', `#${query}`);
      await becomes(() => this.picks(), expected, ATTEMPT_MS);
    });
  }

  /** Answers the dialog that asks where to save a file. */
  async saveAs(path) {
    await retry(async () => expect(await this.#pickerInput.inputValue()).to.match(/\.foo$/));
    await this.#pickerInput.fill(path);
    await this.press('Enter');
  }

  async renameInExplorer(name, newName) {
    const explorer = this.page.locator('.explorer-folders-view');
    await explorer.getByText(name, { exact: true }).click();
    await this.press('F2');
    await explorer.locator('input').fill(newName);
    await this.press('Enter');
  }

  /** The position and the size of the selection, as the status bar has them. */
  async cursor() {
    return (await this.page.locator('[id="status.editor.selection"]').innerText()).trim();
  }

  /** The text in the active editor. */
  async text() {
    const lines = await rowsOf(this.page.locator('.editor-instance .view-line'), ['span']);
    return lines.join('\n');
  }

  /** The pieces of text in the active editor, each with its colour. */
  colours() {
    return this.page.locator('.editor-instance .view-line').evaluateAll((lines) =>
      lines
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .flatMap((line) => [...line.querySelectorAll('span > span')])
        .map((piece) => [piece.textContent.replaceAll('\u00a0', ' '), getComputedStyle(piece).color]),
    );
  }

  /** The rows of the menu of code actions. */
  actions() {
    return rowsOf(this.page.locator('.action-widget .monaco-list-row.action'), ['.title']);
  }

  async showOutline() {
    await this.run('Explorer: Focus on Outline View');
  }

  outline() {
    return rowsOf(this.page.locator('.outline-pane .monaco-list-row'), ['.label-name', '.label-description']);
  }

  async showProblems() {
    await this.run('Problems: Focus on Problems View');
    await this.page.locator('.markers-panel').waitFor();
  }

  /** The rows of Problems, in the form `a.foo missing-token [Ln 1, Col 6]`. */
  async problems() {
    const parts = ['.label-name', '.marker-code', '.marker-line'];
    const selector = '.markers-panel .monaco-list-row:visible:not(:has(.related-info-resource))';
    const rows = await rowsOf(this.page.locator(selector), parts);
    let file;
    return rows
      .flatMap((row) => {
        if (row.includes('[Ln ')) return `${file} ${row.replace(/[()]/g, '').replace(' | ', ' ')}`;
        file = row || file;
        return [];
      })
      .sort();
  }

  /** All notifications, also those whose pop-up has gone. */
  async notifications() {
    const center = this.page.locator('.notifications-center.visible');
    if (!(await center.isVisible())) await this.page.locator('[id="status.notifications"]').click();
    await center.waitFor();
    return center.locator('.notification-list-item-message').allInnerTexts();
  }
}

/** For each row from the top, the texts of those of its `parts` that it has. VS Code reuses rows in any order. */
function rowsOf(rows, parts) {
  return rows.evaluateAll(
    (elements, selectors) =>
      elements
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((row) =>
          selectors
            .map((selector) => row.querySelector(selector)?.textContent.replaceAll('\u00a0', ' ').trim())
            .filter(Boolean)
            .join(' | '),
        ),
    parts,
  );
}
