// The settings that make a simulator refuse or misbehave, for people who test clients.
import { CONTROLS, paddedOrBlank } from './schema.ts';
import { count, flag, type Kind, list, type Setting, text } from './setting-kinds.ts';
import { FEED, TRANSACTIONS } from './transactions.ts';

export interface PatientError {
  patientId: string;
  code: string;
  /** A short name such as `xcq`, or a number such as `ITI-38`. Absent: every transaction. */
  transaction: string | undefined;
}

/** A patient id may hold any character, so an item is read from its end. */
const PATIENT_ERROR = /^(.+\^.*)=([^=^&@,\p{Cc}]+)(?:@([^=^&@,]+))?$/u;

const TRANSACTION_NAMES = new Set([
  ...Object.entries(TRANSACTIONS).flatMap(([name, { id }]) => [name, id]),
  FEED.short,
  FEED.id,
]);

export function readPatientError(item: string): PatientError | undefined {
  const [, patientId, code, transaction] = PATIENT_ERROR.exec(item)?.map((part) => part?.trim()) ?? [];
  const isValid = patientId && code && (transaction === undefined || TRANSACTION_NAMES.has(transaction));
  return isValid ? { patientId, code, transaction } : undefined;
}

/** What `readPatientError` can read. */
function patientErrorPattern(): string {
  const space = String.raw`[^\S${CONTROLS}]*`;
  const code = String.raw`(?:${space}[^=^&@,\s${CONTROLS}])+`;
  const names = [...TRANSACTION_NAMES].map((name) => name.replaceAll('.', String.raw`\.`));
  return paddedOrBlank(String.raw`\S.*\^.*=${code}(?:${space}@\s*(?:${names.join('|')}))?`);
}

/** Only a comma that follows an error code ends an item; any other is part of a patient id. */
function splitPatientErrors(written: string): string[] {
  const items: string[] = [];
  for (const piece of written.replace(/^\s*\[(.*)\]\s*$/s, '$1').split(',')) {
    const last = items.at(-1);
    items.push(last === undefined || PATIENT_ERROR.test(last.trim()) ? piece : `${items.pop()},${piece}`);
  }
  return items;
}

function patientErrorList(): Kind<string[]> {
  const kind = list(
    'items such as P1^^^&2.999&ISO=XDSRegistryBusy, each perhaps ending in a transaction such as @xcq or @ITI-38',
    patientErrorPattern(),
  );
  return { ...kind, read: (given) => kind.read(typeof given === 'string' ? splitPatientErrors(given) : given) };
}

export const FAULT_SETTINGS = {
  forceFault: { ...flag(false), nistName: 'Force Fault', help: 'Answer every SOAP request with a Fault.' },
  forceError: {
    ...text(
      '',
      'an error code, or empty',
      paddedOrBlank(String.raw`[^\s${CONTROLS}](?:[^${CONTROLS}]*[^\s${CONTROLS}])?`),
    ),
    nistName: 'Throw Error',
    help: 'Answer every SOAP request with a Failure of this code.',
  },
  patientErrors: {
    ...patientErrorList(),
    nistName: 'Throw Error for Patient ID',
    help: "Answer a request that names one of these patients with a Failure of that patient's code.",
  },
  delayMs: { ...count(0, 0, 3_600_000), help: 'Hold each reply back for this long.' },
  faultsOnFeed: {
    ...flag(false),
    actors: ['reg'],
    help: 'Apply forceFault, forceError, patientErrors and delayMs to the HL7 v2 feed too.',
  },
} satisfies Record<string, Setting<unknown>>;
