// pdfkit names a standard font and no more. A viewer that lacks it then takes the widths of whatever font it has
// instead, and words run into each other.
import { Buffer } from 'node:buffer';
import { decodeText, WESTERN } from '../../../base/charset.ts';
import { type Face, widthOf } from './fonts.ts';

/** The private part of pdfkit's current font. It fills the dictionary, and ends it, as the document ends. */
interface CurrentFont {
  _font: { ref(): { data: object; end(): void } };
}

const [FIRST_CODE, LAST_CODE] = [32, 255];
const widthsByFont = new Map<Face, number[]>();

function widthsOf(face: Face): number[] {
  const codes = (): Buffer =>
    Buffer.from(Array.from({ length: LAST_CODE - FIRST_CODE + 1 }, (_, index) => FIRST_CODE + index));
  const widths =
    widthsByFont.get(face) ??
    [...decodeText(codes(), WESTERN, '')].map((letter) => Math.round(widthOf(letter, face, 1000)));
  widthsByFont.set(face, widths);
  return widths;
}

/** To be called once for each standard font, while it is the document's current one. */
export function declareWidths(document: PDFKit.PDFDocument, face: Face): void {
  const dictionary = (document as unknown as CurrentFont)._font.ref();
  const end = dictionary.end.bind(dictionary);
  dictionary.end = () => {
    Object.assign(dictionary.data, { FirstChar: FIRST_CODE, LastChar: LAST_CODE, Widths: widthsOf(face) });
    end();
  };
}
