import { createCanvas, loadImage } from '@napi-rs/canvas';
import fc from 'fast-check';
import t from 'tap';
import { FormatError } from '#dist/core/base/errors.js';
import { decodeDicomText } from '#dist/core/dicom/charset.js';
import { dataSetOf } from '#dist/core/dicom/data-set.js';
import { asPart10, readDicomFile, writeDicomFile } from '#dist/core/dicom/file.js';
import { readDataSet } from '#dist/core/dicom/read.js';
import { renderPng } from '#dist/core/dicom/render.js';
import { writeDataSet } from '#dist/core/dicom/write.js';
import { BIG_ENDIAN, compressedImage, DEFLATED, EXPLICIT, image, IMPLICIT, PIXELS } from '../../support/studies.js';

const hex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
const nested = { ReferencedImageSequence: [{ ReferencedSOPInstanceUID: '1.2.3' }, {}] };

t.test('every plain syntax is read, with a meta header or without', async (t) => {
  const files = [EXPLICIT, IMPLICIT, BIG_ENDIAN].flatMap((syntax) => [
    [syntax, image(nested, { syntax })],
    [syntax, image(nested, { syntax }).subarray(128)],
    [syntax, image(nested, { syntax }).subarray(132)],
    [syntax, image(nested, { syntax, isBare: true })],
    [syntax, Buffer.concat([image(nested, { syntax }), Buffer.alloc(13)])],
  ]);
  for (const [syntax, bytes] of [...files, [DEFLATED, image(nested, { syntax: DEFLATED })]]) {
    const { dataSet, transferSyntax } = readDicomFile(bytes);
    const [item] = dataSet.items('ReferencedImageSequence');
    t.same(
      [transferSyntax, dataSet.number('Rows'), item.text('ReferencedSOPInstanceUID'), dataSet.bytes('PixelData')],
      [syntax, 2, '1.2.3', PIXELS],
    );
  }
});

t.test('the bytes are believed when the meta header names another plain syntax', async (t) => {
  const explicit = image();
  const header = explicit.subarray(0, 144 + explicit.readUInt32LE(140));
  const file = readDicomFile(Buffer.concat([header, image({}, { syntax: IMPLICIT, isBare: true })]));
  t.same([file.transferSyntax, file.dataSet.text('PatientID')], [IMPLICIT, 'FORMER']);
});

t.test('a header that breaks PS3.10 7.1 is replaced, and a true one is kept', async (t) => {
  const whole = image({ SOPInstanceUID: '2.25.9' });
  const data = whole.subarray(144 + whole.readUInt32LE(140));
  const { meta, dataSet } = readDicomFile(whole);
  function headed(changes, syntax = EXPLICIT, excess = 0) {
    const write = (values) => writeDataSet(dataSetOf(values), syntax);
    const elements = write({
      FileMetaInformationVersion: meta.bytes('FileMetaInformationVersion'),
      MediaStorageSOPClassUID: dataSet.text('SOPClassUID'),
      MediaStorageSOPInstanceUID: '2.25.9',
      TransferSyntaxUID: EXPLICIT,
      ImplementationClassUID: '2.999',
      ...changes,
    });
    const length = write({ FileMetaInformationGroupLength: elements.length + excess });
    return Buffer.concat([whole.subarray(0, 132), length, elements, data]);
  }
  const mended = (file) => asPart10(file, readDicomFile(file));
  t.same(mended(headed({})), headed({}));
  const broken = [
    headed({}, IMPLICIT),
    headed({}, EXPLICIT, 2),
    headed({ FileMetaInformationVersion: undefined }),
    headed({ MediaStorageSOPClassUID: '2.999' }),
    headed({ MediaStorageSOPInstanceUID: '2.25.8' }),
    headed({ TransferSyntaxUID: IMPLICIT }),
    headed({ ImplementationClassUID: undefined }),
  ];
  for (const file of broken) t.same(mended(file), whole);
});

t.test('what is read is written as it was', async (t) => {
  const encodings = [
    // A private UN of undefined length, whose items are implicit; then a sequence with an item of each kind.
    [
      EXPLICIT,
      `09000110 554e0000 ffffffff feff00e0 ffffffff 09000210 02000000 0102 feff0de0 00000000 feffdde0 00000000
       400030a7 53510000 18000000 feff00e0 00000000 feff00e0 ffffffff feff0de0 00000000`,
    ],
    [IMPLICIT, '09000110 ffffffff feff00e0 0a000000 09000210 02000000 0102 feffdde0 00000000'],
    [BIG_ENDIAN, '00189087 46440008 3ff0000000000000 00280010 55530002 0102'],
  ];
  for (const [syntax, text] of encodings)
    t.same(writeDataSet(readDataSet(hex(text), syntax).dataSet, syntax), hex(text));
  t.same(
    writeDataSet(readDataSet(hex(encodings[2][1]), BIG_ENDIAN).dataSet, IMPLICIT),
    hex('18008790 08000000 000000000000f03f 28001000 02000000 0201'),
  );
});

