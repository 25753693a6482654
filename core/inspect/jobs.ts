// The console's work that may take long, by name. It is done on a worker, so jobs and results are plain data.
import type { Services } from '../actors/exchange.ts';
import { checkMessage } from './check.ts';
import { inspectMessages, inspectPatient } from './collections.ts';
import { downloadDocument, renderDocument, viewDocument } from './documents.ts';
import { sendFeed, sendQuery, sendSubmission } from './exchanges.ts';
import { layOut } from './lay-out.ts';
import { renderImage } from './pictures.ts';
import { probeSite } from './probe.ts';
import { RUN_JOBS } from './run-jobs.ts';
import { searchEvents } from './search-events.ts';

export type Holdings = Pick<Services, 'cache' | 'store'>;

export const JOBS = {
  layOut,
  searchEvents,
  inspectMessages,
  inspectPatient,
  viewDocument,
  downloadDocument,
  renderDocument,
  renderImage,
  sendFeed,
  sendSubmission,
  sendQuery,
  checkMessage,
  probeSite,
  ...RUN_JOBS,
} satisfies Record<string, (job: never, holdings: Holdings) => unknown>;

type Jobs = typeof JOBS;

export type JobName = keyof Jobs;

export type Inspect = <Name extends JobName>(
  name: Name,
  job: Parameters<Jobs[Name]>[0],
) => Promise<Awaited<ReturnType<Jobs[Name]>>>;
