// The DICOM listener and sender against PS3.7 and PS3.8, and against peers that stall or send too much.
import { once } from 'node:events';
import { clearInterval, setInterval } from 'node:timers';
import { setTimeout as delay } from 'node:timers/promises';
import { deflateRawSync } from 'node:zlib';
import t from 'tap';
import { listenDicom } from '#dist/apps/server/dicom.js';
import { resolveLimits } from '#dist/core/base/limits.js';
import { readDataSet } from '#dist/core/dicom/read.js';
import { Sender } from '#dist/core/dicom/send.js';
import { DEFLATED, EXPLICIT, image, IMPLICIT, rawServer, SECONDARY_CAPTURE } from '../../support/studies.js';
import {
  associate,
  command,
  context,
  dial,
  item,
  itemsIn,
  pdu,
  pdusIn,
  RELEASE,
  transcript,
  value,
  VERIFICATION,
} from '../../support/wire.js';

t.jobs = 16;

async function listener(t, limits = {}, onInstance = () => undefined) {
  const { port, close } = await listenDicom({ host: '127.0.0.1', port: 0 }, '', onInstance, resolveLimits(limits));
  t.teardown(close);
  return port;
}

const CONTEXTS = [
  context(1, VERIFICATION, IMPLICIT),
  context(3, SECONDARY_CAPTURE, EXPLICIT),
  context(5, '1.2.840.10008.5.1.4.1.2.2.1', IMPLICIT),
  context(7, SECONDARY_CAPTURE, DEFLATED),
];
const OPEN = associate(CONTEXTS);
const [REJECT, RELEASED, ABORT] = [pdu(3, [0, 1, 1, 1]), pdu(6, [0, 0, 0, 0]), pdu(7, [0, 0, 0, 0])];
const accepting = (
  maxLength,
  { version = 1, name = '1.2.840.10008.3.1.1.1', syntaxes = [item(0x40, EXPLICIT)] } = {},
) =>
  pdu(
    2,
    [0, version],
    Buffer.alloc(66),
    item(0x10, name),
    item(0x21, [1, 0, 0, 0], ...syntaxes),
    item(0x50, item(0x51, maxLength)),
  );
const echo = (id) => value(1, 3, command(0x30, id, VERIFICATION));
const storing = (id, contextId = 3) => pdu(4, value(contextId, 3, command(1, id, SECONDARY_CAPTURE, '2.25.9')));
const store = (id, dataSet, contextId = 3) =>
  Buffer.concat([storing(id, contextId), pdu(4, value(contextId, 2, dataSet))]);
const bare = (values) => image({ SOPInstanceUID: '2.25.9', ...values }, { isBare: true });
const sized = (bytes) => bare({ PixelData: Buffer.alloc(bytes, 1) });

async function converse(t, port, ...parts) {
  const peer = await dial(t, port);
  await peer.write(...parts);
  return peer.ended;
}

t.test('each message of a PDU is answered, in order and before the release', async (t) => {
  const port = await listener(t, {}, () => delay(30));
  const find = value(3, 3, command(0x20, 4, SECONDARY_CAPTURE));
  t.same(
    transcript(await converse(t, port, OPEN, pdu(4, echo(1), echo(2)), store(3, sized(8)), pdu(4, find), RELEASE)),
    ['accept', '8030 to 1: 0', '8030 to 2: 0', '8001 to 3: 0', '8020 to 4: 211', 'released'],
  );
});

t.test('negotiation keeps the ids, skips unknown items, and grants only what is served', async (t) => {
  const user = [item(0x53, [0, 9, 0, 9]), item(0x54, [0, SECONDARY_CAPTURE.length], SECONDARY_CAPTURE, [1, 1])];
  const items = [CONTEXTS[1], item(0x77, 'unknown'), context(9, '2.999.1'), CONTEXTS[0]];
  const [accept] = pdusIn(await converse(t, await listener(t), associate(items, { maxLength: 0, user }), RELEASE));
  const answered = itemsIn(accept, 74);
  t.same(
    answered.filter(([type]) => type === 0x21).map(([, content]) => `${content[0]}: ${content[2]}`),
    ['1: 0', '3: 0', '9: 4'],
  );
  const granted = new Map(itemsIn(answered.at(-1)[1]));
  t.same(
    [granted.get(0x51).readUInt32BE(), granted.has(0x53), [...granted.get(0x54).subarray(-2)]],
    [262144, false, [1, 0]],
  );
});