t.test('damage is a FormatError and nothing else', async (t) => {
  const whole = compressedImage(nested);
  t.throws(() => readDicomFile(whole.subarray(0, -10)), /cut short in the element \(7FE0,0010\)/);
  t.throws(() => readDicomFile(Buffer.from('Some notes about the study')), /not a DICOM file/);
  const deep = hex('08004011 ffffffff feff00e0 ffffffff'.repeat(100));
  t.throws(() => readDicomFile(deep), /nested more than 64 deep/);
  const damage = fc.array(fc.tuple(fc.integer({ min: 128, max: whole.length - 1 }), fc.nat(255)), { maxLength: 6 });
  const survives = (changes) => {
    const bytes = Buffer.from(whole);
    for (const [at, byte] of changes) bytes[at] = byte;
    try {
      const { dataSet, transferSyntax } = readDicomFile(bytes);
      return writeDataSet(dataSet, transferSyntax).length >= 0;
    } catch (error) {
      return error instanceof FormatError;
    }
  };
  t.doesNotThrow(() => fc.assert(fc.property(damage, survives), { seed: 1, numRuns: 3000 }));
});

t.test('text is decoded by its character set', async (t) => {
  const cases = [
    ['ISO_IR 100', '5a6feb', 'Zoë'],
    ['ISO_IR 144', 'b8d2d0dd', 'Иван'],
    ['ISO_IR 13', 'd4cfc0de', 'ﾔﾏﾀﾞ'],
    ['GB18030', 'cdf5', '王'],
    ['\\ISO 2022 IR 87', '593d 1b2442 3b334544 1b2842 5e 1b2442 42404f3a 1b2842', 'Y=山田^太郎'],
    ['\\ISO 2022 IR 149', '483d 1b242943 c8ab', 'H=홍'],
    ['ISO 2022 IR 100\\ISO 2022 IR 126', 'eb 1b2d46 e1 1b2d41 eb', 'ëαë'],
    ['', '5a6feb', 'Zoë'],
    ['', '5a6fc3ab', 'Zoë'],
  ];
  for (const [charset, bytes, text] of cases) t.equal(decodeDicomText(hex(bytes), charset), text);
  t.equal(readDicomFile(writeDicomFile({ PatientName: '山田^Zoë' })).dataSet.text('PatientName'), '山田^Zoë');
});

t.test('an image is drawn through its window', async (t) => {
  async function drawn(file) {
    const context = createCanvas(2, 2).getContext('2d');
    context.drawImage(await loadImage(await renderPng(file)), 0, 0);
    return [...context.getImageData(0, 0, 2, 2).data].filter((_, index) => index % 4 < 3);
  }
  const greys = async (...args) => (await drawn(image(...args))).filter((_, index) => index % 3 === 0);
  t.same(await greys(), [0, 85, 170, 255]);
  t.same(await greys({}, { syntax: BIG_ENDIAN }), [0, 85, 170, 255]);
  t.same(await greys({ PhotometricInterpretation: 'MONOCHROME1' }), [255, 170, 85, 0]);
  t.same(await greys({ RescaleIntercept: -341, WindowCenter: [118, 9], WindowWidth: [256, 9] }), [0, 10, 255, 255]);
  t.same(await greys({ BitsStored: 10, HighBit: 9, PixelRepresentation: 1 }), [128, 255, 0, 127]);
  const rgb = { PhotometricInterpretation: 'RGB', SamplesPerPixel: 3, BitsAllocated: 8, BitsStored: 8, HighBit: 7 };
  const PixelData = Buffer.from([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]);
  t.same(await drawn(image({ ...rgb, PixelData })), [...PixelData]);
  t.same(await drawn(image({ ...rgb, PixelData, PlanarConfiguration: 1 })), [1, 5, 9, 2, 6, 10, 3, 7, 11, 4, 8, 12]);
  for (const file of [compressedImage(), image({ Rows: 9 }), image({ PixelData: undefined }), Buffer.from('no')])
    t.equal(await renderPng(file), undefined);
});
