import { Buffer } from 'node:buffer';
import type { Context } from 'hono';
import { html } from 'hono/html';
import { HTTPException } from 'hono/http-exception';
import { NotFoundError, UsageError } from '../../../core/base/errors.ts';
import { field } from '../../console/field.ts';
import { sizeOf } from '../../console/format.ts';
import type { Page } from '../../console/page.ts';
import { code, heading, liveFrom, muted, notice, section } from '../../console/parts.ts';
import { readPosted } from '../../console/requests.ts';
import type { Demo } from '../demo.ts';
import { sendPage } from './frame.ts';
import { batchCard, recentBatches } from './progress.ts';

const MAX_UPLOAD_BYTES = 64_000_000;
const DEFAULT_INTERVAL = '10';
const MAX_INTERVAL_SECONDS = 86_400;
const BATCHES_SHOWN = 30;

interface Attempt {
  interval?: string;
  restart?: boolean;
  problems?: { file?: string; interval?: string };
}

export function batchPage(demo: Demo, { interval = DEFAULT_INTERVAL, restart, problems }: Attempt = {}): Page {
  const { batches, isCut } = recentBatches(demo, BATCHES_SHOWN);
  return {
    title: 'Batch',
    header: heading(
      html`Register a batch ${batches.some(({ state }) => state === 'running') && liveFrom('/batch')}`,
      html`Upload a CSV file with a heading line and the columns that ${code('columns.properties')} names, or a file
      like ${code('registrations.xml')}. A patient who is registered already is sent again.`,
    ),
    body: html`${problems && notice('bad', 'The batch was not started.', 'Mend what is marked, and choose the file again.')}
      <form method="post" action="/batch" enctype="multipart/form-data">
        <div class="fields">
          ${field({
            name: 'file',
            label: 'CSV or XML file',
            hint: `At most ${sizeOf(MAX_UPLOAD_BYTES)}.`,
            problem: problems?.file,
            attributes: html`type="file" required`,
          })}
          ${field({
            name: 'interval',
            label: 'Seconds between registrations',
            value: interval,
            hint: 'With 0 they go as fast as the systems answer.',
            problem: problems?.interval,
            attributes: html`inputmode="decimal"`,
          })}
        </div>
        <p>
          <label>
            <input type="checkbox" name="restart" value="yes" ${restart && 'checked'} />
            Send everything again, even if an earlier run of this file could be resumed
          </label>
        </p>
        <p class="actions"><button>Start the batch</button></p>
      </form>
      ${
        batches.length > 0 &&
        section('batches', 'Batches', [
          ...batches.map(batchCard),
          isCut && muted(`This list is cut to the latest ${BATCHES_SHOWN}.`),
        ])
      }`,
  };
}

export async function startBatch(context: Context, demo: Demo): Promise<Response> {
  const attempt: Attempt = {};
  const refuse = async (problems: NonNullable<Attempt['problems']>, status: 400 | 413 = 400): Promise<Response> => {
    const text = `POST /batch was refused: ${Object.values(problems).join(' ')}`;
    await demo.addToLog({ type: 'HTTP', ok: false, text });
    return sendPage(context, batchPage(demo, { ...attempt, problems }), status);
  };
  try {
    const form = await readPosted(context, MAX_UPLOAD_BYTES);
    const [file, typed] = [form.get('file'), form.get('interval')];
    attempt.interval = (typeof typed === 'string' && typed.trim()) || DEFAULT_INTERVAL;
    attempt.restart = form.get('restart') === 'yes';
    const intervalSeconds = Number(attempt.interval.replace(/^(\d+),(\d{1,2})$/, '$1.$2'));
    if (!(intervalSeconds >= 0 && intervalSeconds <= MAX_INTERVAL_SECONDS))
      return await refuse({ interval: `Write a number of seconds from 0 to ${MAX_INTERVAL_SECONDS}.` });
    if (!file || typeof file === 'string' || !file.name) return await refuse({ file: 'Choose a file.' });
    const name = file.name.replace(/^.*[/\\]/s, '');
    const bytes = Buffer.from(await file.arrayBuffer());
    const { id } = await demo.startBatch({ name, bytes, intervalSeconds, restart: attempt.restart });
    await demo.addToLog({ type: 'HTTP', ok: true, text: `POST /batch: ${name}, ${sizeOf(bytes.length)}.` });
    return context.redirect(`/dashboard#batch-${id}`, 303);
  } catch (error) {
    if (error instanceof HTTPException && error.status === 413)
      return refuse({ file: `${error.message} Split the file, or run it with "xdskit demo batch".` }, 413);
    if (error instanceof UsageError) return refuse({ file: error.message });
    throw error;
  }
}

export async function resumeRun(context: Context, demo: Demo): Promise<Response> {
  const id = Number(context.req.param('run'));
  const run = demo.run(id);
  if (!run) throw new NotFoundError(`There is no batch ${id}.`);
  // A second click finds it running, and has nothing left to do.
  if (run.state === 'incomplete') await demo.resume(id);
  return context.redirect('/dashboard', 303);
}
