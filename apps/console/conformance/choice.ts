// The site, actor and option that a request is about.
import { UsageError } from '../../../core/base/errors.ts';
import type { TestIndex } from '../../../core/inspect/kit-jobs.ts';
import { CLIENT, SELF } from '../../../core/inspect/run-records.ts';
import type { Fields } from '../requests.ts';
import { findTarget, type Target } from '../runs/target.ts';
import type { Visit } from '../visit.tsx';

export interface Option {
  /** Its first collection, which stands for it in a URL. */
  key: string;
  name: string;
  /** With its actor's name. */
  title: string;
  /** None for the tests that belong to no actor, which have no common set-up. */
  collections: string[];
  tests: string[];
}

export interface Actor {
  actor: string;
  name: string;
  options: Option[];
}

export interface Choice {
  /** The form's values. */
  typed: Fields;
  problems: Fields;
  /** Absent when the site is not known. */
  target: Target | undefined;
  environment: string;
  actors: Actor[];
  actor: Actor;
  option: Option;
  kitProblems: string[];
}

const UNCLAIMED = '(other)';

function actorsOf({ actors, unclaimed }: TestIndex): Actor[] {
  const claimed = actors.map(({ actor, name: actorName, options }) => ({
    actor,
    name: actorName,
    options: options.map(({ option, profile, collections, tests }) => {
      const name = profile === 'XDS' ? option : `${option} (${profile})`;
      return { key: collections[0] ?? '', name, title: `${actorName}, ${name}`, collections, tests };
    }),
  }));
  const rest = { key: UNCLAIMED, name: 'All', title: 'Tests of no actor', collections: [], tests: unclaimed };
  return unclaimed.length > 0 ? [...claimed, { actor: UNCLAIMED, name: 'Other tests', options: [rest] }] : claimed;
}

export async function readChoice(visit: Visit, fields: Fields): Promise<Choice> {
  const typed = { ...fields, site: !fields.site || fields.site === CLIENT ? SELF : fields.site };
  const found = findTarget(visit, typed.site);
  const problems: Fields = 'problem' in found ? { site: found.problem } : {};
  const target = 'problem' in found ? undefined : found;
  const { environment } = target ?? visit;
  const index = await visit.services.inspect('testIndex', { environment, session: visit.session });
  const actors = actorsOf(index);
  const all = actors.flatMap((actor) => actor.options.map((option) => ({ actor, option })));
  const { collection = '' } = fields;
  const asked = all.find(({ option }) => [option.key, ...option.collections].includes(collection));
  if (collection && !asked)
    problems.form = `No test is in the collection ${collection}. Choose an actor and an option.`;
  const shown = asked ?? all[0];
  if (!shown) throw new UsageError('The test kits hold no test.');
  return { typed, problems, target, environment, actors, ...shown, kitProblems: index.problems };
}
