// Whether time grows in step with the size of a submission, and with that of a patient's record.
import { Buffer } from 'node:buffer';
import { join } from '../../core/base/content.ts';
import { type TransactionName, TRANSACTIONS } from '../../core/catalog/transactions.ts';
import { completeSubmission } from '../../core/client/submission.ts';
import { writeSubmitRequest } from '../../core/metadata/ebrim/write.ts';
import { fromPlain } from '../../core/metadata/from-plain.ts';
import { writeQueryRequest } from '../../core/metadata/query/write.ts';
import { ResponseStatus } from '../../core/metadata/vocabulary.ts';
import { requestHeaders, writeSoap } from '../../core/soap/write.ts';
import { offsetsIn, patientId } from '../requests.ts';
import { median } from '../sides.ts';
import { createSimulator } from '../simulator.ts';

/** In ms, for the smaller size and for one ten times as large. */
export type Times = [small: number, large: number];

const ROUNDS = 10;

/** From the first byte sent to the last received. */
async function timeOf(url: string, name: TransactionName, xml: string, entriesExpected: number): Promise<number> {
  const { contentType, pieces } = writeSoap(
    { xml: [xml] },
    { action: TRANSACTIONS[name].action, mtom: false, headers: requestHeaders(url) },
  );
  const body = join(pieces as string[]);
  const start = performance.now();
  const response = await fetch(url, { method: 'POST', body, headers: { 'Content-Type': contentType } });
  const chunks: Uint8Array[] = [];
  for await (const chunk of response.body ?? []) chunks.push(chunk);
  const ms = performance.now() - start;
  const reply = Buffer.concat(chunks);
  if (!reply.includes(ResponseStatus.Success) || offsetsIn(reply, '<ExtrinsicObject ').length !== entriesExpected)
    throw new Error(`${url} answered wrongly:\n${reply.toString('utf8', 0, 3000)}`);
  return ms;
}

async function byTurns(small: () => Promise<number>, large: () => Promise<number>): Promise<Times> {
  const pairs: Times[] = [];
  while (pairs.length < ROUNDS) pairs.push([await small(), await large()]);
  return [median(pairs.map(([ms]) => ms)), median(pairs.map(([, ms]) => ms))];
}

/** The ten submissions of each size leave one patient with 1,000 entries, and one with 10,000. */
export async function measureSizes(server: string): Promise<{ submission: Times; patient: Times }> {
  const { endpoints } = await createSimulator(server, 'sizes', { eventLog: 'errors', validatePatients: false });
  async function register(patient: number, entries: number): Promise<number> {
    const documents = Array.from({ length: entries }, () => ({
      content: 'x',
      mimeType: 'text/plain',
      repositoryUniqueId: '2.999.7.3',
    }));
    const metadata = fromPlain(await completeSubmission({ patientId: patientId(patient), documents }));
    return timeOf(endpoints['reg/rb'] ?? '', 'rb', writeSubmitRequest(metadata), 0);
  }
  const find = (patient: number, entries: number): Promise<number> =>
    timeOf(
      endpoints['reg/sq'] ?? '',
      'sq',
      writeQueryRequest({ query: 'FindDocuments', patientId: patientId(patient) }),
      entries,
    );
  await register(0, 1000);
  return {
    submission: await byTurns(
      () => register(1, 100),
      () => register(2, 1000),
    ),
    patient: await byTurns(
      () => find(1, 100 * ROUNDS),
      () => find(2, 1000 * ROUNDS),
    ),
  };
}