t.test(
  "the titles and reserved bytes go back as they came, and no PDU is longer than the peer's maximum",
  async (t) => {
    const request = associate(CONTEXTS, { maxLength: 33 });
    request.write(`${'  ANY'.padEnd(16)}${'RAW'.padEnd(16, '\0')}${'reserved'.repeat(4)}`, 10);
    const titles = [];
    const port = await listener(t, {}, ({ callingAeTitle }) => titles.push(callingAeTitle));
    const answer = await converse(t, port, request, store(1, sized(8)), RELEASE);
    const [accept, ...rest] = pdusIn(answer);
    t.same(accept.subarray(10, 74), request.subarray(10, 74));
    t.equal(Math.max(...rest.map((own) => own.readUInt32BE(2))), 32);
    t.same([transcript(answer), titles], [['accept', '8001 to 1: 0', 'released'], ['RAW']]);
  },
);

t.test('a breach of the protocol is rejected or aborted, with its reason', async (t) => {
  const port = await listener(t);
  const cases = {
    'another version': [[associate(CONTEXTS, { version: 2 })], 'reject 1 2 2'],
    'another application context': [[associate(CONTEXTS, { name: '2.999' })], 'reject 1 1 2'],
    'an id twice': [[associate([CONTEXTS[0], CONTEXTS[0]])], 'user abort'],
    'an even id': [[associate([context(2, VERIFICATION, IMPLICIT)])], 'user abort'],
    'no application context': [[pdu(1, OPEN.subarray(6, 74), CONTEXTS[0])], 'reject 1 1 2'],
    'no presentation context': [[associate([])], 'user abort'],
    'no abstract syntax': [[associate([item(0x20, [1, 0, 0, 0], item(0x40, IMPLICIT))])], 'user abort'],
    'two abstract syntaxes': [[associate([item(0x20, CONTEXTS[0].subarray(4), item(0x30, '2.999'))])], 'user abort'],
    'a short maximum length': [[associate(CONTEXTS, { user: [item(0x51, [1])] })], 'user abort'],
    'a short role selection': [[associate(CONTEXTS, { user: [item(0x54, [0, 9], '2.999')] })], 'user abort'],
    'a long release': [[OPEN, pdu(5, Buffer.alloc(6))], 'accept,abort 6'],
    'data without a value': [[OPEN, pdu(4)], 'accept,abort 6'],
    'a scrap after a value': [[OPEN, pdu(4, echo(1), [0, 0])], 'accept,abort 6'],
    'a response for a request': [[OPEN, pdu(4, value(1, 3, command(0x8030, 1, VERIFICATION)))], 'accept,user abort'],
    HTTP: [['GET / HTTP/1.1\r\n\r\n'], 'user abort'],
    'an unknown PDU': [[OPEN, pdu(8)], 'accept,abort 1'],
    'data before an association': [[pdu(4, echo(1))], 'user abort'],
    'a second association': [[OPEN, OPEN], 'accept,abort 2'],
    'a refused context': [[OPEN, store(1, sized(8), 5)], 'accept,abort 6'],
    'a change of context': [[OPEN, storing(1), pdu(4, value(7, 2, sized(8)))], 'accept,abort 6'],
    'a data set without a command': [[OPEN, pdu(4, value(3, 2, sized(8)))], 'accept,abort 6'],
    'a value longer than its PDU': [[OPEN, pdu(4, echo(1).subarray(0, -2))], 'accept,abort 6'],
    'an endless command': [[OPEN, pdu(4, value(1, 1, Buffer.alloc(2 ** 21)))], 'accept,abort 6'],
    'an abort': [[OPEN, ABORT], 'accept'],
  };
  for (const [name, [parts, expected]] of Object.entries(cases))
    t.equal(transcript(await converse(t, port, ...parts)).join(), expected, name);
});

