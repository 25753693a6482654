// The form of a stored query, made from its definition, and the query that a filled one means.
import { type CodeSet, completePatientId } from '../../../core/metadata/codes.ts';
import {
  multiplicityIn,
  type ParameterName,
  PARAMETERS,
  parametersOf,
  QUERIES,
  QUERY_NAMES,
  type QueryName,
  type ValueType,
} from '../../../core/metadata/query/definitions.ts';
import type { QueryRequest } from '../../../core/metadata/query/write.ts';
import { field } from '../field.ts';
import type { Html } from '../page.ts';
import type { Fields } from '../requests.ts';
import { queryOf } from '../scope.ts';
import { siteField } from '../sites/known.ts';
import { hiddenInputs, type Visit } from '../visit.tsx';
import { refusal } from '../widgets.tsx';

const HINTS: Record<ValueType, string> = {
  patient: 'As id^^^&oid&ISO, or a bare id.',
  status: 'Approved or Deprecated.',
  code: 'As code^^scheme.',
  time: 'As YYYYMMDDhhmmss in UTC, or a start of that.',
  entryType: 'Stable or OnDemand.',
  associationType: 'Such as RPLC or APND.',
  availability: 'Online or Offline.',
  level: '1 or 2.',
  text: '',
};

const WAYS = {
  '': 'The first that the site has',
  direct: 'Its registry (ITI-18)',
  initiating: 'Its Initiating Gateway (ITI-18)',
  responding: 'Its Responding Gateway (ITI-38)',
};

export const queryNameIn = (visit: Visit): QueryName =>
  QUERY_NAMES.find((name) => name === visit.query('query')) ?? 'FindDocuments';

/** Its values may hold commas. */
const isFreeText = (name: ParameterName): boolean => ['text', 'code', 'patient'].includes(PARAMETERS[name].type);

const isRequiredStatus = (query: QueryName, name: ParameterName): boolean =>
  PARAMETERS[name].type === 'status' && Boolean(QUERIES[query].required?.includes(name));

export function QueryForm({ visit, problems }: { visit: Visit; problems: Fields }): Html {
  const query = queryNameIn(visit);
  const definition = QUERIES[query];
  const { required = [], oneOf = [], anyOf = [] } = definition;
  const main = [...required, ...oneOf, ...anyOf];
  const others = parametersOf(definition).filter((name) => !main.includes(name));
  const parameterField = (name: ParameterName): Html => {
    const isList = multiplicityIn(definition, name) !== 'one';
    const hints = [
      HINTS[PARAMETERS[name].type],
      isList && (isFreeText(name) ? 'One on each line.' : 'Separate several with commas.'),
      oneOf.includes(name) && 'Give one kind of id only.',
    ];
    const value = visit.query(name) || (isRequiredStatus(query, name) ? 'Approved' : '');
    return field({
      name,
      label: name,
      value,
      hint: hints.filter(Boolean).join(' ') || undefined,
      problem: problems[name],
      ...(isList && isFreeText(name) && { lines: 2 }),
    });
  };
  const isFolded = ![...others, 'via', 'home', 'references'].some((name) => visit.query(name));
  return (
    <>
      <form class="filters short" method="get" action={visit.to('/query')}>
        {hiddenInputs({ ...queryOf(visit), site: visit.query('site') })}
        {field({
          name: 'query',
          label: 'Stored query',
          value: query,
          choices: QUERY_NAMES.map((name): [string, string] => [name, name]),
        })}
        <button class="quiet">Show its parameters</button>
      </form>
      <form method="get" action={visit.to('/query')} id="parameters">
        {hiddenInputs({ ...queryOf(visit), query, run: '1' })}
        {refusal(problems.form)}
        <div class="fields full roomy">
          {siteField(visit, visit.query('site'), undefined, ['reg', 'rg', 'ig'])}
          {main.map(parameterField)}
        </div>
        <details open={!isFolded}>
          <summary>More parameters</summary>
          <div class="fields full roomy">
            {others.map(parameterField)}
            {field({ name: 'via', label: 'Ask', value: visit.query('via'), choices: WAYS })}
            {field({
              name: 'home',
              label: 'homeCommunityId',
              value: visit.query('home'),
              hint: 'For a query by ids through a gateway.',
            })}
            {field({
              name: 'references',
              label: 'Return only ids (ObjectRef)',
              value: visit.query('references'),
              isFlag: true,
            })}
          </div>
        </details>
        <div class="actions">
          <button>Run {query}</button>
        </div>
      </form>
    </>
  );
}

/** The request, and what to change in each field that keeps it from being sent. */
export function readQuery(visit: Visit, codes: CodeSet): [QueryRequest, Fields] {
  const query = queryNameIn(visit);
  const definition = QUERIES[query];
  const parameters: Partial<Record<ParameterName, string[]>> = {};
  const problems: Fields = {};
  for (const name of parametersOf(definition)) {
    const { type } = PARAMETERS[name];
    const typed = visit.query(name);
    const values = (multiplicityIn(definition, name) === 'one' ? [typed] : typed.split(isFreeText(name) ? '\n' : ','))
      .map((value) => value.trim())
      .filter(Boolean);
    if (values.length > 0)
      parameters[name] = type === 'patient' ? values.map((id) => completePatientId(codes, id)) : values;
    else if (definition.required?.includes(name) && type !== 'status')
      problems[name] = `${query} needs this. ${HINTS[type]}`;
    if (type === 'time' && !/^(\d{4}(\d\d){0,5})?$/.test(typed))
      problems[name] = `Write it in digits only. ${HINTS.time}`;
  }
  const choices = definition.oneOf ?? definition.anyOf ?? [];
  const given = choices.filter((name) => parameters[name]);
  if (choices[0] && given.length === 0) problems[choices[0]] = `Give this, or ${choices.slice(1).join(' or ')}.`;
  if (definition.oneOf && given[1]) problems[given[1]] = `Give this or ${given[0]}, not both.`;
  const home = visit.query('home');
  return [
    {
      query,
      parameters,
      returnType: visit.query('references') ? 'ObjectRef' : 'LeafClass',
      ...(home && { homeCommunityId: home }),
    },
    problems,
  ];
}
