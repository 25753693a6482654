import { createRequire } from 'node:module';
import { inflateSync } from 'node:zlib';
import { createCanvas } from '@napi-rs/canvas';
import fc from 'fast-check';
import t from 'tap';
import { inVisualOrder, levelsOf } from '#dist/core/demo/docsets/fo/bidi.js';
import { render, report } from '../../../support/docsets.js';

const near = (t, actual, expected, message) =>
  t.ok(Math.abs(actual - expected) < 0.1, `${message}: ${actual} for ${expected}`);
const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const fontsOf = ({ raw }) => [...new Set([...raw.matchAll(/\/BaseFont \/(?:\w+\+)?(\S+)/g)].map(([, name]) => name))];

t.test('the two layouts, with header, footer and page numbers', async (t) => {
  const bands = '<header><p>Head <patient-id/></p></header><footer><page-number/></footer>';
  const body = numbered(60, (index) => `<p>Line ${index}</p>`);
  const { pages, raw, warnings } = await render(report(body, bands));
  t.same(warnings, []);
  t.match(raw, '/MediaBox [0 0 612 792]');
  t.match(
    pages.map(({ text }) => text),
    [/^Head 42\nLine 0\n[^]*Line 39\n1$/, /^Head 42\nLine 40\n[^]*Line 59\n2$/],
  );
  t.match(pages[0].at('Line 0'), { x: 72, size: 12 });
  near(t, pages[0].at('Line 0').y - pages[0].at('Head').y, 72, 'the body is an inch below the header');
  near(t, pages[0].at('Line 1').y - pages[0].at('Line 0').y, 15, 'spaces that meet are merged');
  const wide = await render(report(body, `<format layout="landscape"/>${bands}`));
  t.match(wide.raw, '/MediaBox [0 0 792 612]');
  near(t, wide.pages[0].at('Line 0').y - wide.pages[0].at('Head').y, 36, 'half an inch');
});

t.test('a standard font states its widths, for a viewer that must substitute another', async (t) => {
  const { raw } = await render(report('<p>Wide</p>'));
  const widths = /\/BaseFont \/Times-Roman[^>]*\/FirstChar 32\s+\/LastChar 255\s+\/Widths \[([\d ]+)\]/
    .exec(raw)[1]
    .split(' ');
  // From Adobe's metrics of Times-Roman: the space, W, the em dash and ÿ.
  t.same(
    [32, 87, 151, 255].map((code) => Number(widths[code - 32])),
    [250, 944, 1000, 500],
  );
});

t.test('white space, breaks, inheritance and alignment', async (t) => {
  const result = await render(
    report(`<p font-family="Courier" font-size="10pt"> a\n <span font-weight="bold"> b </span> <span font-size="200%">c</span><br/> d</p>
      <p font-family="monospace" font-size="10pt" text-align="right" end-indent="1in">right</p>
      <p margin-left="1cm" padding="2pt 10pt" border="1pt solid red" space-before.optimum="20pt">boxed</p>
      <p><a href="http://example.org/é x">link</a><fo:inline color="rgb(255,0,0)"> raw</fo:inline></p>`),
  );
  const [page] = result.pages;
  t.equal(page.text, 'a b c\nd\nright\nboxed\nlink raw');
  t.same(fontsOf(result).sort(), ['Courier', 'Courier-Bold', 'Times-Roman']);
  t.match(page.at('c'), { size: 20, x: 96 });
  near(t, page.at('right').x, 612 - 54 - 72 - 30, 'right');
  near(t, page.at('boxed').x, 72 + 28.35 + 11, 'inside margin, border and padding');
  t.match(result.raw, '/URI (http://example.org/%C3%A9%20x)');
  t.match(page.content, '1 0 0 scn');
  t.same(result.warnings, []);
});

