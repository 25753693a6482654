/** The policy allows no inline style, so each depth has its class. */
export const MAX_INDENT = 16;

const INDENTS = Array.from({ length: MAX_INDENT + 1 }, (_, depth) => `.d${depth} { --depth: ${depth}; }`).join(' ');

export const MESSAGE_STYLE = /* css */ `
.source { --tag: #0b5cad; --key: #7a3e9d; --value: #14622f; --step: 2ch; --numbers: 3.5rem; }
@media (prefers-color-scheme: dark) { .source { --tag: #82baf7; --key: #d5aef0; --value: #86dba1; } }
@media (max-width: 40rem) { .source { --step: 0.6ch; --numbers: 2.25rem; } }
${INDENTS}
.source { margin: 0.75rem 0; padding: 0.5rem 0; border: 1px solid var(--line); border-radius: var(--radius); }
.source { font: 0.8rem/1.55 var(--mono); white-space: pre-wrap; overflow-wrap: anywhere; }
.source > div { position: relative; min-height: 1.55em; padding: 0 0.75rem 0 calc(var(--numbers) + (var(--depth) + 2) * var(--step)); }
.source > div { text-indent: calc(-2 * var(--step)); scroll-margin-top: 30vh; }
.source > div::before { content: attr(data-line); position: absolute; left: 0; width: calc(var(--numbers) - 0.6rem); color: var(--muted); }
.source > div::before { text-align: right; text-indent: 0; white-space: nowrap; }
.source .tag { color: var(--tag); }
.source .key { color: var(--key); }
.source .value { color: var(--value); }
.source .aside { color: var(--muted); }
.source .hint { display: inline-block; margin-left: 1ch; padding: 0 0.45em; border-radius: 1em; background: var(--accent-soft); color: var(--accent); }
.source .hint { font: 600 0.95em/1.5 var(--sans); text-indent: 0; user-select: none; }
.source mark { border-radius: 0.15em; background: var(--bad); color: var(--page); }
.source > .flagged { padding-block: 0.25rem; background: var(--tone-soft); box-shadow: inset 3px 0 var(--tone); }
.source > :target { outline: 2px solid var(--tone); outline-offset: -2px; }
.source p { margin: 0.15rem 0 0 calc(-2 * var(--step)); color: var(--tone); font: 600 0.85rem/1.45 var(--sans); text-indent: 0; white-space: normal; }
.source.excerpt { margin: 0.4rem 0 0; padding: 0.4rem 0.6rem; background: var(--surface); }
.log { margin: 0; padding: 0; list-style: none; font-size: 0.95rem; }
.log li { margin: 0.75rem 0; padding-left: 0.85rem; border-left: 3px solid var(--tone); }
.log li.plain { border-color: var(--line); }
.log p { margin: 0.15rem 0; overflow-wrap: anywhere; }
.log p.muted { font-size: 0.85rem; }
`;
