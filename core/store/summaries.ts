// What the patient index says of an object. It is all that most queries need, and spares them reading its record.
import { EntryType } from '../metadata/vocabulary.ts';
import type { IdentifiedRecord } from './records.ts';

/** The length of its XML, doubled, plus one if it is Deprecated. `true` says nothing, and is all that format 1 wrote. */
export type Summary = number | true;

export function summaryOf({ objectType, terms, status, xmlBytes }: IdentifiedRecord): Summary {
  const isUsual = (objectType ?? EntryType.Stable) === EntryType.Stable && !terms.documentAvailability;
  return isUsual ? xmlBytes * 2 + Number(status === 'Deprecated') : true;
}

/** It reads the rest of its record when that is first asked for, so it is good only while the store stays as it is. */
export class SummarizedRecord implements IdentifiedRecord {
  readonly sequence: number;
  readonly kind: IdentifiedRecord['kind'];
  readonly patientId: string;
  readonly status: IdentifiedRecord['status'];
  readonly xmlBytes: number;
  readonly objectType: string | undefined;
  readonly isOnline = true;
  readonly #read: (sequence: number) => IdentifiedRecord;
  #record: IdentifiedRecord | undefined;

  constructor(
    sequence: number,
    kind: IdentifiedRecord['kind'],
    patientId: string,
    summary: number,
    read: (sequence: number) => IdentifiedRecord,
  ) {
    this.sequence = sequence;
    this.kind = kind;
    this.patientId = patientId;
    this.status = summary % 2 ? 'Deprecated' : 'Approved';
    this.xmlBytes = Math.floor(summary / 2);
    this.objectType = kind === 'entry' ? EntryType.Stable : undefined;
    this.#read = read;
  }

  get #whole(): IdentifiedRecord {
    return (this.#record ??= this.#read(this.sequence));
  }

  get id(): string {
    return this.#whole.id;
  }

  get lid(): string | undefined {
    return this.#whole.lid;
  }

  get version(): number {
    return this.#whole.version;
  }

  get uniqueId(): string {
    return this.#whole.uniqueId;
  }

  get terms(): IdentifiedRecord['terms'] {
    return this.#whole.terms;
  }
}
