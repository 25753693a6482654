import { STYLESHEET } from './stylesheet.ts';

/** The shared stylesheet, with the forms, folds and pictures of pages that do something. */
export const CONTROLS_STYLESHEET = /* css */ `${STYLESHEET}
[hidden] { display: none !important; }
main { row-gap: 1.5rem; }
main > header h1 { margin-bottom: 0; }
h1 .badge { margin-left: 0.5rem; vertical-align: middle; }
.lead { max-width: 48rem; margin: 0.5rem 0 0; color: var(--muted); font-size: 1.05rem; }
#content > :first-child { margin-top: 0; }
#content > * + section { margin-top: 2.75rem; }
.nowrap { white-space: nowrap; }
.notice { overflow-wrap: anywhere; }

/* Forms */
input, select, textarea, button, .button { padding: 0.45rem 0.7rem; border: 1px solid var(--line); border-radius: var(--radius); font: inherit; }
input, select, textarea { min-width: 0; border-color: color-mix(in srgb, var(--muted) 60%, var(--page)); background: var(--page); color: inherit; }
[aria-invalid='true'] { border-color: var(--bad); box-shadow: 0 0 0 1px var(--bad); }
button, .button { display: inline-block; padding-inline: 1.1rem; border-color: var(--accent); background: var(--accent); color: var(--page); }
button, .button { font-weight: 600; text-decoration: none; cursor: pointer; }
button:hover, .button:hover { filter: brightness(1.1); }
.danger { border-color: var(--bad); background: var(--bad); }
.quiet { border-color: var(--line); background: var(--page); color: var(--accent); }
.fields { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(16rem, 100%), 1fr)); gap: 1.1rem 1.5rem; max-width: 44rem; }
.fields.many { grid-template-columns: repeat(auto-fill, minmax(10rem, 1fr)); gap: 0.75rem 1rem; max-width: none; }
.field { display: flex; flex-direction: column; gap: 0.25rem; }
.field label { font-size: 0.925rem; font-weight: 600; }
.field input, .field select { min-height: 2.6rem; }
.field.wide { grid-column: 1 / -1; }
.field textarea { width: 100%; font: 0.85rem/1.5 var(--mono); resize: vertical; }
.field.flag { display: grid; grid-template-columns: auto minmax(0, 1fr); align-content: start; column-gap: 0.6rem; }
.field.flag input { width: 1.1rem; height: 1.1rem; min-height: 0; margin: 0.2rem 0 0; accent-color: var(--accent); }
.field.flag small { grid-column: 2; }
.field small { color: var(--muted); font-size: 0.85rem; }
.field small.bad { color: var(--bad); font-weight: 600; }
.actions, .inline { display: flex; flex-wrap: wrap; align-items: center; gap: 0.6rem 0.9rem; margin: 1.25rem 0 0; }
.inline { margin: 0 0 0.75rem; font-size: 0.925rem; }
.inline input, .inline button, .card button, .card .button { padding-block: 0.25rem; font-size: 0.925rem; }

/* Cards side by side */
.pairs { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(28rem, 100%), 1fr)); gap: 1rem; }
.pairs .card { margin: 0; }
.pairs .facts { grid-template-columns: 9.5rem minmax(0, 1fr); row-gap: 0.15rem; font-size: 0.875rem; }

/* What to try */
.tour { display: grid; grid-template-columns: repeat(auto-fit, minmax(15rem, 1fr)); gap: 1rem; margin: 0; padding: 0; list-style: none; }
.tour li { display: flex; flex-direction: column; align-items: start; padding: 1.1rem 1.25rem 1.25rem; border: 1px solid var(--line); }
.tour li { border-radius: var(--radius); counter-increment: tour; }
.tour h2 { margin: 0; padding: 0; border: 0; font-size: 1.1rem; }
.tour h2::before { content: counter(tour) '. '; color: var(--accent); }
.tour p { flex: 1; margin-bottom: 1rem; color: var(--muted); font-size: 0.95rem; }

/* Cards with content */
.card > .inside { padding: 0.75rem 1rem; border-top: 1px solid var(--line); }
.inside > :first-child { margin-top: 0; }
.inside > :last-child { margin-bottom: 0; }
.card h3 { overflow-wrap: anywhere; }
.card .notice { margin: 0.5rem 0 0; padding-block: 0.35rem; font-size: 0.875rem; }
progress { display: block; width: 100%; height: 1rem; accent-color: var(--accent); }

/* Folded messages */
.folds { border: 1px solid var(--line); border-radius: var(--radius); font-size: 0.875rem; }
.folds > * + * { border-top: 1px solid var(--line); }
.line { display: flex; align-items: baseline; gap: 0.15rem 0.75rem; padding: 0.35rem 0.8rem; }
.line > * { flex: none; }
.line > .what { flex: 1 1 14rem; min-width: 0; overflow-wrap: anywhere; }
.line > .who { min-width: 7rem; font-weight: 600; }
.line > .type { width: 3.25rem; font-weight: 600; }
.line > .badge { min-width: 4rem; text-align: center; }
.line time { color: var(--muted); font-variant-numeric: tabular-nums; }
.line::before { content: ''; flex: none; width: 0.6rem; color: var(--muted); }
summary { cursor: pointer; }
summary.line:hover { background: var(--surface); }
summary.line::before { content: '▸'; }
[open] > summary.line::before { content: '▾'; }
.folds pre { margin: 0.25rem 0.8rem 0.7rem; }
pre.wire { font-size: 0.8rem; }

/* Pictures */
.pictures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(14rem, 45%), 1fr)); gap: 1rem; margin-top: 1rem; }
.pictures figure { margin: 0; }
.pictures img { display: block; width: 100%; aspect-ratio: 1; border-radius: var(--radius); background: #000; color: #ccc; object-fit: contain; }
.pictures figcaption { display: flex; justify-content: space-between; margin-top: 0.25rem; color: var(--muted); font-size: 0.85rem; }
.facts dd { overflow-wrap: anywhere; }
.card .actions { margin-top: 0.9rem; }
@media (max-width: 40rem) { .line { flex-wrap: wrap; } }
`;