t.test('each PDU before and in an association has the answer of PS3.8 table 9-10', async (t) => {
  const port = await listener(t);
  const pdus = [OPEN, accepting([0, 0, 0, 0]), REJECT, pdu(4, echo(1)), RELEASE, RELEASED, ABORT, pdu(8)];
  const answers = (...before) =>
    Promise.all(
      pdus.map(async (own) =>
        transcript(await converse(t, port, ...before, own, ABORT))
          .slice(before.length)
          .join(),
      ),
    );
  const [user, unexpected] = ['user abort', 'abort 2'];
  t.same(await answers(), ['accept', user, user, user, user, user, '', user], 'Sta2');
  t.same(
    await answers(OPEN),
    [unexpected, unexpected, unexpected, '8030 to 1: 0', 'released', unexpected, '', 'abort 1'],
    'Sta6',
  );
});

t.test('classes of other services are refused, and those of storage beside them are not', async (t) => {
  const others =
    '1.20.1 3.1.2.3.3 5.1.1.9 5.1.1.16 5.1.4.1.1.200.4 5.1.4.20.1 5.1.4.31 5.1.4.33 5.1.4.34.6.1 5.1.4.38.2';
  const stored = '5.1.1.29 5.1.4.1.1.2 5.1.4.1.1.200.3 5.1.4.34.1 5.1.4.34.7 5.1.4.34.10 5.1.4.38.1 5.1.4.43.1';
  const port = await listener(t);
  for (const [ends, result] of [
    [others, 3],
    [stored, 0],
  ]) {
    const contexts = ends.split(' ').map((end, index) => context(2 * index + 1, `1.2.840.10008.${end}`, IMPLICIT));
    const [accept] = pdusIn(await converse(t, port, associate(contexts), RELEASE));
    const results = itemsIn(accept, 74).flatMap(([type, content]) => (type === 0x21 ? content[2] : []));
    t.same(
      results,
      contexts.map(() => result),
    );
  }
});

t.test('success is only for the class of the context, and the instance of the command', async (t) => {
  const received = [];
  const port = await listener(t, {}, ({ sopInstanceUid }) => received.push(sopInstanceUid));
  const asking = (contextId, ...fields) => pdu(4, value(contextId, 3, command(...fields)));
  const cases = [
    [asking(1, 0x30, 1, '2.999'), '8030 to 1: 122'],
    [asking(3, 0x30, 2, SECONDARY_CAPTURE), '8030 to 2: 211'],
    [store(3, sized(8), 1), '8001 to 3: 122'],
    [Buffer.concat([asking(1, 1, 4, VERIFICATION, '2.25.9'), pdu(4, value(1, 2, sized(8)))]), '8001 to 4: 211'],
    [store(5, bare({ SOPClassUID: '2.999' })), "8001 to 5: a900 the data set's SOPClassUID is not the command's"],
    [
      store(6, bare({ SOPInstanceUID: '2.25.8' })),
      "8001 to 6: a900 the data set's SOPInstanceUID is not the command's",
    ],
    [
      store(7, bare({ TransferSyntaxUID: IMPLICIT })),
      "8001 to 7: c000 the data set has a file's meta elements, of group 2",
    ],
    [store(8, sized(8)), '8001 to 8: 0'],
  ];
  t.same(transcript(await converse(t, port, OPEN, ...cases.map(([bytes]) => bytes), RELEASE)), [
    'accept',
    ...cases.map(([, line]) => line),
    'released',
  ]);
  t.same(received, ['2.25.9']);
});

t.test('closing aborts an association, and sends nothing where there is none', async (t) => {
  const { port, close } = await listenDicom({ host: '127.0.0.1', port: 0 }, '', () => undefined);
  const [mute, associated] = [await dial(t, port), await dial(t, port)];
  await associated.write(OPEN);
  await associated.until((bytes) => bytes.length > 0);
  await close();
  t.same([transcript(await mute.ended), transcript(await associated.ended)], [[], ['accept', 'user abort']]);
});

