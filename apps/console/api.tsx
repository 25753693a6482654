// The OpenAPI description, for a person.
import type { Html } from './page.ts';
import { badge, code, facts, muted } from './parts.ts';
import type { Visit } from './visit.tsx';
import { Heading } from './widgets.tsx';

export async function apiPage(visit: Visit): Promise<Response> {
  const { info, tags, paths } = await visit.services.describeApi(visit.base);
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, operation]) =>
      operation ? [{ ...operation, path, method: method.toUpperCase() }] : [],
    ),
  );
  const cardOf = ({
    method,
    path,
    summary,
    description,
    parameters,
    requestBody,
    responses,
  }: (typeof operations)[number]): Html => (
    <article class="card">
      <div class="heading">
        {badge(method, method === 'GET' ? 'accent' : method === 'DELETE' ? 'bad' : 'warning')}
        <h3>{visit.root + path}</h3>
        <span class="muted">{summary}</span>
      </div>
      {facts([
        ['Note', description],
        ...parameters.map(({ name, in: place, description: text }): [string, string] => [
          place === 'path' ? `{${name}}` : `?${name}=`,
          text,
        ]),
        ['Example body', requestBody && code(JSON.stringify(requestBody.content['application/json'].example))],
        ...Object.entries(responses)
          .filter(([status]) => status !== '500')
          .map(([status, response]): [string, string] => [`HTTP ${status}`, response.description]),
      ])}
    </article>
  );
  const header = (
    <Heading title="API" lead={info.description}>
      <a class="button quiet" href={`${visit.root}/api/openapi.json`}>
        The OpenAPI description
      </a>
    </Heading>
  );
  const sections = tags.map(({ name, description }) => (
    <section>
      <h2>{name}</h2>
      {muted(description)}
      {operations.filter((operation) => operation.tags.includes(name)).map(cardOf)}
    </section>
  ));
  return visit.send({ title: 'API', header, body: <>{sections}</> });
}