t.test('a container is placed from the edges of the page or of its region', async (t) => {
  const container = (position) =>
    `<fo:block-container absolute-position="${position}" right="10pt" top="0" width="100pt">${position}</fo:block-container>`;
  const [page] = (await render(report(container('fixed') + container('absolute')))).pages;
  t.same([page.at('fixed').x, page.at('absolute').x], [612 - 110, 612 - 54 - 110]);
  near(t, page.at('absolute').y - page.at('fixed').y, 108, 'the top of the body');
});

t.test('a table repeats its header on each page, and a tall row is divided', async (t) => {
  const row = (text) => `<fo:table-row><fo:table-cell><fo:block>${text}</fo:block></fo:table-cell></fo:table-row>`;
  const rows = numbered(30, (index) => row(`r${index}`)) + row(numbered(70, (index) => `t${index}<br/>`)) + row('last');
  const { pages } = await render(
    report(
      `<fo:table><fo:table-header>${row('Head')}</fo:table-header><fo:table-body>${rows}</fo:table-body></fo:table>`,
    ),
  );
  t.same(
    pages.map(({ texts }) => texts[0].text),
    ['Head', 'Head', 'Head'],
  );
  const shown = pages.flatMap(({ texts }) => texts.slice(1).map(({ text }) => `${text} `)).join('');
  t.equal(shown, `${numbered(30, (index) => `r${index} `)}${numbered(70, (index) => `t${index} `)}last `);
  const [page] = (
    await render(
      report('<table><tc column-width="1in"/><tc column-width="50%"/><tr><td>a</td><td>b</td><td>c</td></tr></table>'),
    )
  ).pages;
  t.same(
    page.texts.map(({ x }) => x),
    [72, 144, 387],
  );
});

t.test('no word is lost, repeated or set outside the page, however things nest', async (t) => {
  const attributes = fc.constantFrom(
    '',
    'padding="9pt" border="1pt solid"',
    'font-size="30pt"',
    'keep-together="always"',
    'keep-with-next="always"',
    'break-before="page"',
    'text-align="justify"',
  );
  const { content } = fc.letrec((tie) => ({
    content: fc.oneof(
      { maxDepth: 3 },
      fc.integer({ min: 0, max: 150 }).map((count) => '@ '.repeat(count)),
      tie('block'),
      tie('table'),
    ),
    block: fc
      .tuple(attributes, fc.array(tie('content'), { maxLength: 3 }))
      .map(([own, inner]) => `<p ${own}>${inner.join('')}</p>`),
    cell: fc
      .tuple(fc.integer({ min: 1, max: 2 }), tie('content'))
      .map(([span, inner]) => `<fo:table-cell number-rows-spanned="${span}"><p>${inner}</p></fo:table-cell>`),
    table: fc
      .array(fc.array(tie('cell'), { maxLength: 2 }), { maxLength: 3 })
      .map(
        (rows) =>
          `<fo:table><fo:table-body>${rows.map((cells) => `<fo:table-row>${cells.join('')}</fo:table-row>`).join('')}</fo:table-body></fo:table>`,
      ),
  }));
  const property = fc.asyncProperty(content, async (body) => {
    const { pages, warnings } = await render(report(body));
    const texts = pages.flatMap((page) => page.texts);
    const count = (text) => text.split('@').length;
    return (
      warnings.length === 0 &&
      count(texts.map(({ text }) => text).join('')) === count(body) &&
      texts.every(({ y }) => y > 108 && y < 713)
    );
  });
  await t.resolves(fc.assert(property, { seed: 11, numRuns: 250 }));
});

