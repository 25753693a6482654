// ITI TF-3 table 4.2.3.1.7-2. Each check returns what would be right when the value is wrong.
import { matching, type ValueCheck } from '../xml/grammar.ts';
import { Availability, shortName } from './vocabulary.ts';

const MAX_OID_CHARACTERS = 64;
const ARCS = String.raw`(?:0|[1-9][0-9]*)(?:\.(?:0|[1-9][0-9]*))+`;
const OID = new RegExp(`^${ARCS}$`);

/** What `isOid` accepts, as a part of a regular expression. */
export const OID_PATTERN = `(?![0-9.]{${MAX_OID_CHARACTERS + 1}})${ARCS}`;

export const isOid = (value: string): boolean => value.length <= MAX_OID_CHARACTERS && OID.test(value);

export const oid: ValueCheck = (value) =>
  isOid(value)
    ? undefined
    : `an OID such as 2.999.1.2: numbers without leading zeros, joined by dots, at most ${MAX_OID_CHARACTERS} characters`;

export const oidUrn: ValueCheck = (value) =>
  value.startsWith('urn:oid:') && isOid(value.slice(8)) ? undefined : 'an OID as a URN, such as urn:oid:2.999.1';

export const uuid = matching(
  /^urn:uuid:[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}$/,
  'urn:uuid: and an RFC 4122 UUID in lower case',
);

export const sha1 = matching(/^[0-9a-fA-F]{40}$/, 'a SHA-1 hash: 40 hexadecimal digits');

export const size = matching(/^\+?\d+$/, 'a number of bytes, in digits');

export const language = matching(/^[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*$/, 'an RFC 5646 language tag, such as en-US');

export const mimeType = matching(
  /^[\w!#$&^.+-]+\/[\w!#$&^.+-]+(?: *;[ -~]*)?$/,
  'a MIME type, such as application/pdf',
);

export const nonEmpty = matching(/\S/, 'not empty');

/** Opaque to all but its creator (4.2.3.2.26). */
export const identifier = matching(/^\S(?:.*\S)?$/, 'an identifier such as an OID, with no white space around it');

const DTM = /^(\d{4})(?:(0[1-9]|1[0-2])(?:(0[1-9]|[12]\d|3[01])(?:(?:[01]\d|2[0-3])(?:[0-5]\d){0,2})?)?)?$/;

export const dtm: ValueCheck = (value) => {
  const [, year, month, day = '1'] = DTM.exec(value) ?? [];
  const exists =
    year && (Number(day) <= 28 || Number(day) <= new Date(Date.UTC(Number(year), Number(month), 0)).getUTCDate());
  return exists ? undefined : 'a real UTC time written YYYY[MM[DD[hh[mm[ss]]]]], with no zone or fraction';
};

function isIsoAuthority(component: string): boolean {
  return component.startsWith('&') && component.endsWith('&ISO') && isOid(component.slice(1, -4));
}

// eslint-disable-next-line no-control-regex
const CX = /^[^^&|~\x00-\x1f]+\^\^\^([^^]+)$/;

export const cx: ValueCheck = (value) =>
  value.length <= 256 && isIsoAuthority(CX.exec(value)?.[1] ?? '')
    ? undefined
    : 'a CX value with no other parts: id^^^&oid&ISO';

export const cxi: ValueCheck = (value) => {
  const [id, second, third, authority = '', type, ...rest] = value.split('^');
  const [, universalId, universalIdType] = authority.split('&');
  const isValid =
    id && !second && !third && type && !rest.join('') && Boolean(universalId) === Boolean(universalIdType);
  return isValid ? undefined : 'a CXi value: id^^^authority^type, where the authority may be empty';
};

export const xcn: ValueCheck = (value) => {
  const components = value.split('^');
  if (!components[0] && !components[1]) return 'an XCN value with an id or a last name: id^last^first';
  return !components[8] || isIsoAuthority(components[8]) ? undefined : 'an XCN value whose component 9 is &oid&ISO';
};

export const xon: ValueCheck = (value) => {
  const components = value.split('^');
  const [name, authority, id] = [components[0], components[5], components[9]];
  if (!name || components.some((component, index) => component && index !== 0 && index !== 5 && index !== 9)) {
    return 'an XON value with a name, and nothing outside components 1, 6 and 10: name^^^^^^^^^oid';
  }
  const isIdentified = authority ? isIsoAuthority(authority) : !id || isOid(id);
  return isIdentified ? undefined : 'an XON value with an OID in component 10, or with &oid&ISO in component 6';
};

export const xtn: ValueCheck = (value) => {
  const [first, use, equipment, address, country, area, number, extension, ...rest] = value.split('^');
  const isEmail =
    equipment === 'Internet' && address && (!use || use === 'NET') && !(country || area || number || extension);
  const isPhone = equipment && equipment !== 'Internet' && !address && number;
  return (isEmail || isPhone) && !first && !rest.join('')
    ? undefined
    : 'an XTN value: ^^Internet^address, or ^use^type^^country^area^number';
};

export const textOrCodedString: ValueCheck = (value) => {
  if (!value.includes('^')) return nonEmpty(value);
  return cx(value) && 'plain text, or a coded string: code^^^&oid&ISO';
};

/** 4.2.3.3.7. */
export const recipient: ValueCheck = (value) => {
  const [organisation, person, telecom, extra] = value.split('|');
  if (extra !== undefined || !(organisation || person || telecom)) return 'XON|XCN|XTN, with at least one of the three';
  const expected = (organisation && xon(organisation)) || (person && xcn(person)) || (telecom && xtn(telecom));
  return expected ? `XON|XCN|XTN, holding ${expected}` : undefined;
};

/** 4.2.3.2.23. The PID segment of HL7 2.5 has 39 fields. */
export const pidField: ValueCheck = (value) => {
  const [, number, content] = /^PID-([1-9]|[1-3]\d)\|([^|]*)$/.exec(value) ?? [];
  if (!number) return 'one field of the PID segment, such as PID-5|Doe^John';
  if (number === '3' && content?.split('~').some((id) => cx(id))) return 'PID-3| and CX values: id^^^&oid&ISO';
  return number === '7' && content && dtm(content) ? 'PID-7| and a date written YYYY[MM[DD[hh[mm[ss]]]]]' : undefined;
};

export const availability: ValueCheck = (value) =>
  shortName(Availability, value) ? undefined : Object.values(Availability).join(' or ');
