import { UsageError } from '../../../core/base/errors.ts';
import { SIMULATOR_TYPES } from '../../../core/catalog/actors.ts';
import { normalizeId, readSimulatorId, simulatorTypeOf } from '../../../core/catalog/simulator.ts';
import { field } from '../field.ts';
import { type Fields, readFields } from '../requests.ts';
import type { Visit } from '../visit.tsx';
import { Heading, refusal } from '../widgets.tsx';

const TYPES = Object.entries(SIMULATOR_TYPES).map(([type, { name }]): [string, string] => [type, `${name} (${type})`]);

export function createForm(visit: Visit, typed: Fields = { type: 'rr' }, problems?: Fields): Promise<Response> {
  const title = 'Create a simulator';
  const hint = `Its id will be ${visit.session}__ and this name, in letters, digits, - and _.`;
  const body = (
    <form method="post" action={visit.here()}>
      {refusal(problems?.form)}
      <div class="fields">
        {field({ name: 'name', label: 'Name', value: typed.name, hint, isWide: true, problem: problems?.name })}
        {field({
          name: 'type',
          label: 'Type',
          value: typed.type,
          choices: TYPES,
          isWide: true,
          problem: problems?.type,
        })}
      </div>
      <div class="actions">
        <button>Create</button>
      </div>
    </form>
  );
  const lead = `It will use the codes of the environment ${visit.environment}.`;
  const header = <Heading title={title} trail={[['Simulators', visit.to('/simulators')]]} lead={lead} />;
  return visit.send({ title, header, body }, problems ? 422 : 200);
}

function nameProblem(visit: Visit, id: string): string | undefined {
  if (visit.services.simulators.ids().includes(id)) return `${id} exists already. Choose another name.`;
  try {
    readSimulatorId(id);
    return undefined;
  } catch {
    return 'Give a short name of letters, digits, - and _, such as acme.';
  }
}

export async function create(visit: Visit): Promise<Response> {
  const typed = await readFields(visit.context);
  const prefix = `${visit.session}__`;
  const name = typed.name?.trim() ?? '';
  const id = normalizeId(name.startsWith(prefix) ? name : prefix + name);
  const problem = nameProblem(visit, id);
  if (problem) return createForm(visit, typed, { name: problem });
  const type = simulatorTypeOf(typed.type);
  if (!type) return createForm(visit, typed, { type: 'Choose a type from the list.' });
  try {
    await visit.services.simulators.create(id, type, { environment: visit.environment });
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return createForm(visit, typed, { form: error.message });
  }
  return visit.redirect(`/simulators/${id}`);
}
