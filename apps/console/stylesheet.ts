// The stylesheet that all pages share. It is a module so that the compiler ships it, and it uses only the system's fonts.

export const STYLESHEET = /* css */ `
:root {
  color-scheme: light dark;
  --page: #ffffff; --surface: #f5f7f9; --line: #d8dee5; --text: #1b2430; --muted: #566272;
  --accent: #0b5cad; --accent-soft: #e4effb;
  --good: #14622f; --good-soft: #e0f3e6;
  --warning: #734a00; --warning-soft: #fdf2d5;
  --bad: #a11b1b; --bad-soft: #fde9e7;
  --sans: system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif;
  --mono: ui-monospace, 'Cascadia Mono', Menlo, Consolas, monospace;
  --width: 76rem; --gutter: clamp(1rem, 4vw, 2rem); --radius: 0.5rem;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #11161d; --surface: #1a212b; --line: #313b48; --text: #e2e8f0; --muted: #9ca9b9;
    --accent: #82baf7; --accent-soft: #172e48;
    --good: #86dba1; --good-soft: #15331f;
    --warning: #efca76; --warning-soft: #372c10;
    --bad: #ffa39b; --bad-soft: #411c1b;
  }
}

/* Elements */
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 1rem/1.55 var(--sans); overflow-wrap: break-word; }
h1, h2, h3, h4, h5, h6 { line-height: 1.25; font-weight: 650; }
h1 { margin: 0 0 1rem; font-size: clamp(1.45rem, 4vw, 1.9rem); }
h2 { margin: 0 0 1rem; padding-bottom: 0.5rem; border-bottom: 1px solid var(--line); font-size: 1.3rem; }
h3, h4, h5, h6 { margin: 1.25rem 0 0.5rem; font-size: 1rem; }
p { margin: 0.75rem 0; }
a { color: var(--accent); text-underline-offset: 0.15em; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
code, pre { font: 0.85em/1.5 var(--mono); }
code { padding: 0.1em 0.35em; border: 1px solid var(--line); border-radius: 0.3em; background: var(--surface); }
pre { margin: 0.75rem 0; padding: 0.6rem 0.8rem; border-radius: var(--radius); background: var(--surface); }
pre { white-space: pre-wrap; overflow-wrap: anywhere; tab-size: 4; }
pre code { padding: 0; border: 0; background: none; font-size: 1em; }
pre.text { margin: 0; padding: 0; background: none; font: inherit; }
table { display: block; max-width: 100%; margin: 0.75rem 0; overflow-x: auto; border-collapse: collapse; font-size: 0.9rem; }
th, td { padding: 0.35rem 0.7rem; border: 1px solid var(--line); vertical-align: top; }
th { background: var(--surface); }
th:not([align]) { text-align: left; }
blockquote { margin: 0.75rem 0; padding-left: 1rem; border-left: 3px solid var(--line); }
hr { border: 0; border-top: 1px solid var(--line); }
img { max-width: 100%; }

/* The shell */
.skip { position: absolute; top: -4rem; padding: 0.5rem 1rem; background: var(--page); }
.skip:focus { top: 0; }
.bar { border-bottom: 1px solid var(--line); background: var(--surface); }
.bar nav, main { max-width: var(--width); margin: 0 auto; padding: 0 var(--gutter); }
.bar nav { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 1.5rem; }
.bar strong { font-size: 1.1rem; }
.bar a { padding: 0.75rem 0; color: var(--muted); text-decoration: none; }
.bar a:hover { color: var(--text); }
.bar a[aria-current='true'] { color: var(--text); box-shadow: 0 2px var(--accent); }
main { display: grid; grid-template-columns: minmax(0, 1fr); gap: 2rem 3rem; padding-block: 2rem 4rem; }
#content > section + section { margin-top: 2.75rem; }
section { scroll-margin-top: 1rem; }
.trail { margin-bottom: 0.5rem; color: var(--muted); font-size: 0.9rem; }
.contents { font-size: 0.9rem; }
.contents p { margin: 0 0 0.4rem; color: var(--muted); font-weight: 600; }
.contents ul { display: flex; flex-wrap: wrap; gap: 0.4rem; margin: 0; padding: 0; list-style: none; }
.contents a, .chips a {
  display: flex; justify-content: space-between; align-items: baseline; gap: 0.5rem; padding: 0.25rem 0.6rem;
  border: 1px solid var(--line); border-radius: var(--radius); color: var(--text); text-decoration: none;
  overflow-wrap: anywhere;
}
.contents a .muted, .contents a .badge { flex: none; }
.contents a:hover, .chips a:hover { background: var(--accent-soft); }
@media (min-width: 60rem) {
  main.with-contents { grid-template: auto 1fr / minmax(0, 1fr) 19rem; }
  .contents { position: sticky; top: 1rem; grid-area: 1 / 2 / 3; align-self: start; max-height: calc(100vh - 2rem); }
  .contents { padding: 0.25rem 0.25rem 0.25rem 0.75rem; border-left: 1px solid var(--line); overflow-y: auto; }
  .contents p { padding: 0 0.6rem; }
  .contents ul { display: block; }
  .contents a { border: 0; }
}

/* Parts */
.muted { color: var(--muted); font-weight: 400; }
.clipped { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.plain { --tone: var(--muted); --tone-soft: var(--surface); }
.accent { --tone: var(--accent); --tone-soft: var(--accent-soft); }
.good { --tone: var(--good); --tone-soft: var(--good-soft); }
.warning { --tone: var(--warning); --tone-soft: var(--warning-soft); }
.bad { --tone: var(--bad); --tone-soft: var(--bad-soft); }
.badge { display: inline-block; padding: 0.05rem 0.55rem; border-radius: 1rem; font-size: 0.8rem; font-weight: 600; }
.badge { background: var(--tone-soft); color: var(--tone); }
.badge.plain { box-shadow: inset 0 0 0 1px var(--line); }
.notice { padding: 0.6rem 0.9rem; border-left: 3px solid var(--tone); border-radius: 0.25rem; background: var(--tone-soft); }
.notice { font-size: 0.95rem; }
.notice strong { color: var(--tone); }
.chips { display: flex; flex-wrap: wrap; gap: 0.4rem; font-size: 0.85rem; }
.heading { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.25rem 0.6rem; margin: 1.5rem 0 0.6rem; }
.heading h3 { min-width: 0; margin: 0; }
.heading > .muted { min-width: 0; font-size: 0.85rem; }
.heading .end { margin-left: auto; }
.facts { display: grid; grid-template-columns: 10rem minmax(0, 1fr); gap: 0.35rem 1rem; margin: 0; font-size: 0.95rem; }
.facts dt { color: var(--muted); }
.facts dd { margin: 0; }
.rows, .cards, .assertions { margin: 0; padding: 0; list-style: none; }
.rows { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr) auto; column-gap: 1.5rem; }
.rows { border: 1px solid var(--line); border-radius: var(--radius); font-size: 0.925rem; }
.rows li { display: grid; grid-column: 1 / -1; grid-template-columns: subgrid; padding: 0.4rem 0.8rem; }
.rows li + li { border-top: 1px solid var(--line); }
.rows li > a { min-width: 4rem; overflow-wrap: anywhere; font-weight: 550; text-decoration: none; }
.rows li > a:hover { text-decoration: underline; }
.rows li > .muted { font-size: 0.8rem; line-height: 1.8; }
.card { margin-top: 1rem; border: 1px solid var(--line); border-radius: var(--radius); }
.card > .heading { margin: 0; padding: 0.55rem 1rem; border-radius: var(--radius) var(--radius) 0 0; background: var(--surface); }
.card > .facts { padding: 0.75rem 1rem; border-top: 1px solid var(--line); }
.assertions li + li, .goal + .goal { margin-top: 0.5rem; }
.assertions strong { font-weight: 600; }
pre.code { margin: 0.2rem 0 0; font-size: 0.8rem; }
.sheet { margin: 0.75rem 0; border: 1px solid var(--line); border-radius: var(--radius); overflow-x: auto; }
.sheet table { display: table; width: 100%; margin: 0; }
.sheet th, .sheet td { padding: 0.45rem 0.8rem; border: 0; }
.sheet th { font-weight: 600; white-space: nowrap; }
.sheet td { border-top: 1px solid var(--line); }
.readme { max-width: 52rem; overflow-x: auto; }
.readme > :first-child { margin-top: 0; }
.readme p:empty { margin: 0.5rem 0; }
@media (max-width: 40rem) {
  .bar nav { column-gap: 0.8rem; font-size: 0.875rem; }
  .bar a { padding: 0.4rem 0; }
  .bar strong { width: 100%; padding-top: 0.5rem; }
  .facts { display: block; }
  .facts dt { font-size: 0.8rem; }
  .facts dd + dt { margin-top: 0.5rem; }
  .contents ul, .chips { flex-wrap: nowrap; padding: 0.25rem 0.25rem 0.5rem; overflow-x: auto; white-space: nowrap; }
  .contents li, .chips a { flex: none; }
  .rows { grid-template-columns: minmax(0, 1fr) auto; }
  .rows li > :nth-child(2) { grid-area: 2 / 1 / 3 / 3; }
}
@media print {
  .bar, .contents, .skip { display: none; }
  main.with-contents { display: block; }
  .card { break-inside: avoid; }
}
`;
