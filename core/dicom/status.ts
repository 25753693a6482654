// The statuses of C-STORE (PS3.4 B.2.3, PS3.7 C).
export const SUCCESS = 0;
export const DUPLICATE_INSTANCE = 0x0111;
export const CLASS_NOT_SUPPORTED = 0x0122;
export const UNRECOGNIZED_OPERATION = 0x0211;
export const OUT_OF_RESOURCES = 0xa700;
export const DATA_SET_MISMATCH = 0xa900;
export const CANNOT_UNDERSTAND = 0xc000;

const MEANINGS: [RegExp, string][] = [
  [/^A7/, 'out of resources'],
  [/^A9|^B007/, 'the data set does not match its SOP class'],
  [/^C/, 'cannot understand'],
  [/^B000/, 'elements were coerced'],
  [/^B006/, 'elements were discarded'],
  [/^0110/, 'processing failure'],
  [/^0111/, 'duplicate SOP instance'],
  [/^0117/, 'invalid SOP instance'],
  [/^0122/, 'SOP class not supported'],
  [/^0124/, 'not authorized'],
  [/^0210/, 'duplicate invocation'],
  [/^0211/, 'unrecognized operation'],
  [/^0212/, 'mistyped argument'],
];

/** The instance is stored all the same. */
export const isWarning = (status = SUCCESS): boolean =>
  status >> 12 === 0xb || [0x0001, 0x0107, 0x0116].includes(status);

/** Such as `status A700 (out of resources)`. */
export function describeStatus(status: number | undefined): string {
  if (typeof status !== 'number') return 'no status';
  const code = status.toString(16).toUpperCase().padStart(4, '0');
  const meaning = MEANINGS.find(([pattern]) => pattern.test(code))?.[1];
  return `status ${code}${meaning ? ` (${meaning})` : ''}`;
}
