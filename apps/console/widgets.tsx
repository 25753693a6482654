// Pieces that several sections of the console use.
import type { Child } from 'hono/jsx';
import { grouped } from './format.ts';
import type { Html } from './page.ts';
import { badge, notice, type Tone } from './parts.ts';
import { wholeNumber } from './requests.ts';
import type { Visit } from './visit.tsx';

export type Step = [label: string, href: string];

/** A page's heading, with the pages above it and the things that can be done from it. */
export function Heading(props: { title: Child; trail?: Step[]; lead?: Child; children?: Child }): Html {
  return (
    <>
      {props.trail && (
        <nav class="trail" aria-label="Trail">
          {props.trail.map(([label, href]) => (
            <>
              <a href={href}>{label}</a> /{' '}
            </>
          ))}
        </nav>
      )}
      <div class="title">
        <h1>{props.title}</h1>
        {props.children && <div class="actions">{props.children}</div>}
      </div>
      {props.lead && <p class="lead">{props.lead}</p>}
    </>
  );
}

/** Links to the views of one thing. */
export const Tabs = ({
  tabs,
  current,
  label: name = 'Views',
}: {
  tabs: Step[];
  current: string;
  label?: string;
}): Html => (
  <nav class="tabs" aria-label={name}>
    {tabs.map(([label, href]) => (
      <a href={href} aria-current={label === current ? 'page' : undefined}>
        {label}
      </a>
    ))}
  </nav>
);

/** The script shows the button, since only it can copy. */
export const Copyable = ({ text, what }: { text: string; what: string }): Html => (
  <span class="copyable">
    <code>{text}</code>
    <button type="button" class="quiet" data-copy={text}>
      <span role="status">Copy</span>
      <span class="unseen"> {what}</span>
    </button>
  </span>
);

const OUTCOME_TONES: Record<string, Tone> = { Success: 'good', PartialSuccess: 'warning' };

export const outcomeBadge = (outcome: string): Html => badge(outcome, OUTCOME_TONES[outcome] ?? 'bad');

/** What stands above a form that was refused. */
export const refusal = (cause: string | undefined): Html | undefined =>
  cause === undefined ? undefined : <div role="alert">{notice('bad', 'Nothing was done.', cause)}</div>;

/** The page that is asked for, counted from 1. */
export const pageAsked = (visit: Visit, name = 'page'): number => Math.max(1, wholeNumber(visit.query(name)) ?? 1);

export interface Paging {
  page: number;
  size: number;
  total: number;
  /** What is counted, in the plural. */
  noun: string;
  /** The name of the page's number in the query. */
  name?: string;
  /** The id of the element that the links lead to. */
  anchor?: string;
}

export function Pager({ visit, page, size, total, noun, name = 'page', anchor }: Paging & { visit: Visit }): Html {
  if (total <= size) return <></>;
  const link = (to: number): string => visit.here({ [name]: to > 1 ? to : undefined }) + (anchor ? `#${anchor}` : '');
  return (
    <p class="pager">
      <span class="muted">
        {`${grouped((page - 1) * size + 1)} to ${grouped(Math.min(total, page * size))} of ${grouped(total)} ${noun}`}
      </span>
      {page > 1 && (
        <a href={link(page - 1)} rel="prev">
          Previous
        </a>
      )}
      {page * size < total && (
        <a href={link(page + 1)} rel="next">
          Next
        </a>
      )}
    </p>
  );
}

/** The items of the page that is asked for, and the links to the other pages. */
export function paged<Item>(visit: Visit, items: readonly Item[], noun: string, size = 50): [Item[], Html] {
  const page = Math.min(pageAsked(visit), Math.max(1, Math.ceil(items.length / size)));
  return [items.slice((page - 1) * size, page * size), <Pager {...{ visit, page, size, noun }} total={items.length} />];
}

export interface Question {
  title: string;
  /** What will be lost. */
  consequence: Child;
  button: string;
  back: string;
}

/** The page that asks before something is lost. Its form is posted to the page's own address. */
export const confirm = (visit: Visit, { title, consequence, button, back }: Question): Promise<Response> =>
  visit.send({
    title,
    header: <Heading title={title} />,
    body: (
      <form method="post" action={visit.here()}>
        <p>{consequence}</p>
        <div class="actions">
          <button class="danger">{button}</button>
          <a href={back}>Cancel</a>
        </div>
      </form>
    ),
  });
