import { expect } from 'chai';
import fc from 'fast-check';
import { fixAll } from '../../../server/foo/features/fix-all.js';
import { format } from '../../../server/foo/features/formatting.js';
import { ifLossless } from '../../../server/foo/features/lossless.js';
import { plannedEdits, quickFix } from '../../../server/foo/features/quick-fixes.js';
import { rename } from '../../../server/foo/features/declared-names.js';
import { sortDeclarations } from '../../../server/foo/features/sort-declarations.js';
import { planCopy, planDelete, planMove } from '../../../server/index.js';
import { ModelError, TextBuffer } from '../../../shared/index.js';
import { minimalEdit } from '../../../shared/text/edit.js';
import { conflictText, typedText, validText } from '../../support/arbitraries.js';
import { itAtAnySize, runs } from '../../support/hooks.js';
import { after, bodyOf, modelOn } from '../../support/models.js';

/** A lexer that shares nothing with the product's. */
const tokens = (text) => text.match(/\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|\^?\w+|[^ \t\r\n]/gu) ?? [];

function without(all, taken) {
  const rest = [...all];
  for (const token of taken) if (rest.includes(token)) rest.splice(rest.indexOf(token), 1);
  return rest;
}

/** The tokens of the declarations that follow the grammar and repeat an earlier one. */
function repeatedTokens(text) {
  const code = ` ${tokens(text)
    .filter((token) => !/^\/[/*]/.test(token))
    .join(' ')}`;
  const all = code.match(/ var \^?\w+ ;| def \^?\w+ \( (?:, )?(?:\^?\w+ (?:, \^?\w+ )*)?\) \{ \}/g) ?? [];
  return all.filter((declaration, index) => all.indexOf(declaration) < index).flatMap(tokens);
}

const ACTIONS = {
  'fix all': fixAll,
  sorting: sortDeclarations,
  formatting: format,
};
const run = (action, text) => after(bodyOf(text), ACTIONS[action](bodyOf(text)) ?? []);

describe('an edit that nobody reviews', () => {
  const property = (text, check) => fc.assert(fc.property(text, check), runs(600));

  itAtAnySize('fix all removes only commas and exact duplicates, and adds only punctuation', () => {
    property(typedText, (text) => {
      const [before, now] = [tokens(text), tokens(run('fix all', text))];
      expect(without(before, [...now, ...repeatedTokens(text)]).join('')).to.match(/^,*$/);
      expect(without(now, before).join('')).to.match(/^[,;(){}]*$/);
    });
  });

  itAtAnySize('fix all adds no error', () => {
    const errors = (text) =>
      bodyOf(text).problems.filter((each) => each.severity === 'error' && !/^late/.test(each.code));
    property(typedText, (text) => void expect(errors(run('fix all', text)).length).to.be.at.most(errors(text).length));
  });

  itAtAnySize('sorting keeps all tokens, and formatting their order too', () => {
    property(typedText, (text) => {
      expect(tokens(run('sorting', text)).sort()).to.eql(tokens(text).sort());
      expect(tokens(run('formatting', text))).to.eql(tokens(text));
    });
  });

  itAtAnySize('leaves a file in mid-merge alone', () => {
    // A half-typed `/*` hides the markers in a comment.
    const unhidden = conflictText.filter((text) => !/\/\*(?![^\n]*\*\/)/.test(text));
    property(unhidden, (text) => Object.keys(ACTIONS).every((action) => run(action, text) === text));
  });

  itAtAnySize('still mends every fault of punctuation and order in a file that has no other', () => {
    const faulty = fc.constantFrom(
      'var $',
      'var $;',
      'def $(',
      'def $(,a b) {}',
      'def $(a,) {',
      'def $',
      'def $ a) {}',
    );
    property(fc.array(faulty), (lines) => {
      const fixed = bodyOf(run('fix all', lines.map((line, index) => line.replace('$', `n${index}`)).join('\n')));
      expect([fixed.problems, fixed.children.length]).to.eql([[], lines.length]);
    });
  });

  itAtAnySize('is never withheld from a valid file', () => {
    property(validText, (text) => {
      expect(format(bodyOf(text))).to.be.an('array');
      const names = bodyOf(run('sorting', text)).element.variables.map(({ name }) => name.toLowerCase());
      expect(names).to.eql(names.toSorted());
    });
  });

  const FIX = { commas: 1, duplicates: false };
  for (const [before, result, removals, isOffered] of [
    ['var a; var b;', 'var b;\nvar a;', undefined, true],
    ['var a; // c', 'var a;', undefined, false],
    ['var a; // c\nvar b;', 'var a; // c var b;', undefined, false],
    ['var a', 'var a;', undefined, false],
    ['var a', 'var a;', FIX, true],
    ['var a;', 'var a; var a;', FIX, false],
    ['def f(a,) {}', 'def f(a) {}', FIX, true],
    ['def f(a,,) {}', 'def f(a) {}', FIX, false],
    ['var a = 1;', 'var a 1;', FIX, false],
    ['var a; var a;', 'var a;', FIX, false],
    ['var a; var a;', 'var a;', { ...FIX, duplicates: true }, true],
    ['var a; var a = 1;', 'var a;', { ...FIX, duplicates: true }, false],
    ['=======\nvar a', '=======\nvar a;', FIX, false],
  ]) {
    it(`is ${isOffered ? 'offered' : 'withheld'} for ${JSON.stringify([before, result, removals])}`, () => {
      expect(ifLossless(bodyOf(before), [minimalEdit(before, result)], removals) !== undefined).to.equal(isOffered);
    });
  }
});

