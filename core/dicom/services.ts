// Which requests the provider of Verification and Storage serves.
import { CLASS_NOT_SUPPORTED, UNRECOGNIZED_OPERATION } from './status.ts';

/** Values of Command Field (PS3.7 E.1). */
export const [C_STORE, C_ECHO, C_CANCEL, IS_RESPONSE] = [0x0001, 0x0030, 0x0fff, 0x8000];

const VERIFICATION = '1.2.840.10008.1.1';

/** After DICOM's root. Any other class is taken for one of storage, so that new and private ones are served. */
const OTHER_SERVICES = [
  // Commitment, event logging, procedure steps, real-time video.
  /^(1\.(9|20|40|42)|3|10)\./,
  // Print and media creation, but not the stored prints and hardcopy images.
  /^5\.1\.1\.(?!(27|29|30)\.)/,
  // Query and retrieve, worklists and notifications.
  /^5\.1\.4\.(1\.2|20|31|32|33|37|41|42)\./,
  /^5\.1\.4\.((38|39|43|44|45)\.[2-4]|1\.1\.200\.[4-6]|1\.1\.201\.[2-6])\./,
  // Unified procedure steps and machine verification.
  /^5\.1\.4\.34\.[2-689]\./,
];

export function isServed(sopClassUid: string): boolean {
  const rest = /^1\.2\.840\.10008\.(.*)/.exec(sopClassUid)?.[1];
  return rest === undefined || !OTHER_SERVICES.some((pattern) => pattern.test(`${rest}.`));
}

/** The status that refuses a request for that class in a context of that class, if any (PS3.7 9.1.1.1.9, 9.1.5.1.4). */
export function refusalOf(operation: number, sopClassUid: string, contextClassUid: string): number | undefined {
  if (operation !== C_STORE && operation !== C_ECHO) return UNRECOGNIZED_OPERATION;
  if (operation === C_ECHO && sopClassUid === VERIFICATION) return undefined;
  if (sopClassUid !== contextClassUid) return CLASS_NOT_SUPPORTED;
  return operation === C_STORE && sopClassUid !== VERIFICATION ? undefined : UNRECOGNIZED_OPERATION;
}
