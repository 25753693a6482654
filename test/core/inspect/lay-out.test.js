import fc from 'fast-check';
import t from 'tap';
import { tokensOf } from '#dist/apps/console/message/colour.js';
import { loadCodes } from '#dist/core/cache/environments.js';
import { locateCache } from '#dist/core/cache/layout.js';
import { layOut } from '#dist/core/inspect/lay-out.js';
import { xmlRows } from '#dist/core/inspect/xml-rows.js';
import { validate } from '#dist/index.js';
import { ACTIONS, adt, entry, envelope, mtom, MTOM_TYPE, query, slot, submission } from '../../support/messages.js';
import { patientId, scratch } from '../../support/server.js';

const codes = loadCodes(locateCache(scratch()));
const patient = patientId('P1');
const indented = ({ rows }) => rows.map(({ depth, text }) => '  '.repeat(depth) + text);

t.test('XML is indented as it was written', async (t) => {
  const body = `<?xml version="1.0"?><p:a xmlns:p='u' k="1>2"><!-- <b> --><b>x &amp; <![CDATA[<y>]]></b>\n<c/>loose<d><e></e></d></p:a>`;
  const layout = await layOut({ body, page: 1 });
  t.same(indented(layout), [
    '<?xml version="1.0"?>',
    `<p:a xmlns:p='u' k="1>2">`,
    '  <!-- <b> -->',
    '  <b>x &amp; <![CDATA[<y>]]></b>',
    '  <c/>',
    '  loose',
    '  <d>',
    '    <e></e>',
    '  </d>',
    '</p:a>',
  ]);
  t.same(
    layout.rows.flatMap(({ line }) => line ?? []),
    [1, 2],
  );
});

t.test('however broken a message is, rows and colours lose nothing of it', async (t) => {
  const piece = fc.constantFrom(
    ...'<a> </a> <b/> < > " \' = <!-- --> <![CDATA[ ]]> <? ?> <! / x é'.split(' '),
    ' ',
    '\n',
    '\r',
  );
  const squeezed = (text) => text.replace(/\s/g, '');
  const keepsAll = fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), (pieces) => {
    const rows = xmlRows(pieces.join('')).map(({ text }) => text);
    const coloured = (row, syntax) =>
      tokensOf(row, syntax)
        .map(([, text]) => text)
        .join('');
    return (
      squeezed(rows.join('')) === squeezed(pieces.join('')) &&
      rows.every((row) => coloured(row, 'xml') === row && coloured(row, 'hl7') === row)
    );
  });
  t.doesNotThrow(() => fc.assert(keepsAll, { seed: 7, numRuns: 3000 }));
});

const two = submission(patient, entry(patient, 'first', '2.999.1.1') + entry(patient, 'second', '2.999.1.2'));
const inSecond = (from, to) => two.replace(/<ExtrinsicObject id="second".*/s, (rest) => rest.replace(from, to));
const FIND = 'urn:uuid:14d4debf-8f97-4251-9a74-a90016b0af0d';
const STATUS = slot('$XDSDocumentEntryStatus', "('urn:oasis:names:tc:ebxml-regrep:StatusType:Approved')");

/** A message with one fault; the row that is meant; and rows that must stand before it, nearest last. */
const FAULTS = {
  'a value': [inSecond('en-GB', 'en_GB &amp; x'), /^<Value>en_GB &amp; x/, 'id="second"'],
  'a value that another slot may have': [
    inSecond('<Value>5<', '<Value>en-GB<'),
    /^<Value>en-GB/,
    'id="second"',
    'name="size"',
  ],
  'a code': [inSecond('"REPORTS"', '"N"'), /^<Classification id="second-class"/],
  'a missing attribute': [inSecond(slot('languageCode', 'en-GB'), ''), /^<ExtrinsicObject id="second"/],
  'a missing code': [
    inSecond(/<Classification id="second-type".*?<\/Classification>/, ''),
    /^<ExtrinsicObject id="second"/,
  ],
  'an unknown slot': [inSecond('<!--slots-->', slot('colour', 'red')), /^<Slot name="colour"/],
  'an identifier': [inSecond('value="P1^^^', 'value="P1^'), /^<ExternalIdentifier id="second-patient"/],
  'a MIME type': [inSecond('text/plain', 'text/odd'), /^<ExtrinsicObject id="second"/],
  'an unknown element': [inSecond('<!--slots-->', '<Colour/>'), /^<Colour/],
  'an unknown attribute': [inSecond('<Slot name="hash"', '<Slot tint="x" name="hash"'), /^<Slot tint/],
  'one of many elements': [inSecond('<Slot name="hash"', '<Slot'), /^<Slot>/],
  'an association': [
    two.replace(/(id="second-member" associationType=")[^"]*/, '$1urn:odd'),
    /^<Association id="second-member"/,
  ],
  'a parameter': [
    query(FIND, STATUS + slot('$XDSDocumentEntryPatientId', 'unquoted')),
    /unquoted|\$XDSDocumentEntryPatientId/,
  ],
  'an action': [envelope(ACTIONS.ret, two), /^<w:Action/],
  'another patient': [inSecond('value="P1', 'value="P2'), /^<ExternalIdentifier id="second-patient"/],
  'a bare ampersand': [inSecond('L7^^^&amp;', 'L7^^^&'), /^<Value>L7\^+&2/, 'id="second"'],
  'a DOCTYPE': [`<!DOCTYPE a>${two}`, /^<!DOCTYPE/],
  'broken XML': [inSecond('</ValueList>', '</List>'), /^<\/List>/],
};

