import t from 'tap';
import { detectFormat } from '#dist/core/testkit/docs/format.js';
import { readReadme, splitTitle } from '#dist/core/testkit/docs/readme.js';
import { collectionsOf, sectionsOf } from '#dist/core/testkit/kits.js';
import { writeFiles } from '../../support/kit-files.js';
import { scratch } from '../../support/server.js';

const testIn = (folder) => ({ folder, kit: { folder } });
const readmeIn = (folder) => readReadme(folder, testIn(folder));
const read = (content, file = 'readme.txt') => splitTitle(readmeIn(writeFiles(scratch(), { [file]: content })));

t.test('the format is told from the content', async (t) => {
  const samples = {
    text: [
      'One line.\n\n\tAn indented one.',
      'Add a second <DocumentUniqueId/> element when a < b.',
      'Sections get_by_uid and get_by_uuid take 2 * 3 * 4 steps.',
    ],
    html: [
      '<!DOCTYPE html>\n<html><body>\n- not a list\n</body></html>',
      'It sends:<ul>\n<li/>a query\n</ul>',
      'It is <b>not</b> stored.',
    ],
    markdown: [
      '## Steps',
      '- one\n- two',
      '1. one\n2. two',
      'It is **not** stored.',
      'It is *not* stored.',
      'See [the rules](rules.html).',
      'A page starts with `<html>`.',
      '```\n<html>\n<p>\n```',
      'a | b\n--- | ---\n1 | 2',
      '# Steps\n\n<p>Loose HTML</p>',
    ],
  };
  for (const [format, texts] of Object.entries(samples))
    for (const text of texts) t.equal(detectFormat(text), format, JSON.stringify(text));
});

t.test('the title is plain text, and the description does not repeat it', async (t) => {
  const cases = [
    ['A title\n\n  Indented.\n', 'A title', 'text', '  Indented.'],
    ['\n\nA title\nText.', 'A title', 'text', 'Text.'],
    ['# A title #\n\nText.', 'A title', 'markdown', 'Text.'],
    ['A title\n=======\nText.', 'A title', 'text', 'Text.'],
    ['1. A <Slot> & a < b\nText.', '1. A <Slot> & a < b', 'text', 'Text.'],
    ['<b>A</b> title\n<p>Text.</p>', 'A title', 'html', '<p>Text.</p>'],
    ['A title\n<h2>A title</h2><h2>Steps</h2>', 'A title', 'html', '<h2>Steps</h2>'],
    ['<h3>Q &amp;\nA</h3><p>Text.</p>', 'Q & A', 'html', '<p>Text.</p>'],
    ['', '', 'text', ''],
  ];
  for (const [written, ...expected] of cases) {
    const { title, format, content } = read(written);
    t.same([title, format, content], expected, JSON.stringify(written));
  }
});

t.test('readme.xhtml replaces readme.txt, and a name may be in any case', async (t) => {
  const page = '<html><head><title>Caf&eacute;</title></head><body><h1>Other</h1></body></html>';
  const folder = writeFiles(scratch(), { 'readme.txt': 'Old', 'readme.xhtml': page });
  t.has(splitTitle(readmeIn(folder)), { title: 'Café', format: 'html' });
  t.equal(read('Upper', 'README.TXT').title, 'Upper');
  t.equal(readmeIn(scratch()), undefined);
});

const SAVED_AS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  "DOS's end-of-file mark": (text) => `${text}\x1a`,
};

for (const [name, save] of Object.entries(SAVED_AS))
  t.test(`files saved with ${name} read the same`, async (t) => {
    t.strictSame(read(save('Zoë’s test\n\n- one\n- two\n')), {
      title: 'Zoë’s test',
      format: 'markdown',
      content: '- one\n- two',
      note: undefined,
    });
    const files = { 'index.idx': save('first\n\n envoyé \n'), 'collections.txt': save('reg\treg_mu\nRep/\n') };
    const test = testIn(writeFiles(scratch(), files));
    t.same(
      sectionsOf(test).map((section) => section.name),
      ['first', 'envoyé'],
    );
    t.same(collectionsOf(test), ['reg', 'reg_mu', 'rep']);
  });

t.test('a legacy code page is guessed for prose only, and never silently', async (t) => {
  const bytes = (text) => Buffer.from(text, 'latin1');
  t.match(read(bytes('Zo\xeb\x92s test')), { title: 'Zoë’s test', note: /readme.txt is not UTF-8.*windows-1252/ });
  const declared = read(bytes('<html><meta charset="iso-8859-2"><title>\xa3\xf3d\xbc</title></html>'));
  t.strictSame([declared.title, declared.note], ['Łódź', undefined]);
  const folder = writeFiles(scratch(), { 'index.idx': bytes('first\nenvoy\xe9\n') });
  t.throws(() => sectionsOf(testIn(folder)), /index.idx: line 2 has bytes that are not UTF-8. Save it as UTF-8/);
});
