// The reader of data sets and the DICOM listener, under bytes that no sender should write.
import { deepStrictEqual, match } from 'node:assert';
import { connect } from 'node:net';
import fc from 'fast-check';
import t from 'tap';
import { FormatError } from '#dist/core/base/errors.js';
import { limits } from '#dist/core/base/limits.js';
import { readDicomFile } from '#dist/core/dicom/file.js';
import { PduReader } from '#dist/core/dicom/pdus.js';
import { readDataSet, skimDataSet } from '#dist/core/dicom/read.js';
import { fuzzing } from '../support/fuzz.js';
import {
  BIG_ENDIAN,
  compressedImage,
  DEFLATED,
  EXPLICIT,
  image,
  IMPLICIT,
  SECONDARY_CAPTURE,
} from '../support/studies.js';
import { listenDicom } from '#dist/apps/server/dicom.js';
import {
  associate,
  chunkLengths,
  command,
  context,
  cut,
  mutated,
  pdu,
  pdusIn,
  RELEASE,
  transcript,
  value,
  VERIFICATION,
} from '../support/wire.js';

const SYNTAXES = [IMPLICIT, EXPLICIT, BIG_ENDIAN, DEFLATED];
const NESTED = {
  SpecificCharacterSet: '\\ISO 2022 IR 87',
  PatientID: '\x1b$B;3\x1b(B',
  RequestAttributesSequence: [{ ScheduledProtocolCodeSequence: [{ CodeValue: 'a' }, {}] }],
};
const TELLING = [
  'ffffffff',
  '00000000',
  'feff00e0',
  'feff0de0',
  'feffdde0',
  '5351',
  '554e',
  '1b',
  '01',
  '02',
  '03',
  '04',
  '07',
].map((hex) => Buffer.from(hex, 'hex'));

const SESSION = Buffer.concat([
  associate([context(1, VERIFICATION, IMPLICIT), context(3, SECONDARY_CAPTURE, EXPLICIT)]),
  pdu(4, value(1, 3, command(0x30, 1, VERIFICATION)), value(3, 3, command(1, 2, SECONDARY_CAPTURE, '2.25.9'))),
  pdu(4, value(3, 0, Buffer.alloc(0)), value(3, 2, image({ SOPInstanceUID: '2.25.9' }, { isBare: true }))),
  RELEASE,
]);
const sessions = mutated([SESSION], TELLING);

function attempt(read) {
  try {
    return read();
  } catch (error) {
    if (error instanceof FormatError) return { refused: error.message };
    throw error;
  }
}

t.test('a mutated data set is read or refused, and skimming it comes to the same', async (t) => {
  const outcomes = new Set();
  const cases = SYNTAXES.map((syntax) =>
    fc.tuple(fc.constant(syntax), mutated([image(NESTED, { syntax, isBare: true })], TELLING)),
  );
  const property = fc.property(fc.oneof(...cases), ([syntax, bytes]) => {
    const whole = attempt(() => readDataSet(bytes, syntax).dataSet.text('PatientID'));
    const kept = ['SpecificCharacterSet', 'PatientID'];
    deepStrictEqual(
      attempt(() => skimDataSet(bytes, syntax, kept, limits()).text('PatientID')),
      whole,
    );
    outcomes.add(typeof whole);
  });
  t.doesNotThrow(() => fc.assert(property, fuzzing(300)));
  t.equal(outcomes.size, 2);
});

t.test('a mutated file is read or refused', async (t) => {
  const files = mutated([...SYNTAXES.map((syntax) => image(NESTED, { syntax })), compressedImage()], TELLING);
  const outcomes = new Set();
  const property = fc.property(
    files,
    (bytes) => void outcomes.add(typeof attempt(() => readDicomFile(bytes).dataSet.text('PatientID'))),
  );
  t.doesNotThrow(() => fc.assert(property, fuzzing(300)));
  t.equal(outcomes.size, 2);
});

t.test('PDUs read the same however they are cut', async (t) => {
  function read(chunks) {
    const reader = new PduReader(() => true);
    let seen = '';
    const end = attempt(() => {
      for (const chunk of chunks)
        for (const part of reader.push(chunk))
          seen += part.bytes
            ? part.bytes.toString('hex') + (part.isLast ? ` ${part.contextId} ${part.isCommand} ` : '')
            : `(${part.toString('hex')})`;
      return reader.isInside;
    });
    return [seen, end];
  }
  const property = fc.property(sessions, chunkLengths, (bytes, lengths) =>
    deepStrictEqual(read(cut(bytes, lengths)), read([bytes])),
  );
  t.doesNotThrow(() => fc.assert(property, fuzzing(100)));
});

t.test('the listener answers a mutated association in whole PDUs, and ends it', async (t) => {
  const { port, close } = await listenDicom({ host: '127.0.0.1', port: 0 }, '', () => undefined);
  t.teardown(close);
  async function converse(bytes) {
    const answer = Buffer.concat(await connect({ host: '127.0.0.1', port }).end(bytes).toArray());
    deepStrictEqual(Buffer.concat(pdusIn(answer)), answer);
    return transcript(answer);
  }
  const endings = new Set();
  const property = fc.asyncProperty(sessions, async (bytes) => {
    const lines = await converse(bytes);
    match(
      lines.join('\n'),
      /^(reject [\d ]+|(accept(\n\w+ to \w+: .*)*(\nreleased$|\n|$))?(abort [126]|user abort)?)$/,
    );
    endings.add(lines.at(-1)?.split(' ')[0]);
  });
  await t.resolves(fc.assert(property, fuzzing(100)));
  t.ok(['reject', 'abort', 'released'].every((ending) => endings.has(ending)));
  t.same(await converse(SESSION), ['accept', '8030 to 1: 0', '8001 to 2: 0', 'released']);
});
