// Checks a pasted or uploaded message, as `xdskit validate` does.
import { html } from 'hono/html';
import { bufferOf, type Message, textOf } from '../../../core/inspect/unpack.ts';
import type { Validation } from '../../../core/validate/validate.ts';
import { field } from '../field.ts';
import { inspectorView } from '../inspector/view.tsx';
import { judgedView } from '../message/log.tsx';
import { badge, counted } from '../parts.ts';
import type { Fields } from '../requests.ts';
import type { Route, Visit } from '../visit.tsx';
import { Heading, type Step, Tabs } from '../widgets.tsx';
import { createKeeper } from './kept.ts';
import { readUpload } from './upload.ts';

const results = createKeeper<Validation & { typed: Fields; body: Message['body'] }>();

function formPage(visit: Visit, typed: Fields, problem?: string): Promise<Response> {
  const hint = 'A request or response as HTTP, MIME, SOAP or bare XML, or an HL7 patient feed.';
  const body = (
    <form method="post" action={visit.to('/validate')} enctype="multipart/form-data">
      <div class="fields full">
        {field({ name: 'message', label: 'Message', value: typed.message, hint, problem, lines: 16, isWide: true })}
        {field({
          name: 'file',
          label: 'Or a file',
          hint: 'Pasting changes line ends and binary parts, and with them a hash.',
          attributes: html`type="file"`,
        })}
        {field({
          name: 'codes',
          label: 'Check codes',
          value: typed.codes,
          isFlag: true,
          hint: `Against the codes.xml of the environment ${visit.environment}.`,
        })}
        {field({
          name: 'source',
          label: 'From a Document Source',
          value: typed.source,
          isFlag: true,
          hint: 'Bare metadata may then lack hash, size and repositoryUniqueId.',
        })}
      </div>
      <div class="actions">
        <button>Validate</button>
      </div>
    </form>
  );
  const lead = 'Checks a message by every rule that needs no registry. Nothing is sent or stored.';
  return visit.send(
    { title: 'Validate a message', header: <Heading title="Validate a message" lead={lead} />, body },
    problem ? 422 : 200,
  );
}

async function check(visit: Visit): Promise<Response> {
  const { fields: typed, file } = await readUpload(visit.context);
  const body = file?.bytes ?? typed.message ?? '';
  if (!file && !typed.message?.trim()) return formPage(visit, typed, 'Paste a message here, or choose a file.');
  const environment = typed.codes ? visit.environment : undefined;
  const validation = await visit.services.inspect('checkMessage', {
    body,
    environment,
    fromSource: Boolean(typed.source),
  });
  return visit.redirect('/validate/result', { key: results.keep({ ...validation, typed, body }, body.length) });
}

async function resultPage(visit: Visit): Promise<Response> {
  const key = visit.query('key');
  const { valid, kind, findings, body } = results.get(key);
  const isInspecting = visit.query('view') === 'inspector';
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const title = kind.replace(/^./, (first) => first.toUpperCase());
  const tabs: Step[] = [
    ['Message', visit.to('/validate/result', { key })],
    ['Inspector', visit.to('/validate/result', { key, view: 'inspector' })],
  ];
  const header = (
    <>
      <Heading
        title={
          <>
            {title} {valid ? badge('Valid', 'good') : badge(counted(errors, 'error'), 'bad')}
          </>
        }
        trail={[['Validate a message', visit.to('/validate')]]}
      >
        <a class="button quiet" href={visit.to('/validate', { key })}>
          Edit and check again
        </a>
      </Heading>
      <Tabs tabs={tabs} current={isInspecting ? 'Inspector' : 'Message'} />
    </>
  );
  const content = isInspecting
    ? await inspectorView(visit, { messages: [body] })
    : await judgedView(visit, 'Findings', { id: 'message', title: 'Message', body, log: findings });
  return visit.send({ title, header, body: <>{content}</> });
}

async function editPage(visit: Visit): Promise<Response> {
  if (!visit.query('key')) return formPage(visit, { codes: 'true' });
  const { typed, body } = results.get(visit.query('key'));
  const message = typeof body === 'string' ? body : await textOf({ contentType: '', content: bufferOf(body) });
  return formPage(visit, { ...typed, message });
}

export const VALIDATE_ROUTES: Route[] = [
  ['GET', '/validate', editPage],
  ['POST', '/validate', check],
  ['GET', '/validate/result', resultPage],
];