t.test(
  'a peer that never associates, stalls or trickles is dropped, and a pause between messages is not',
  async (t) => {
    const port = await listener(t, { stallSeconds: 1 });
    const [mute, stalled, between, trickling, pausing] = await Promise.all([1, 2, 3, 4, 5].map(() => dial(t, port)));
    await stalled.write(OPEN, store(1, sized(8)).subarray(0, -4));
    await between.write(OPEN, storing(1));
    await trickling.write(OPEN, store(1, sized(9000)).subarray(0, -8000));
    await pausing.write(OPEN);
    const endless = await dial(t, port);
    await endless.write([1, 0, 0, 7, 0, 0]);
    const timer = setInterval(() => endless.socket.write(Buffer.alloc(2000)), 100);
    t.teardown(() => clearInterval(timer));
    const ends = await Promise.all([mute.ended, endless.ended, stalled.ended, between.ended, trickling.trickle(1)]);
    t.same(ends.map(transcript), [[], [], ...Array(3).fill(['accept', 'user abort'])]);
    await delay(300);
    await pausing.write(pdu(4, echo(1)), RELEASE);
    t.same(transcript(await pausing.ended), ['accept', '8030 to 1: 0', 'released']);
  },
);

t.test('an instance that is too large, also once inflated, is refused and the association goes on', async (t) => {
  const port = await listener(t, { dicomInstanceMegabytes: 1 });
  const [large, small] = [sized(2 ** 20), sized(2 ** 20 - 1000)];
  t.match(
    transcript(
      await converse(t, port, OPEN, store(1, large), store(2, deflateRawSync(large), 7), store(3, small), RELEASE),
    ),
    [
      'accept',
      '8001 to 1: a700 the limit is 1 MB (--limit dicomInstanceMegabytes=N)',
      '8001 to 2: c000 inflated, it is too large: the limit is 1 MB',
      '8001 to 3: 0',
      'released',
    ],
  );
});

t.test('when unfinished instances fill the memory, the largest gives way', async (t) => {
  const port = await listener(t, { dicomInstanceMegabytes: 1 });
  const peers = [];
  for (const kilobytes of [1000, 600, 600]) {
    const [peer, bytes] = [await dial(t, port), store(1, sized(kilobytes * 1024))];
    await peer.write(OPEN, bytes.subarray(0, -2));
    peers.push({ ...peer, rest: bytes.subarray(-2) });
  }
  // A turn of the event loop reads at least one chunk of each connection, and an association takes more than one turn.
  for (let turn = 0; turn < 20; turn++) await converse(t, port, OPEN, RELEASE);
  const statuses = await Promise.all(
    peers.map(async (peer) => (await peer.write(peer.rest, RELEASE), transcript(await peer.ended)[1])),
  );
  t.match(statuses, [/a700 unfinished instances fill the memory/, /: 0$/, /: 0$/]);
});

t.test('one connection too many is rejected as transient', async (t) => {
  const port = await listener(t, { connections: 1 });
  const first = await dial(t, port);
  t.same(transcript(await converse(t, port, OPEN)), ['reject 2 3 2']);
  await first.write(OPEN, RELEASE);
  t.same(transcript(await first.ended), ['accept', 'released']);
});

t.test('megabytes of zeros before an element are read in one pass', async (t) => {
  const bytes = Buffer.concat([Buffer.alloc(2 ** 21), image({}, { syntax: IMPLICIT, isBare: true })]);
  t.equal(readDataSet(bytes, IMPLICIT).dataSet.text('PatientID'), 'FORMER');
});

const open = (port, timeoutMs) =>
  Sender.open(
    { host: '127.0.0.1', port, calledAeTitle: 'ANY', callingAeTitle: 'TEST' },
    [{ sopClassUid: SECONDARY_CAPTURE, transferSyntax: EXPLICIT }],
    timeoutMs,
  );
const IDENTITY = { sopClassUid: SECONDARY_CAPTURE, transferSyntax: EXPLICIT, sopInstanceUid: '2.25.9' };

