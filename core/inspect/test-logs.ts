// The steps in a run's copy of a section's log.
import { NotFoundError } from '../base/errors.ts';
import { readUserFile } from '../base/files.ts';
import { SOAP } from '../soap/namespaces.ts';
import { dedent } from '../testkit/docs/assertions.ts';
import { transactionOf, VALIDATIONS } from '../testkit/docs/transactions.ts';
import type { Check } from '../testkit/runner/checks.ts';
import { allNamed, named } from '../testkit/runner/tree.ts';
import type { XmlElement } from '../xml/element.ts';
import { parseXml } from '../xml/parse.ts';
import { writeXml } from '../xml/write.ts';
import { readJson } from './run-records.ts';

export interface StepLine {
  id: string;
  hasPassed: boolean;
  goals: string[];
  /** Absent when the step sends nothing. */
  transaction: string | undefined;
}

export interface LoggedMessage {
  title: string;
  text: string;
  /** The content of its SOAP body. */
  payload: string | undefined;
}

export interface LoggedStep extends StepLine {
  /** How many steps the log has. */
  of: number;
  endpoint: string | undefined;
  /** A request that was sent as the bytes of this file is not in the log. */
  bodyFile: string | undefined;
  errors: string[];
  warnings: string[];
  checks: Check[];
  /** The values that it took from earlier steps, and those that it left for later ones. */
  used: [name: string, value: string][];
  reports: [name: string, value: string][];
  messages: LoggedMessage[];
}

const stepsIn = (log: string): XmlElement[] =>
  allNamed(
    readUserFile(log, (bytes) => parseXml(bytes)),
    'TestStep',
  );

const transactionIn = (step: XmlElement): XmlElement | undefined =>
  step.children.find(({ attributes }) => attributes.step !== undefined);

const textsOf = (parent: XmlElement, name: string): string[] => allNamed(parent, name).map(({ text }) => text);

function lineOf(step: XmlElement): StepLine {
  const name = transactionIn(step)?.name;
  const sent = name && ![...VALIDATIONS, 'Gather'].includes(name) ? transactionOf(name, undefined) : undefined;
  return {
    id: step.attributes.id ?? '',
    hasPassed: step.attributes.status === 'Pass',
    goals: textsOf(step, 'Goal').map(dedent).filter(Boolean),
    transaction: sent && (sent.id ? `${sent.name} (${sent.id})` : sent.name),
  };
}

const contentOf = ({ children }: XmlElement): string => children.map(writeXml).join('');

/** The log has a SOAP message's header and body apart, and anything else as text. */
function messageOf(title: string, body: XmlElement | undefined, header?: XmlElement): LoggedMessage[] {
  if (!body) return [];
  const payload = contentOf(body) || undefined;
  const text = header
    ? `<s:Envelope xmlns:s="${SOAP}"><s:Header>${contentOf(header)}</s:Header><s:Body>${payload ?? ''}</s:Body></s:Envelope>`
    : (payload ?? body.text);
  return text.trim() ? [{ title, text, payload }] : [];
}

/** For each log, its steps. */
export const loggedSteps = ({ logs }: { logs: (string | undefined)[] }): StepLine[][] =>
  logs.map((log) => (log === undefined ? [] : stepsIn(log).map(lineOf)));

export function loggedStep({ log, checks, index }: { log: string; checks: string; index: number }): LoggedStep {
  const steps = stepsIn(log);
  const step = steps[index];
  if (!step) throw new NotFoundError(`This section ran no step ${index + 1}.`);
  const transaction = transactionIn(step);
  const part = (name: string): XmlElement | undefined => named(transaction, name);
  return {
    ...lineOf(step),
    of: steps.length,
    endpoint: part('Endpoint')?.text,
    bodyFile: part('BodyFile')?.text,
    errors: textsOf(step, 'Error'),
    warnings: textsOf(step, 'Detail').map((text) => text.replace(/^Warning: /, '')),
    checks: readJson<Check[][]>(checks)?.[index] ?? [],
    used: allNamed(part('UseReports'), 'UseReport').map(({ attributes: { useAs = '', value = '' } }) => [useAs, value]),
    reports: allNamed(part('Reports'), 'Report').map(({ attributes: { name = '' }, text }) => [name, text]),
    messages: [
      ...messageOf('Request', part('InputMetadata'), part('OutHeader')),
      ...messageOf('Response', part('Result'), part('InHeader')),
      ...allNamed(transaction, 'Received').flatMap((body) => messageOf('Logged by a simulator', body)),
    ],
  };
}
