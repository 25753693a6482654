// Runs one step, and adds it to the section's log.
import { setTimeout as sleep } from 'node:timers/promises';
import type { XmlElement } from '../../xml/element.ts';
import { checkAssertions, makeReports } from './assertions.ts';
import { type Check, uncheckedOf } from './checks.ts';
import { newPatientId, record, type SectionContext, type StepContext } from './context.ts';
import { valueOfUseReport } from './earlier.ts';
import { failsTest, Unsupported } from './errors.ts';
import { runFeed, runMove } from './hl7-step.ts';
import type { Step } from './plan.ts';
import type { StepResult } from './results.ts';
import { runHttp, runSoap } from './soap-step.ts';
import type { TransactionKind } from './transactions.ts';
import { allNamed, named, newElement } from './tree.ts';
import { runWado } from './wado-step.ts';

function useReports(context: StepContext): void {
  const logged = allNamed(context.element, 'UseReport').map((use) => {
    const value = valueOfUseReport(context, use);
    const { useAs = '', reportName } = use.attributes;
    if (value) context.used.push([useAs, value]);
    else context.warnings.push(`The report ${reportName} is empty, so ${useAs} stays as it is written.`);
    return newElement('UseReport', { ...use.attributes, value });
  });
  if (logged.length > 0) record(context, 'UseReports', logged);
}

function gather({ element, state, reports }: StepContext): void {
  const { prompt = '' } = element.attributes;
  const value = state.parameters.get(prompt) ?? state.parameters.get(`$${prompt}$`);
  if (value === undefined) throw new Unsupported(`The step asks for ${prompt}. Give it with --param ${prompt}=VALUE.`);
  reports.push([prompt, value]);
}

/** Returns whether the answer is a Fault. */
async function transact(context: StepContext, kind: TransactionKind): Promise<boolean> {
  if ('transaction' in kind) return runSoap(context, kind);
  if (kind.kind === 'http') return runHttp(context);
  if (kind.kind === 'wado') await runWado(context);
  if (kind.kind === 'feed') await runFeed(context);
  if (kind.kind === 'move') await runMove(context);
  if (kind.kind === 'gather') gather(context);
  return false;
}

/** A Target sends the transaction to a simulator of the test session, if there is one of that name. */
async function aimed(context: StepContext): Promise<StepContext> {
  const { element, simulators, warnings } = context;
  const name = named(element, 'Target')?.attributes.sim;
  const site = name === undefined ? context.site : await simulators.siteOf(name);
  if (!site) warnings.push(`There is no simulator ${simulators.idOf(name ?? '')}, so the request went to the site.`);
  return site ? { ...context, site } : context;
}

async function runTransaction(context: StepContext, kind: TransactionKind, logged: XmlElement): Promise<void> {
  const wait = named(context.element, 'WaitBefore');
  if (wait) await sleep(Number(wait.text));
  useReports(context);
  const isFault = await transact(await aimed(context), kind);
  // Where a Fault is only one of the right answers, the assertions are about the others.
  if (context.errors.length > 0 || (isFault && context.step.statuses.length > 1)) return;
  const reports = makeReports(context);
  context.record.children.push(reports);
  const made = context.reports.length;
  logged.children.push(...(await checkAssertions(context)));
  // Some assertions make reports too.
  reports.children.push(...context.reports.slice(made).map(([name, value]) => newElement('Report', { name }, value)));
}

export async function runStep(section: SectionContext, step: Step): Promise<StepResult & { checks: Check[] }> {
  const { id, transaction } = step;
  const errors: string[] = [];
  const warnings: string[] = [];
  const checks: Check[] = [];
  const logged = newElement('TestStep', { id }, [
    ...step.goals.map((goal) => newElement('Goal', {}, goal)),
    newElement('ExpectedStatus', {}, step.statuses.join(',')),
  ]);
  section.log.children.push(logged);
  try {
    if (step.hasNewPatient) section.state.patientId = newPatientId(section.codes);
    if (transaction) {
      const { element, kind } = transaction;
      const own = newElement(element.name, { step: id });
      logged.children.push(own);
      const context = { ...section, step, element, record: own, used: [], reports: [], errors, warnings, checks };
      await runTransaction(context, kind, logged);
    }
  } catch (error) {
    if (!failsTest(error)) throw error;
    errors.push(error.message);
  }
  logged.attributes.status = errors.length > 0 ? 'Fail' : 'Pass';
  logged.children.push(
    ...errors.map((error) => newElement('Error', {}, error)),
    ...warnings.map((warning) => newElement('Detail', {}, `Warning: ${warning}`)),
  );
  checks.push(...uncheckedOf(step, checks));
  return { id, status: errors.length > 0 ? 'failed' : 'passed', errors, warnings, checks };
}