describe('in text without spaces', () => {
  const piece = fc.constantFrom(
    ...'def^f( def^g(a var^x var^x; def^f(){} a ^b ^b , , , ) { } ; ^ / * /**/ var def'.split(' '),
  );
  const denseText = fc.array(piece, { maxLength: 8, size: 'max' }).map((pieces) => pieces.join(''));

  itAtAnySize('a rename changes one token and no other', () => {
    fc.assert(
      fc.property(denseText, fc.constantFrom('fresh', '^fresh'), (text, name) => {
        const file = bodyOf(text);
        for (const range of file.childBodies.flatMap((each) => [
          each.identifyingRange,
          ...each.properties.parameters,
        ])) {
          const [{ edits }] = rename(file, range.start + Number(text[range.start] === '^'), name);
          const expected = [...tokens(text.slice(0, range.start)), name, ...tokens(text.slice(range.end))];
          expect(tokens(after(file, edits))).to.eql(expected);
        }
      }),
      runs(1500),
    );
  });

  itAtAnySize('no fix or deletion joins two tokens', () => {
    fc.assert(
      fc.property(denseText, (text) => {
        const file = bodyOf(text);
        const fixes = file.problems.map((problem) => quickFix(file, problem)?.edits());
        const deletions = file.children.map((child) => plannedEdits(() => planDelete([child])));
        for (const edits of [fixAll(file), ...fixes, ...deletions])
          expect(without(tokens(after(file, edits ?? [])), tokens(text)).join('')).to.match(/^[,;(){}]*$/);
      }),
      runs(3000),
    );
  });
});

describe('an operation on broken text', () => {
  itAtAnySize('keeps every token that it was not asked to remove, or is refused', () => {
    let applied = 0;
    fc.assert(
      fc.property(typedText, typedText, fc.nat(), fc.nat(2), (textA, textB, pick, which) => {
        const { model } = modelOn([]);
        const [a, b] = [textA, textB].map((text, index) => {
          const file = model.externalFile(`${index}.foo`);
          file.becomeWorkingCopy({ buffer: new TextBuffer(text) });
          return file;
        });
        const chosen = a.children[pick % a.children.length];
        fc.pre(chosen !== undefined);
        const own = tokens(a.body.snapshot.slice(chosen.body.fullRange));
        const all = () => [a, b].flatMap(({ buffer }) => tokens(buffer.text.replace(/\r\n?/g, '\n'))).sort();
        const before = all();
        try {
          [planMove, planCopy, planDelete][which]([chosen], b).apply();
          applied++;
        } catch (error) {
          expect([error instanceof ModelError, a.buffer.text, b.buffer.text]).to.eql([true, textA, textB]);
          return;
        }
        if (which === 0) expect(all()).to.eql(before);
        const lost = without(before, [...all(), ...(which === 2 ? own : [])]);
        expect(lost.filter((token) => which !== 2 || !/^\/[/*]/.test(token))).to.eql([]);
      }),
      runs(600),
    );
    expect(applied).to.be.above(200);
  });
});
