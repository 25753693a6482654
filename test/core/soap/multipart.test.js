import t from 'tap';
import { join } from '#dist/core/base/content.js';
import { bareId } from '#dist/core/soap/content-id.js';
import { parseMediaType } from '#dist/core/soap/media-type.js';
import { splitMultipart } from '#dist/core/soap/multipart.js';
import { envelopeBytes, readPackage } from '#dist/core/soap/read.js';
import { attach, writeSoap } from '#dist/core/soap/write.js';
import { mtom, MTOM_TYPE } from '../../support/messages.js';

const contents = async (body) =>
  (await splitMultipart(Buffer.from(body), 'b')).map(({ content }) => content.toString());

t.test('media types as clients write them', async (t) => {
  const { type, parameters } = parseMediaType(
    'Multipart/Related;Boundary=uuid:1+id=2 ; start-info="application/soap+xml; action=\\"urn:a\\"";start=<x>',
  );
  t.equal(type, 'multipart/related');
  t.same(Object.fromEntries(parameters), {
    boundary: 'uuid:1+id=2',
    'start-info': 'application/soap+xml; action="urn:a"',
    start: '<x>',
  });
});

t.test('comments may nest and stand anywhere, but a bare value keeps its parentheses', async (t) => {
  for (const header of [
    '(a) text/xml (b; x=2); (c) x (d) = (e) 1= (f (g) \\) ;x=3)',
    'text/xml(a);x=(b)"1="(c; x=2)',
    'text/xml; y="\\" (" (a; x=2); x=1=',
  ]) {
    const { type, parameters } = parseMediaType(header);
    t.same([type, parameters.get('x')], ['text/xml', '1='], header);
  }
  t.same(
    [...parseMediaType('a/b; p=(1); q=x(2); r="y (3)"; s=(4').parameters.values()],
    ['(1)', 'x(2)', 'y (3)', '(4'],
  );
  const ids = ['(a) <1@x>(b (c))', '<1 (2) 3>', 'scan (1).pdf', 'scan(2)'];
  t.same(ids.map(bareId), ['1@x', '1 (2) 3', 'scan (1).pdf', 'scan(2)']);
  const tooLong = `${'x'.repeat(20_000)} (a)`;
  t.ok(bareId(tooLong) === tooLong, 'what no header can hold is not searched');
  const root = 'Content-Type: text/xml; charset=latin1(a)\r\nContent-Transfer-Encoding: base64(b)\r\n\r\nPGE+6TwvYT4=';
  t.equal((await readPackage('multipart/related; boundary=b', Buffer.from(`--b\r\n${root}\r\n--b--`))).root.text, 'é');
});

t.test('what is written has Content-IDs of its own, and only well-formed, discrete types', async (t) => {
  const headersFor = async (mimeType) => {
    const attachments = [];
    const xml = [attach(attachments, mimeType, Buffer.from('x'))];
    const { contentType, pieces } = writeSoap({ xml, attachments }, { action: 'urn:a', mtom: true, headers: '' });
    const parts = await splitMultipart(join(pieces), parseMediaType(contentType).parameters.get('boundary'));
    return parts.map(({ headers }) => headers);
  };
  const ids = [...(await headersFor('a/b')), ...(await headersFor('a/b'))].map((headers) => headers.get('content-id'));
  t.equal(new Set(ids).size, 4);
  const typeFor = async (mimeType) => (await headersFor(mimeType))[1].get('content-type');
  for (const type of ['application/hl7-v3+xml', 'text/plain; charset=UTF-8;name="a \\"b\\""'])
    t.equal(await typeFor(type), type);
  for (const type of [
    'Message/partial',
    'multipart/mixed',
    'text/a b',
    'text/plain; a="b',
    'text/plain; a=b:c',
    'text',
  ])
    t.equal(await typeFor(type), 'application/octet-stream', type);
});

t.test('a part that a header includes goes back into the envelope, within bounds', async (t) => {
  const xop = (id) =>
    `<Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:${id}"><x xmlns="x"/></Include>`;
  const message = (a, b) =>
    `<E><Header><!-- <c> --><h>é</h><h>${a}</h><h>${xop('large')}</h><h>${xop('absent')}</h><h>${b}</h></Header><Body>${xop('b')}</Body></E>`;
  const parts = { a: 'A', b: 'B', large: 'x'.repeat(2 ** 20) };
  const received = await readPackage(MTOM_TYPE, Buffer.from(mtom(message(xop('a'), xop('b')), parts)));
  t.equal(envelopeBytes(received).toString(), message('QQ==', 'Qg=='));
  t.same(
    received.root.children[0].children.map(({ text }) => text),
    ['é', 'QQ==', '', '', 'Qg=='],
  );
  t.same([...received.attachments.keys()], ['b', 'large']);
});

t.test('a part keeps exactly its own bytes', async (t) => {
  t.same(await contents('preamble\r\n--b \r\nA: 1\r\n\r\none\r\n\r\n--b\r\n\r\n--bb\r\nx--b\r\n--b--\r\nepilogue'), [
    'one\r\n',
    '--bb\r\nx--b',
  ]);
  t.same(await contents('--b\nA: 1\n\nends in CR\r\n--b--'), ['ends in CR\r'], 'with bare line feeds');
  t.same(await contents('--b\r\nA: 1\r\n\r\n\r\n--b\r\nA: 2\r\n\r\n--b--'), ['', ''], 'empty');
  t.same(await contents('--b\r\n\r\n--b--'), [''], 'with neither headers nor content');
  t.same(
    await contents(`--b\r\n\r\none\r\n--b${' \t'.repeat(497)}\r\n\r\ntwo\r\n--b--`),
    ['one', 'two'],
    'long padding',
  );
  t.same(
    await contents('--b\r\nContent-Transfer-Encoding:\r\n BASE64\r\n\r\naGVs\r\nbG8=\r\n--b--'),
    ['hello'],
    'base64',
  );
  const printable = 'Content-Transfer-Encoding: quoted-printable\r\n\r\na =3d b \t\r\nc =\r\nd';
  t.same(await contents(`--b\r\n${printable}\r\n--b--`), ['a = b\r\nc d'], 'quoted-printable');
  t.same(await contents('--b\n\none\r\n--b\r\n\r\ntwo\r\n--b--'), ['one', 'two'], 'only the first line ends bare');
});

t.test('broken MIME is refused with its cause', async (t) => {
  await t.rejects(contents('--other\r\n\r\nx\r\n--other--'), /does not start any line/);
  await t.rejects(contents('--b\r\n\r\nx'), /cut short/);
  await t.rejects(contents('--b\r\n<xml/>\r\n--b--'), /no empty line/);
  await t.rejects(contents('--b\r\nContent-Transfer-Encoding: base64\r\n\r\nhe!!\r\n--b--'), /declared as base64/);
  await t.rejects(contents('--b\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n=x\r\n--b--'), /but is not/);
  await t.rejects(readPackage('multipart/related', Buffer.from('x')), /no MIME boundary/);
  await t.rejects(
    readPackage('multipart/related; boundary=b; start=z', Buffer.from('--b\r\nContent-ID: <y>\r\n\r\n<a/>\r\n--b--')),
    /start parameter/,
  );
});