t.test('images of each kind, their sizes, and those that cannot be shown', async (t) => {
  const canvas = createCanvas(40, 20);
  canvas.getContext('2d').fillRect(0, 0, 20, 20);
  const png = canvas.toBuffer('image/png');
  const redBmp = Buffer.alloc(58);
  redBmp.write('BM');
  for (const [at, value] of [
    [2, 58],
    [10, 54],
    [14, 40],
    [18, 1],
    [22, 1],
    [26, 1],
    [28, 24],
    [56, 255],
  ])
    redBmp[at] = value;
  const files = {
    'Pics/a b.png': png,
    'a.jpg': canvas.toBuffer('image/jpeg'),
    'a.gif': canvas.toBuffer('image/gif'),
    'a.bmp': redBmp,
    'cut.png': png.subarray(0, 40),
    'a.txt': 'text',
  };
  const { pages, warnings, raw } = await render({
    ...files,
    'pdfSource.xml':
      report(`<p><image src="pics\\A B.png"/><image src="a.jpg" content-width="2in"/><image src="a.gif" height="1in"/><image src="a.bmp" content-width="20in"/>
      <image src="gone.png"/><image src="cut.png"/><image src="a.txt"/><image src="ftp://127.0.0.1/a.png"/></p>`),
  });
  const sizes = [
    ...pages
      .map(({ content }) => content)
      .join('')
      .matchAll(/(\S+) 0 0 -(\S+) \S+ \S+ cm\n\/\w+ Do/g),
  ].map(([, ...size]) => size.join('x'));
  t.same(sizes, ['40x20', '144x72', '144x72', '486x486']);
  t.match(raw, /\/SMask[^]*DCTDecode/);
  t.equal(
    inflateSync(Buffer.from(/\/Width 1\n[^]*?stream\n([^]*?)\nendstream/.exec(raw)[1], 'latin1')).toString('hex'),
    'ff0000',
  );
  t.match(warnings, [
    /^2: .*gone.png: there is no such file/,
    /cut.png is damaged/,
    /a.txt: it is no PNG/,
    /nothing is fetched/,
  ]);
});

t.test('fonts are embedded only for the letters that need them', async (t) => {
  const named = (familyName, fonts) => render(report(), { patient: { familyName }, fonts });
  t.same(fontsOf(await named('S\u030ciska')), ['Times-Roman']);
  for (const name of ['Nguyễn', 'Ковальчук', 'Σταύρου']) t.same(fontsOf(await named(name)), ['DejaVuSerif']);
  t.same(fontsOf(await named('כהן')), ['DejaVuSans']);
  t.match((await named('山田')).warnings, [/no font has 山 \(U\+5C71\), 田 \(U\+7530\).*Set pdfFont on <config>/]);
  const mathematics = createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuMathTeXGyre.ttf');
  t.match((await named('𝔄')).warnings, [/U\+1D504/]);
  const helped = await named('𝔄', [mathematics]);
  t.same(helped.warnings, []);
  t.match(fontsOf(helped).join(), 'DejaVuMathTeXGyre');
});

t.test('right-to-left words are ordered, and numbers within them are not reversed', (t) => {
  const text = 'Dr אב (12) גד, 3 mg';
  const levels = levelsOf(text);
  const shown = inVisualOrder([...text].map((letter, index) => ({ letter, level: levels[index] })));
  t.same(
    shown.map(({ letter }) => letter),
    [...'Dr 3 ,', 'ד', 'ג', ...' )12( ', 'ב', 'א', ...' mg'],
  );
  t.same(levelsOf('אב.'), [1, 1, 1], 'a full stop ends a Hebrew sentence on the left');
  t.end();
});

t.test('what is not understood is shown and warned of', async (t) => {
  const { pages, warnings } = await render(
    report(
      '<p font-size="big" colour="red">\n<b>bold</b> <fo:footnote>note</fo:footnote> <constructor/></p>\n<table><td>stray</td></table>',
    ),
  );
  t.equal(pages[0].text.trim(), 'bold note');
  t.match(warnings.sort(), [
    /^1: colour="red" is ignored/,
    /^1: font-size="big" is ignored/,
    /^2: <b> is not understood/,
    /^2: <constructor>/,
    /^2: <fo:footnote> is not supported/,
    /^3: <td> is left out/,
  ]);
});
