// What a step demanded, one check at a time. The log and the verdict say only what failed.
import { assertionsOf, contentChecksOf, type AssertionDoc } from '../docs/assertions.ts';
import type { Step } from './plan.ts';

export interface Check {
  subject: 'Status' | 'Validity' | 'Error code' | 'Error message' | 'Contents' | 'Home' | 'Assertion';
  /** Tells it from others of its subject, as an assertion's id and description do. */
  name?: string | undefined;
  expected: string;
  /** Absent where there is no more to say than that it held. */
  found?: string | undefined;
  /** `unchecked` when the step ended before it. */
  outcome: 'held' | 'failed' | 'unchecked';
}

export const outcomeIf = (held: boolean): Check['outcome'] => (held ? 'held' : 'failed');

/** A check holds when there is no problem with it. */
export const outcomeOf = (problems: string[]): Pick<Check, 'outcome' | 'found'> =>
  problems.length > 0 ? { outcome: 'failed', found: problems.join('\n') } : { outcome: 'held' };

export const assertionDemand = (doc: AssertionDoc): Pick<Check, 'subject' | 'name' | 'expected'> => ({
  subject: 'Assertion',
  name: [doc.id, doc.description].filter(Boolean).join(': '),
  expected: [doc.meaning ?? doc.process, doc.text].filter(Boolean).join('\n'),
});

/** What the step's plan demands beyond the checks that were `made`, which come in the plan's order. */
export function uncheckedOf({ errorMessages, errorCodes, transaction }: Step, made: Check[]): Check[] {
  const demands = (subject: Check['subject'], texts: string[]): Omit<Check, 'outcome'>[] =>
    texts.map((expected) => ({ subject, expected }));
  return [
    demands('Error message', errorMessages),
    // Those of a WADO step are HTTP's, and are checked with its status.
    demands('Error code', transaction?.kind.kind === 'wado' ? [] : errorCodes),
    demands('Contents', contentChecksOf(transaction?.element)),
    assertionsOf(transaction?.element).map(assertionDemand),
  ].flatMap((planned) =>
    planned
      .slice(made.filter(({ subject }) => subject === planned[0]?.subject).length)
      .map((demand): Check => ({ ...demand, outcome: 'unchecked' })),
  );
}