/** What the sender reports, and its last PDU, when a system answers its request and its first data with these bytes. */
async function answeredWith(t, toRequest, toData, dataSet = sized(8)) {
  const chunks = [];
  let ended;
  const port = await rawServer(t, (socket) => {
    ended = once(socket, 'end');
    socket.on('data', (chunk) => socket.write([toRequest, toData][chunks.push(chunk) - 1] ?? ''));
  });
  const { message } = await open(port, 20_000)
    .then((sender) => sender.store(IDENTITY, dataSet).finally(() => sender.release()))
    .catch((error) => error);
  await ended;
  const last = pdusIn(Buffer.concat(chunks)).at(-1);
  return `${last[0] === 4 ? 'data' : transcript(last)}: ${message.replace(/^ANY at \S+ /, '')}`;
}

t.test('the sender ends an association as PS3.8 table 9-10 says, and tells why', async (t) => {
  const accept = accepting([0, 0, 0, 0]);
  const answer = (field) => {
    const bytes = command(field, 1, SECONDARY_CAPTURE);
    // Message ID becomes Message ID Being Responded To.
    bytes[bytes.indexOf(Buffer.of(0, 0, 0x10, 1)) + 2] = 0x20;
    return pdu(4, value(1, 3, bytes));
  };
  const cases = [
    [[OPEN], /^abort 2: .* type 1 came out of turn/],
    [[pdu(4, echo(1))], /^abort 2: /],
    [[RELEASE], /^abort 2: /],
    [[RELEASED], /^abort 2: /],
    [[pdu(8)], /^abort 1: /],
    [[REJECT], /^type 1: rejected the association: it gave no reason$/],
    [[ABORT], /^type 1: aborted the association$/],
    [[accepting([0, 0, 0, 0], { version: 2 })], /^abort 6: .* another protocol version/],
    [[accepting([0, 0, 0, 0], { name: '2.999' })], /^user abort: .* another application context/],
    [[accepting([0, 0, 0, 0], { syntaxes: [] })], /^abort 6: .* exactly one transfer syntax/],
    [[accept, accept], /^abort 2: /],
    [[accept, REJECT], /^abort 2: /],
    [[accept, RELEASED], /^abort 2: /],
    [[accept, RELEASE], /^released: released the association$/],
    [[accept, pdu(7, [0, 0, 2, 6])], /^data: aborted the association over an invalid parameter value$/],
    [[accept, answer(0x8030)], /^user abort: .* no C-STORE-RSP/],
  ];
  for (const [[toRequest, toData], expected] of cases) t.match(await answeredWith(t, toRequest, toData), expected);
  t.match(await answeredWith(t, accept, pdu(8), sized(2 ** 24)), /^abort 1: /, 'also behind much data');
});

t.test('the sender skips an unknown item in an accepted context', async (t) => {
  const accept = accepting([0, 0, 0, 0], { syntaxes: [item(0x77, 'unknown'), item(0x40, EXPLICIT)] });
  const port = await rawServer(t, (socket) =>
    socket.on('data', ([type]) => socket.write(type === 1 ? accept : RELEASED)),
  );
  const sender = await open(port, 20_000);
  t.ok(sender.accepts(IDENTITY));
  await sender.release();
});

t.test('the sender sees a collision of releases through', async (t) => {
  const events = [];
  const colliding = await rawServer(t, (socket) =>
    socket.on('data', async ([type]) => {
      events.push(type);
      if (type !== 6) return socket.write(type === 1 ? accepting([0, 0, 0, 0]) : RELEASE);
      await delay(30);
      events.push('answered');
      socket.write(RELEASED);
    }),
  );
  await (await open(colliding, 20_000)).release();
  t.same(events, [1, 5, 6, 'answered']);
});

t.test('the sender gives up on an answer that trickles, and on a release', async (t) => {
  const trickling = await rawServer(t, (socket) => {
    socket.resume().write(Buffer.of(2, 0, 0, 1, 0, 0));
    const timer = setInterval(() => socket.write('x'), 20);
    socket.on('close', () => clearInterval(timer));
  });
  await t.rejects(open(trickling, 300), { timedOut: true, message: /did not answer within 300 ms/ });

  const accept = accepting([0, 0, 64, 0]);
  const releasing = await rawServer(t, (socket) =>
    socket.on('data', ([type]) => type < 5 && socket.write(type === 1 ? accept : RELEASE)),
  );
  await t.rejects((await open(releasing, 20_000)).store(IDENTITY, sized(8)), /released the association/);
});