t.test('a finding points at its place, with or without line breaks in the message', async (t) => {
  for (const [fault, [message, meant, ...before]] of Object.entries(FAULTS))
    for (const body of [
      message,
      message.replaceAll('\n', ''),
      message.replaceAll('><', '>\r\n<').replaceAll('\r\n</Value>', '</Value>'),
    ]) {
      const { findings } = await validate(body, { codes });
      const { places, rows } = await layOut({ body, log: findings, page: 1 });
      const place = places[findings.findIndex(({ severity }) => severity === 'error')];
      t.match(place?.text, meant, `${fault}, in ${body.split('\n').length} lines`, { findings });
      for (const text of before) {
        const attribute = text.startsWith('id') ? /^<ExtrinsicObject/ : /^<Slot/;
        t.match(rows.slice(0, place.row + 1).findLast((row) => attribute.test(row.text)).text, text);
      }
    }
});

t.test('a finding that names no place gets none', async (t) => {
  const log = [{ severity: 'error', code: 'XDSRegistryBusy', message: 'The Slot machine is busy.', location: '' }];
  t.same((await layOut({ body: two, log, page: 1 })).places, [undefined]);
});

t.test('a character is marked, also after others that take two places', async (t) => {
  const body = '<a><!-- 😀😀 & --><b>R&D; x & y</b></a>'.replace('R&D;', '😀');
  const { places } = await layOut({ body, log: (await validate(body)).findings, page: 1 });
  t.equal(places[0].text.slice(...places[0].span), '&');
});

t.test("an object's own id points at it, and not at a part that holds it too", async (t) => {
  const log = [
    {
      severity: 'error',
      code: 'X',
      message: 'The id is already that of second-1;',
      location: 'DocumentEntry second-1, line 1',
    },
  ];
  const body = two.replaceAll('"second"', '"second-1"').replaceAll('\n', '').replace('id="second-1"', 'id=" second-1"');
  t.match((await layOut({ body, log, page: 1 })).places[0].text, /^<ExtrinsicObject id=" second-1"/);
});

t.test('a long line of text goes on in further rows, and very many lines are bounded', async (t) => {
  const line = `{"a":"${'x😀'.repeat(3000)}"}`;
  const { rows } = await layOut({ body: `${line}\n\nend\n`, page: 1 });
  t.equal(
    rows
      .slice(0, -2)
      .map(({ text }) => Buffer.from(text))
      .join(''),
    line,
  );
  t.same(
    rows.slice(-3).map((row) => [row.line, row.text.slice(-3)]),
    [
      [undefined, line.slice(-3).padStart(3)],
      [2, ''],
      [3, 'end'],
    ],
  );
  t.equal((await layOut({ body: `x${'\n'.repeat(2e6)}x`, page: 1 })).total, 500_000);
});

t.test('an HL7 finding marks its field', async (t) => {
  const body = adt('A04', 'PID|1||P1^^^&1.2&ISO||Doe');
  const log = ['PID-3', 'MSH-9', 'MRG-1'].map((location) => ({ severity: 'error', code: 'AE', message: '', location }));
  const { places, syntax } = await layOut({ body, log, page: 1 });
  t.equal(syntax, 'hl7');
  t.same(
    places.map((place) => place?.text.slice(...place.span)),
    ['P1^^^&1.2&ISO', 'ADT^A04', undefined],
  );
});

t.test('MIME parts are listed, also of a body that is cut short', async (t) => {
  const whole = Buffer.from(mtom('<a/>', { doc: 'hello' }));
  const headers = `POST / HTTP/1.1\r\nContent-Type: ${MTOM_TYPE}\r\n`;
  t.match(await layOut({ headers, body: whole, page: 1 }), {
    parts: [
      { contentId: 'root', isMain: true },
      { contentId: 'doc', bytes: 5, isMain: false },
    ],
    rows: [{ text: '<a/>' }],
  });
  t.match(await layOut({ headers, body: whole.subarray(0, -13), page: 1 }), {
    parts: [{}, { bytes: 3 }],
    problem: /cut short/,
  });
  t.match(await layOut({ body: `${headers}\r\n${whole}`, page: 1 }), { head: /^POST/, parts: [{}, { bytes: 5 }] });
});

t.test('other encodings show the same text', async (t) => {
  const bodies = [
    Buffer.from('\ufeff<a>Zoë</a>', 'utf16le'),
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>Zoë</a>', 'latin1'),
    '<?xml version="1.0" encoding="ISO-8859-1"?><a>Zoë</a>',
    Buffer.from('<a>Zoë</a>', 'latin1'),
  ];
  for (const body of bodies) t.equal((await layOut({ body, page: 1 })).rows.at(-1).text, '<a>Zoë</a>');
  t.match(await layOut({ body: Buffer.from([0x1f, 0x8b, 8, 0, 0, 0]), page: 1 }), { syntax: 'binary', total: 0 });
});

t.test('a long message is paged, and a long row is cut', async (t) => {
  const body = `<a>${'<b/>'.repeat(2500)}<c>${'x'.repeat(5000)}</c></a>`;
  const last = await layOut({ body, page: 99 });
  t.match(last, { page: 3, total: 2503, rows: { length: 503 } });
  t.match(last.rows.at(-2), { cut: 3007 });
});
