import { once } from 'node:events';
import { connect } from 'node:net';
import t from 'tap';
import { listenDicom } from '#dist/apps/server/dicom.js';
import { Sender } from '#dist/core/dicom/send.js';
import { EXPLICIT, image, rawServer, receiver, SECONDARY_CAPTURE } from '../../support/studies.js';

const context = { sopClassUid: SECONDARY_CAPTURE, transferSyntax: EXPLICIT };
const identity = { ...context, sopInstanceUid: '2.25.999.9' };
const dataSet = image({ SOPInstanceUID: '2.25.999.9' }, { isBare: true });
const open = (port, contexts = [context]) =>
  Sender.open({ host: '127.0.0.1', port, calledAeTitle: 'ANY', callingAeTitle: 'TEST' }, contexts, 20_000);

t.test('an instance arrives as it was sent, and a refusal is answered', async (t) => {
  const { port, received } = await receiver(t, ({ patientId }) => {
    if (patientId === 'FULL') throw new Error('no room for Zoë');
  });
  const find = { ...context, sopClassUid: '1.2.840.10008.5.1.4.1.2.2.1' };
  const own = { sopClassUid: '2.25.999.8', transferSyntax: '2.25.999.8.1' };
  const sender = await open(port, [context, find, own]);
  t.same([sender.accepts(own), sender.refusesClass(find.sopClassUid)], [true, true]);
  t.same(await sender.store(identity, image({ SOPInstanceUID: '2.25.999.9', PatientID: 'FULL' }, { isBare: true })), {
    status: 0xa700,
    comment: 'no room for Zo?',
  });
  t.match(await sender.store(identity, dataSet.subarray(0, -2)), { status: 0xc000, comment: /cut short/ });
  t.same(await sender.store(identity, dataSet), { status: 0, comment: '' }, 'no comment is left over');
  await sender.release();
  t.match(received, [{ ...identity, studyUid: '2.25.999.1.1', patientId: 'FORMER', callingAeTitle: 'TEST' }]);
  t.same(received[0].bytes.subarray(-dataSet.length), dataSet);
});

t.test('garbage, an endless PDU and a broken transfer end only their own connection', async (t) => {
  const { port, received } = await receiver(t);
  const endless = Buffer.concat([Buffer.from('01007fffffff', 'hex'), Buffer.alloc(9 * 2 ** 20)]);
  const pdus = ['010000000002ffff', '040000000006000000020103', '07000000000400000000'].map((pdu) =>
    Buffer.from(pdu, 'hex'),
  );
  for (const bytes of [Buffer.from('GET / HTTP/1.1\r\n\r\n'), endless, ...pdus]) {
    const socket = connect(port, '127.0.0.1').on('error', () => undefined);
    socket.resume().write(bytes);
    await new Promise((resolve) => socket.on('close', resolve));
  }
  const cutting = await rawServer(t, (socket) => {
    const onward = connect(port, '127.0.0.1').on('error', () => undefined);
    onward.pipe(socket);
    socket.on('data', (chunk) => (chunk[0] === 4 ? onward.end(chunk.subarray(0, -20)) : onward.write(chunk)));
  });
  await t.rejects((await open(cutting)).store(identity, dataSet), /closed the connection/);
  const sender = await open(port);
  t.match(await sender.store(identity, dataSet), { status: 0 });
  await sender.release();
  t.equal(received.length, 1);
});

t.test('closing answers the instance under way, and a taken port is reported', async (t) => {
  const events = new globalThis.EventTarget();
  const listener = await receiver(t, () => {
    events.dispatchEvent(new globalThis.Event('arrived'));
    return once(events, 'done');
  });
  await t.rejects(
    listenDicom({ host: '127.0.0.1', port: listener.port }, 'dcmURL', () => undefined),
    /in use. Choose another with dcmURL/,
  );
  const reply = (await open(listener.port)).store(identity, dataSet);
  await once(events, 'arrived');
  const closed = listener.close();
  events.dispatchEvent(new globalThis.Event('done'));
  t.match(await reply, { status: 0 });
  await closed;
  await t.rejects(open(listener.port), /refused the connection/);
});
