// DICOM files (PS3.10 7), and the bare data sets that older programs saved.
import { Buffer } from 'node:buffer';
import { FormatError } from '../base/errors.ts';
import { UTF_8 } from './charset.ts';
import { DataSet, dataSetOf, type Values } from './data-set.ts';
import { readDataSet, type Reading } from './read.ts';
import {
  EXPLICIT_BIG_ENDIAN,
  EXPLICIT_LITTLE_ENDIAN,
  IMPLICIT_LITTLE_ENDIAN,
  isDeflated,
  isNative,
  VRS,
} from './syntax.ts';
import { writeDataSet } from './write.ts';

export const IMPLEMENTATION = { classUid: '2.25.2713819216874316359016573845755969138', name: 'XDSKIT' };

const PREAMBLE_BYTES = 128;
const MAGIC = 'DICM';
export const META_GROUP = 2;
const GROUP_LENGTH_BYTES = 12;
const LAST_META_TAG = 0x0002ffff;

export interface DicomFile extends Reading {
  /** Empty when the file has no meta header. */
  meta: DataSet;
  transferSyntax: string;
}

export interface Identity {
  sopClassUid: string;
  sopInstanceUid: string;
  transferSyntax: string;
}

/** The syntax that the first element shows. Its group is a small number, which gives away the byte order. */
function sniffSyntax(bytes: Buffer): string {
  if (!VRS.has(bytes.toString('latin1', 4, 6))) return IMPLICIT_LITTLE_ENDIAN;
  return bytes[0] === 0 && bytes[1] !== 0 ? EXPLICIT_BIG_ENDIAN : EXPLICIT_LITTLE_ENDIAN;
}

const firstGroup = (bytes: Buffer): number | undefined =>
  bytes.length < 8
    ? undefined
    : sniffSyntax(bytes) === EXPLICIT_BIG_ENDIAN
      ? bytes.readUInt16BE()
      : bytes.readUInt16LE();

/** Behind a file's header such elements would be read as part of it, and PS3.10 7.1 forbids them. */
export const startsWithMeta = (dataSet: Buffer, transferSyntax: string): boolean =>
  !isDeflated(transferSyntax) && firstGroup(dataSet) === META_GROUP;

function afterPreamble(bytes: Buffer): Buffer {
  for (const start of [PREAMBLE_BYTES, 0])
    if (bytes.toString('latin1', start, start + MAGIC.length) === MAGIC) return bytes.subarray(start + MAGIC.length);
  // Every instance has its SOP Class UID in group 8, so it starts no later.
  if (firstGroup(bytes) === META_GROUP || firstGroup(bytes) === 8) return bytes;
  throw new FormatError(bytes.length === 0 ? 'it is empty' : 'it is not a DICOM file');
}

function readMeta(bytes: Buffer): Reading {
  if (firstGroup(bytes) !== META_GROUP) return { dataSet: new DataSet(), rest: bytes };
  const syntax = sniffSyntax(bytes);
  // Group lengths are often wrong, so one is believed only before deflated bytes, which have no tag to stop at.
  const { dataSet: start, rest } = readDataSet(bytes, syntax, 0x00020010);
  const length = start.number('FileMetaInformationGroupLength');
  if (length === undefined || !isDeflated(start.text('TransferSyntaxUID'))) {
    const more = firstGroup(rest) === META_GROUP ? readDataSet(rest, syntax, LAST_META_TAG) : undefined;
    return { dataSet: new DataSet([...start, ...(more?.dataSet ?? [])]), rest: more?.rest ?? rest };
  }
  const end = GROUP_LENGTH_BYTES + length;
  return { dataSet: readDataSet(bytes.subarray(0, end), syntax).dataSet, rest: bytes.subarray(end) };
}

/** Reads no further than `lastTag`, if that is given. Throws a FormatError. */
export function readDicomFile(file: Uint8Array, lastTag?: number): DicomFile {
  const { dataSet: meta, rest } = readMeta(afterPreamble(Buffer.from(file.buffer, file.byteOffset, file.byteLength)));
  const declared = meta.text('TransferSyntaxUID');
  // Among the plain syntaxes the bytes are believed, for some programs declare one and write another.
  const transferSyntax = declared && (isDeflated(declared) || !isNative(declared)) ? declared : sniffSyntax(rest);
  return { meta, transferSyntax, ...readDataSet(rest, transferSyntax, lastTag) };
}

/** What comes before the data set in a file. */
export function fileHeader({ sopClassUid, sopInstanceUid, transferSyntax }: Identity): Buffer {
  const write = (values: Values): Buffer => writeDataSet(dataSetOf(values), EXPLICIT_LITTLE_ENDIAN);
  const meta = write({
    FileMetaInformationVersion: Uint8Array.of(0, 1),
    MediaStorageSOPClassUID: sopClassUid,
    MediaStorageSOPInstanceUID: sopInstanceUid,
    TransferSyntaxUID: transferSyntax,
    ImplementationClassUID: IMPLEMENTATION.classUid,
    ImplementationVersionName: IMPLEMENTATION.name,
  });
  const length = write({ FileMetaInformationGroupLength: meta.length });
  return Buffer.concat([Buffer.alloc(PREAMBLE_BYTES), Buffer.from(MAGIC), length, meta]);
}

/** The header has all that PS3.10 table 7.1-1 requires, in Explicit VR Little Endian, and it is true. */
function hasTrueHeader(file: Buffer, meta: DataSet, identity: Identity, dataSetBytes: number): boolean {
  const start = PREAMBLE_BYTES + MAGIC.length;
  return (
    file.toString('latin1', PREAMBLE_BYTES, start) === MAGIC &&
    sniffSyntax(file.subarray(start)) === EXPLICIT_LITTLE_ENDIAN &&
    meta.number('FileMetaInformationGroupLength') === file.length - dataSetBytes - start - GROUP_LENGTH_BYTES &&
    ((meta.bytes('FileMetaInformationVersion')?.[1] ?? 0) & 1) === 1 &&
    meta.text('MediaStorageSOPClassUID') === identity.sopClassUid &&
    meta.text('MediaStorageSOPInstanceUID') === identity.sopInstanceUid &&
    meta.text('TransferSyntaxUID') === identity.transferSyntax &&
    meta.text('ImplementationClassUID') !== ''
  );
}

/** The file itself if its header is whole and true. Otherwise the same data set under a header that is. */
export function asPart10(file: Buffer, { meta, dataSet, transferSyntax }: DicomFile): Buffer {
  const uid = (keyword: string): string => dataSet.text(keyword) || meta.text(`MediaStorage${keyword}`);
  const identity = { sopClassUid: uid('SOPClassUID'), sopInstanceUid: uid('SOPInstanceUID'), transferSyntax };
  const { rest } = readMeta(afterPreamble(file));
  return hasTrueHeader(file, meta, identity, rest.length) ? file : Buffer.concat([fileHeader(identity), rest]);
}

/** A Part 10 file from values by keyword, such as `{ PatientName: 'Doe^Jo', Rows: 64, PixelData: bytes }`. */
export function writeDicomFile(values: Values, transferSyntax = EXPLICIT_LITTLE_ENDIAN): Buffer {
  const dataSet = dataSetOf({ SpecificCharacterSet: UTF_8, ...values });
  const [sopClassUid, sopInstanceUid] = [dataSet.text('SOPClassUID'), dataSet.text('SOPInstanceUID')];
  const header = fileHeader({ sopClassUid, sopInstanceUid, transferSyntax });
  return Buffer.concat([header, writeDataSet(dataSet, transferSyntax)]);
}
