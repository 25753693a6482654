export const INSPECTOR_STYLE = /* css */ `
.drawing { margin: 0 0 1.5rem; }
.drawing > div { padding: 0.75rem; border: 1px solid var(--line); border-radius: var(--radius); overflow-x: auto; }
.drawing svg { display: block; font-size: 13px; }
.drawing figcaption { margin-top: 0.4rem; color: var(--muted); font-size: 0.85rem; }
.drawing text { fill: var(--text); }
.drawing .name, .drawing .label { font-weight: 650; }
.drawing .note { fill: var(--muted); font-size: 12px; }
.drawing rect { fill: var(--accent-soft); stroke: var(--accent); }
.drawing .submissionSet rect { fill: var(--surface); stroke: var(--muted); }
.drawing .folder rect { fill: var(--warning-soft); stroke: var(--warning); }
.drawing .deprecated rect { fill: var(--page); stroke: var(--muted); }
.drawing .elsewhere rect { fill: var(--page); stroke: var(--muted); stroke-dasharray: 4 3; }
.drawing a:hover rect { stroke-width: 2; }
.drawing marker { fill: var(--muted); }
.drawing .edge { fill: none; stroke: var(--muted); stroke-width: 1.4; }
.drawing .edge.reference, .drawing .edge.version { stroke-dasharray: 5 4; }
.drawing .edge.relationship { stroke: var(--accent); }
.drawing .label { fill: var(--muted); stroke: var(--page); stroke-width: 7; paint-order: stroke; stroke-linejoin: round; font-size: 12px; }
.drawing .label.relationship { fill: var(--accent); }
.object { margin-top: 0.6rem; scroll-margin-top: 1rem; }
.object:target { outline: 2px solid var(--accent); }
.object > .heading { align-items: center; }
.object > details { padding: 0.35rem 1rem; border-top: 1px solid var(--line); font-size: 0.875rem; }
.object summary, td summary { color: var(--muted); }
.object .facts, td .facts { grid-template-columns: 13rem minmax(0, 1fr); margin: 0.5rem 0; row-gap: 0.2rem; font-size: 0.875rem; }
.object dt, td dt { overflow-wrap: anywhere; }
td .facts { display: block; min-width: 14rem; }
.viewer { width: 100%; height: 80vh; border: 1px solid var(--line); border-radius: var(--radius); }
.pictures.small { grid-template-columns: repeat(auto-fill, minmax(min(10rem, 45%), 1fr)); }
`;
