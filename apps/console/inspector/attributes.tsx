// An object's attributes, under their names in ITI TF-3.
import type { Code } from '../../../core/metadata/codes.ts';
import type { Html } from '../page.ts';
import { facts, joined } from '../parts.ts';

const FIRST = ['uniqueId', 'patientId', 'mimeType', 'creationTime', 'submissionTime'];
const LAST = ['logicalId', 'entryUuid'];
const OFFICIAL_NAMES: Record<string, string> = {
  entryUuid: 'entryUUID',
  logicalId: 'logicalID',
  status: 'availabilityStatus',
};
const TIME = /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d)?)?$/;

const isCode = (value: object): value is Code => 'code' in value && 'scheme' in value;

function timeOf(written: string): Html {
  const [, year, month, day, ...clock] = TIME.exec(written) ?? [];
  const time = clock.filter(Boolean).join(':');
  return (
    <>
      {written} {year && <span class="muted">{`${year}-${month}-${day}${time && ` ${time} UTC`}`}</span>}
    </>
  );
}

function valueOf(name: string, value: unknown): Html {
  if (Array.isArray(value))
    return joined(
      value.map((one) => <div>{valueOf(name, one)}</div>),
      '',
    );
  if (typeof value !== 'object' || value === null)
    return name.endsWith('Time') ? timeOf(String(value)) : <bdi>{String(value)}</bdi>;
  if (isCode(value))
    return (
      <>
        <bdi>{value.display}</bdi> <span class="muted">{`${value.code} in ${value.scheme}`}</span>
      </>
    );
  return (
    <>
      {Object.entries(value).map(([part, inner]) => (
        <div>
          <span class="muted">{part}</span> {[inner].flat().join(', ')}
        </div>
      ))}
    </>
  );
}

export function attributeList(
  { extra, ...attributes }: { extra?: Record<string, string[]> | undefined },
  leftOut: string[],
): Html | false {
  const rank = (name: string): number =>
    FIRST.includes(name) ? FIRST.indexOf(name) - FIRST.length : LAST.indexOf(name) + 1;
  const known = Object.entries(attributes)
    .filter(([name]) => !leftOut.includes(name))
    .sort(([a], [b]) => rank(a) - rank(b));
  return facts([
    ...known.map(([name, value]): [string, Html] => [OFFICIAL_NAMES[name] ?? name, valueOf(name, value)]),
    ...Object.entries(extra ?? {}).map(([name, values]): [string, Html] => [name, valueOf('', values)]),
  ]);
}
