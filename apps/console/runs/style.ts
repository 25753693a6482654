import { FAILURE_COLOUR, PALETTE } from '../../reports/chart.ts';
import { COLOURS } from '../../reports/document.ts';

/** The reports' colours are for white paper. */
const ON_DARK = {
  [PALETTE[0]]: '#82baf7',
  [PALETTE[1]]: '#f5b14c',
  [PALETTE[2]]: '#b79cf9',
  [PALETTE[3]]: '#4fd1c0',
  [PALETTE[4]]: '#f58bb8',
  [PALETTE[5]]: '#9ca9b9',
  [FAILURE_COLOUR]: '#ff8a80',
  [COLOURS.text]: '#e2e8f0',
};

export const RUNS_STYLE = /* css */ `
/* Runs */
.region > :first-child { margin-top: 0; }
#active > .notice { margin-bottom: 1.25rem; }
.remark { margin: 0.75rem 0; }
.remark.accent pre { margin-top: 0.25rem; font: 0.85rem/1.5 var(--mono); }
.downloads, .tally { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.35rem 1rem; font-size: 0.925rem; }
.tally { column-gap: 0.5rem; }
.tally a { margin-left: 0.5rem; }
.under-way { margin-bottom: 1.25rem; }
.under-way p { margin: 0 0 0.35rem; }
.lines { margin: 0.75rem 0; padding: 0; border: 1px solid var(--line); border-radius: var(--radius); font-size: 0.925rem; list-style: none; }
.lines > li { display: grid; grid-template-columns: 7.25rem minmax(0, 1fr) auto; align-items: baseline; gap: 0.25rem 1rem; padding: 0.55rem 0.9rem; }
.lines > li + li { border-top: 1px solid var(--line); }
.lines .name { font-weight: 600; text-decoration: none; overflow-wrap: anywhere; }
.lines a.name:hover { text-decoration: underline; }
.lines .what { overflow-wrap: anywhere; }
.lines .what > p { margin: 0.1rem 0 0; font-size: 0.875rem; }
.lines .what > pre { margin: 0.4rem 0 0.2rem; font-size: 0.8rem; }
.lines .end { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0.25rem 0.9rem; font-size: 0.875rem; }
.lines .end time { color: var(--muted); }
.lines .end:empty { display: none; }
.lines .end label { display: flex; align-items: center; gap: 0.35rem; min-height: 1.75rem; }
.lines .end input { width: 1rem; height: 1rem; margin: 0; accent-color: var(--accent); }
button.small { padding: 0.1rem 0.7rem; font-size: 0.85rem; }
.lines details { font-size: 0.85rem; }
.lines summary { width: fit-content; padding: 0.15rem 0; color: var(--muted); }
.lines details p { display: flex; flex-wrap: wrap; gap: 0.4rem; margin: 0.25rem 0; }
.lines + .actions { margin-bottom: 1rem; }
.fold { margin-top: 1.1rem; }
.fold > summary { width: fit-content; color: var(--accent); font-size: 0.925rem; font-weight: 550; }
.fold > .fields { margin-top: 0.9rem; }
@media (max-width: 40rem) {
  #controls button, #controls .button { padding-inline: 0.7rem; font-size: 0.925rem; }
  .lines > li { grid-template-columns: auto minmax(0, 1fr); }
  .lines .end time { display: none; }
  .lines .what { grid-area: 2 / 1 / 3 / 3; }
  .lines .end { grid-area: 1 / 2; justify-content: end; }
}

/* Choosing tests */
.aim { display: flex; flex-wrap: wrap; align-items: start; gap: 0.6rem 0.75rem; }
.aim .field { flex: 0 1 22rem; min-width: 0; }
.aim > button { min-height: 2.6rem; margin-top: 1.68rem; }
.choices { display: grid; grid-template-columns: 4rem minmax(0, 1fr); align-items: baseline; gap: 1rem 0.5rem; margin: 1.25rem 0 0; }
.choices > span { font-size: 0.925rem; font-weight: 600; }
.choices nav { display: flex; flex-wrap: wrap; gap: 0.4rem; font-size: 0.875rem; }
.choices a { padding: 0.2rem 0.65rem; border: 1px solid var(--line); border-radius: var(--radius); color: var(--text); text-decoration: none; }
.choices a:hover { background: var(--accent-soft); }
.choices a[aria-current] { border-color: var(--accent); background: var(--accent-soft); color: var(--accent); font-weight: 600; }
#tests { margin-top: 2rem; }
.over-list h2 { margin: 0; padding: 0; border: 0; }
.over-list p { margin: 0.25rem 0 0; font-size: 0.925rem; }
@media (max-width: 40rem) {
  .aim .field { flex: 1 1 100%; }
  .aim > button { margin-top: 0; }
  .choices nav { margin-bottom: 0.5rem; gap: 0.3rem; font-size: 0.8rem; }
  .choices a { padding-inline: 0.5rem; }
  .choices { grid-template-columns: minmax(0, 1fr); row-gap: 0.4rem; }
}

pre.briefing { max-width: 52rem; margin-top: 0.5rem; }
.judge { display: flex; flex-wrap: wrap; align-items: end; gap: 0.6rem 0.75rem; margin-top: 0.6rem; }
.judge .field { flex: 0 1 24rem; min-width: 0; }
.lines form > button.small { margin-top: 0.3rem; }

/* A test's steps, and a step's checks */
.over-steps h2 { min-width: 0; margin: 0; padding: 0; border: 0; font-size: 1.15rem; }
.over-steps a { font-size: 0.875rem; }
.evidence { display: grid; grid-template-columns: 4.75rem minmax(0, 1fr); align-items: baseline; gap: 0.2rem 0.5rem; margin: 0.2rem 0 0; }
.evidence dt { color: var(--muted); font-size: 0.85rem; }
.evidence dd { margin: 0; }
.evidence pre { margin: 0; padding: 0.15rem 0.5rem; border-radius: 0.3rem; }
.evidence pre.bad { background: var(--bad-soft); }
.facts + .remark { margin-top: 1.25rem; }

/* Reports */
.report h2 { margin-top: 2.5rem; }
.report .verdict { padding-block: 0.9rem; }
.report .verdict h2 { margin: 0; padding: 0; border: 0; color: var(--tone); }
.report .verdict p { margin: 0.4rem 0 0; }
.report .verdict ul { margin: 0.4rem 0 0; padding-left: 1.2rem; font-weight: 600; }
.report td.good, .report td.bad, .tiles dd.bad { color: var(--tone); font-weight: 650; }
.report .figure.figure { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
@media (max-width: 40rem) { .report td.figure.bad { white-space: normal; } .report th, .report td { padding-inline: 0.5rem; } }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.5rem, 1fr)); gap: 0.6rem; margin: 1rem 0; }
.tiles > div { padding: 0.6rem 0.9rem; border-radius: var(--radius); background: var(--surface); }
.tiles dt { color: var(--muted); font-size: 0.8rem; }
.tiles dd { margin: 0; font-size: 1.4rem; font-weight: 650; font-variant-numeric: tabular-nums; }
.chart { margin: 0 0 1rem; color: var(--muted); font-size: 0.8rem; }
.legend { display: flex; flex-wrap: wrap; gap: 0.1rem 1rem; margin: 0; }
.legend > :first-child { margin-right: auto; }
.legend svg { margin-right: 0.35rem; vertical-align: middle; }
.plot { padding: 1rem 1.25rem 2.9rem 3.75rem; }
.plot > svg { display: block; width: 100%; height: 13rem; }
.chart svg { overflow: visible; }
.chart text { fill: var(--muted); font-size: 0.75rem; }
.chart .grid { stroke: var(--line); }
.chart .shade { fill: var(--surface); }
.chart .stroke { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke; }
.chart .dashed { stroke-width: 1.4; stroke-dasharray: 6 4; }
.chart polygon { fill: currentColor; opacity: 0.13; }
.chart circle { fill: currentColor; }
@media (prefers-color-scheme: dark) {
${Object.entries(ON_DARK)
  .map(([light, dark]) => `  .chart [color='${light}'] { color: ${dark}; }`)
  .join('\n')}
}
`;
