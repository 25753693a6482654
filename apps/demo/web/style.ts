import { CONTROLS_STYLESHEET } from '../../console/controls-style.ts';

export const DEMO_STYLESHEET = /* css */ `${CONTROLS_STYLESHEET}
#content > #batches:not(:has(h2)) + section { margin-top: 0; }

/* Progress */
.systems { display: grid; grid-template-columns: repeat(auto-fit, minmax(11rem, 1fr)); gap: 0.75rem 1rem; font-size: 0.875rem; }
.systems ul { margin: 0.15rem 0 0; padding: 0; list-style: none; }
.step { position: relative; padding-left: 1.25rem; }
.step > .mark { position: absolute; left: 0; color: var(--tone); font-weight: 700; }
.step.plain { color: var(--muted); }

/* What arrived */
.patient .facts { margin-top: 1rem; grid-template-columns: auto minmax(0, 1fr); }
@media (min-width: 60rem) { .patient .facts { grid-template-columns: repeat(2, 8rem minmax(0, 1fr)); } }
`;
