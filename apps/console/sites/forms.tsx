// The two ways to edit a site: field by field, or as XML.
import { field } from '../field.ts';
import type { Html } from '../page.ts';
import type { Fields } from '../requests.ts';
import { SITE_TRANSACTIONS } from './fields.ts';

const COMMON = ['r.b', 'sq.b', 'pr.b'];

export function SiteFields({ typed, problems }: { typed: Fields; problems: Fields }): Html {
  const input = (name: string, label: string, more = {}): Html =>
    field({ name, label, value: typed[name], problem: problems[name], ...more });
  const urlField = ({ id, name, code }: (typeof SITE_TRANSACTIONS)[number]): Html =>
    input(`url.${code}`, `${name} (${id})`);
  const isShown = ({ code }: { code: string }): boolean => COMMON.includes(code) || Boolean(typed[`url.${code}`]);
  return (
    <>
      <div class="fields full halves">
        {input('name', 'Name')}
        {input('home', 'homeCommunityId', { hint: 'Of a Responding Gateway.' })}
      </div>
      <fieldset>
        <legend>Endpoints</legend>
        <div class="fields full halves">
          {SITE_TRANSACTIONS.filter(isShown).map(urlField)}
          {input('repositories', 'Repositories (ITI-43)', {
            lines: 2,
            isWide: true,
            hint: 'One on each line: its repositoryUniqueId, a space and its URL.',
          })}
          {input('feedHost', 'Host of the patient feed (ITI-8)')}
          {input('feedPort', 'Port of the patient feed')}
        </div>
      </fieldset>
      <details>
        <summary>More transactions</summary>
        <div class="fields full halves">{SITE_TRANSACTIONS.filter((one) => !isShown(one)).map(urlField)}</div>
      </details>
    </>
  );
}

export const XmlField = ({ typed, problems }: { typed: Fields; problems: Fields }): Html =>
  field({
    name: 'xml',
    label: 'The site file',
    value: typed.xml,
    problem: problems.xml,
    lines: 20,
    hint: "In the format of NIST's toolkit.",
  });
