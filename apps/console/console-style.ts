import { CONTROLS_STYLESHEET } from './controls-style.ts';
import { INSPECTOR_STYLE } from './inspector/style.ts';
import { MESSAGE_STYLE } from './message/style.ts';
import { RUNS_STYLE } from './runs/style.ts';

export const CONSOLE_STYLESHEET = /* css */ `${CONTROLS_STYLESHEET}${MESSAGE_STYLE}${INSPECTOR_STYLE}${RUNS_STYLE}
/* The shell */
.bar strong:only-child { padding-block: 0.6rem; }
.trail a, .pager a, .lead a { text-underline-offset: 0.3em; }
.scope { display: flex; flex-wrap: wrap; align-items: center; gap: 0.4rem 1rem; font-size: 0.85rem; color: var(--muted); }
.scope { max-width: var(--width); margin: 0 auto; padding: 0.5rem var(--gutter); }
.scope label { display: flex; align-items: center; gap: 0.4rem; }
.scope select, .scope button { max-width: 11rem; padding: 0.15rem 0.5rem; }
.scope select { color: var(--text); }
.bar .scope a { padding: 0.2rem 0; color: var(--accent); text-decoration: underline; }
.title { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 0.75rem 1.5rem; }
.title h1 { min-width: 0; overflow-wrap: anywhere; }
.title .actions { margin: 0; }
.tabs { display: flex; flex-wrap: wrap; gap: 0 1.5rem; margin-top: 1rem; border-bottom: 1px solid var(--line); }
.tabs a { padding: 0.5rem 0; color: var(--muted); font-weight: 550; text-decoration: none; }
.tabs a:hover { color: var(--text); }
.tabs a[aria-current] { color: var(--text); box-shadow: 0 2px var(--accent); }

.lead { max-width: 60rem; }
@media (max-width: 40rem) {
  .tabs { column-gap: 1rem; font-size: 0.9rem; }
  .scope { column-gap: 0.75rem; }
  .scope label { flex-direction: column; align-items: start; gap: 0; }
  .scope button { align-self: end; }
  main { padding-top: 1.25rem; }
}

/* Parts */
.copyable { display: flex; align-items: center; justify-content: space-between; gap: 0.75rem; }
.copyable code { min-width: 0; overflow-wrap: anywhere; }
.copyable button { flex: none; min-width: 4.25rem; padding: 0.1rem 0.5rem; font-size: 0.8rem; }
html:not(.scripted) [data-copy] { display: none; }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); white-space: nowrap; }
.pager { display: flex; flex-wrap: wrap; gap: 0.5rem 1.25rem; font-size: 0.925rem; }
.empty { padding: 1.5rem; border: 1px dashed var(--line); border-radius: var(--radius); color: var(--muted); text-align: center; }
.fields.halves { grid-template-columns: repeat(auto-fill, minmax(min(30rem, 100%), 1fr)); }
.fields.roomy { grid-template-columns: repeat(auto-fill, minmax(min(23rem, 100%), 1fr)); }
.field label { overflow-wrap: anywhere; }
form > details { margin-top: 1rem; }
form > details > summary { color: var(--accent); }
form > details > .fields { margin-top: 1rem; }
h2.bare { margin: 0; padding: 0; border: 0; }
h2 .badge { vertical-align: middle; }
#content > section:has(> .tabs) + * { margin-top: 1.5rem; }
.filters.short { max-width: 44rem; margin-bottom: 1.5rem; }
.fields.full { max-width: none; }
.fields + fieldset { margin-top: 1.75rem; }
fieldset { min-width: 0; margin: 0 0 1.75rem; padding: 0; border: 0; }
legend { margin-bottom: 0.75rem; padding: 0; font-size: 1.05rem; font-weight: 650; }
.filters { display: flex; flex-wrap: wrap; align-items: end; gap: 0.6rem 0.75rem; margin-bottom: 1rem; }
.filters .field { flex: 1 1 9rem; min-width: 0; }
.filters .field label { font-size: 0.85rem; }
.filters .field input, .filters .field select, .filters button { min-height: 2.25rem; padding-block: 0.25rem; font-size: 0.925rem; }
.actions.sticky { position: sticky; bottom: 0; padding: 0.75rem 0; border-top: 1px solid var(--line); background: var(--page); }
html:has(.sticky) { scroll-padding-bottom: 6rem; }
.addresses { margin: 0; border: 1px solid var(--line); border-radius: var(--radius); font-size: 0.925rem; }
.addresses > div { display: flex; flex-wrap: wrap; align-items: center; gap: 0.15rem 1rem; padding: 0.4rem 0.8rem; }
.addresses > div + div { border-top: 1px solid var(--line); }
.addresses dt { width: 17rem; }
.addresses dd { flex: 1 1 20rem; min-width: 0; margin: 0; }
.breaks { min-width: 0; overflow-wrap: anywhere; }
td > .breaks { display: inline-block; min-width: 9rem; }
.chips.wrapping { flex-wrap: wrap; white-space: normal; overflow-wrap: anywhere; }
.summary .facts { margin-top: 0.9rem; row-gap: 0.15rem; font-size: 0.9rem; }
.events { display: grid; grid-template-columns: auto auto auto minmax(0, 1fr); column-gap: 1rem; margin: 0; padding: 0; list-style: none; }
.events { border: 1px solid var(--line); border-radius: var(--radius); font-size: 0.9rem; }
.events li { position: relative; display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; align-items: baseline; padding: 0.4rem 0.8rem; }
.events li + li { border-top: 1px solid var(--line); }
.events li:hover { background: var(--surface); }
.events time { color: var(--muted); font-variant-numeric: tabular-nums; }
.events a { font-weight: 550; text-decoration: none; }
.events a::after { content: ''; position: absolute; inset: 0; }
.events .cause { grid-column: 3 / -1; contain: inline-size; color: var(--tone); font-size: 0.85rem; }
@media (max-width: 48rem) {
  .events { grid-template-columns: minmax(0, 1fr) auto; }
  .events li > :nth-child(n + 3) { grid-column: 1 / -1; }
}
td > a:only-child { font-weight: 550; text-decoration: none; }
td > a:only-child:hover { text-decoration: underline; }
td time { font-variant-numeric: tabular-nums; white-space: nowrap; }
`;
