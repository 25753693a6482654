// The report of one run: the verdict first, then the evidence, then the method.
import { showCount, showCounted, showLatency, showRate, showShare } from '../../core/load/quantities.ts';
import type { Distribution, Report, Summary } from '../../core/load/report/model.ts';
import { courseOf, latencyChart, percentileChart, searchChart, throughputChart } from './charts.ts';
import type { Block, Cell, ReportDocument } from './document.ts';
import { methodBlocks, nameOf, showLoad } from './method.ts';

const SAMPLED_ERRORS = 8;

const heading = (text: string): Block => ({ kind: 'heading', text });
export const badUnlessNone = (count: number): Cell => ({ text: showCount(count), tone: count > 0 ? 'bad' : 'plain' });
const outcome = (held: boolean): Cell => (held ? { text: 'Held', tone: 'good' } : { text: 'Broke', tone: 'bad' });
const hasReplies = ({ succeeded, failed }: Summary): boolean => succeeded + failed > 0;

export const showMoment = (iso: string): string => `${iso.slice(0, 10)} ${iso.slice(11, 16)} UTC`;

function tiles(report: Report): Block {
  const { search, throughput, latencyMs, scheduled, readBack } = report;
  const share = (count: number): Cell => ({ ...badUnlessNone(count), text: showShare(count / (scheduled || 1)) });
  const latency = (ms: number): string => (hasReplies(report) ? showLatency(ms) : '–');
  return {
    kind: 'tiles',
    tiles: [
      search
        ? { label: 'Limit', text: search.limit ? showRate(search.limit) : 'None' }
        : { label: 'Throughput', text: showRate(throughput) },
      { label: 'Median latency', text: latency(latencyMs.p50) },
      { label: '99th percentile', text: latency(latencyMs.p99) },
      { label: 'Failed', ...share(report.failed) },
      { label: 'Dropped', ...share(report.dropped) },
      {
        label: 'Missing or altered',
        ...(readBack.checked > 0 ? badUnlessNone(readBack.missing + readBack.altered) : { text: '–' }),
      },
    ],
  };
}

function partsOf(report: Report): [string, Distribution][] {
  const parts = Object.entries(report.transactions).map(([name, part]): [string, Distribution] => [nameOf(name), part]);
  return parts.length > 1 ? [['All', report], ...parts] : parts;
}

function resultBlocks(report: Report): Block[] {
  const counts = partsOf(report).map(([name, { scheduled, succeeded, failed, dropped, throughput }]) => [
    name,
    showCount(scheduled),
    showCount(succeeded),
    badUnlessNone(failed),
    badUnlessNone(dropped),
    showRate(throughput),
  ]);
  const thresholds = report.thresholds.map(({ threshold, measured, held }) => [threshold, measured, outcome(held)]);
  return [
    heading('Results'),
    {
      kind: 'table',
      header: ['Transaction', 'Scheduled', 'Succeeded', 'Failed', 'Dropped', 'Throughput'],
      rows: counts,
      textColumns: 1,
    },
    ...(thresholds.length > 0
      ? [
          {
            kind: 'table',
            header: ['Threshold', 'Measured', 'Outcome'],
            rows: thresholds,
            textColumns: 1,
          } satisfies Block,
        ]
      : []),
  ];
}

function searchBlocks({ search }: Report): Block[] {
  if (!search?.steps.length) return [];
  const rows = search.steps.map((step) => [
    step.held
      ? outcome(true)
      : { text: `Broke ${step.broken.map(({ threshold }) => threshold).join(', ')}`, tone: 'bad' as const },
    showRate(step.rate),
    showRate(step.throughput),
    ...[step.latencyMs.p50, step.latencyMs.p99].map(showLatency),
    ...[step.failed, step.dropped].map(badUnlessNone),
  ]);
  return [
    heading('The search'),
    searchChart(search.steps),
    { kind: 'table', header: ['Step', 'Rate', 'Throughput', 'p50', 'p99', 'Failed', 'Dropped'], rows, textColumns: 1 },
    {
      kind: 'text',
      text: `The figures that follow are those of ${search.limit ? `the step at ${showRate(search.limit)}` : 'the last step'}. The read-back covers all steps.`,
    },
  ];
}

function latencyBlocks(report: Report): Block[] {
  if (!hasReplies(report)) return [];
  const parts = partsOf(report).filter(([, part]) => hasReplies(part));
  const row = (name: string, { p50, p90, p99, p999, max, mean }: Summary['latencyMs']): string[] => [
    name,
    ...[mean, p50, p90, p99, p999, max].map(showLatency),
  ];
  const rows = parts.map(([name, { latencyMs }]) => row(name, latencyMs));
  const isOpen = report.method.pace.model === 'open';
  if (isOpen)
    rows.push(row(parts.length > 1 ? 'All, from when they were sent' : 'From when it was sent', report.serviceMs));
  return [
    heading('Latency over time'),
    latencyChart(courseOf(report)),
    heading('Latency by percentile'),
    percentileChart(parts, `Latency from when each request was ${isOpen ? 'due' : 'sent'}.`),
    { kind: 'table', header: ['Transaction', 'Mean', 'p50', 'p90', 'p99', 'p99.9', 'Slowest'], rows, textColumns: 1 },
  ];
}

function errorBlocks({ errors, scheduled }: Report): Block[] {
  if (errors.length === 0) return [heading('Errors'), { kind: 'text', text: 'No request failed.' }];
  const rows = errors.map(({ code, operation, count }) => [
    code,
    nameOf(operation),
    showCount(count),
    showShare(count / scheduled),
  ]);
  const samples = errors
    .slice(0, SAMPLED_ERRORS)
    .flatMap(({ code, operation, message, reply }): Block[] => [
      { kind: 'subheading', text: `${code}, in ${nameOf(operation)}` },
      { kind: 'text', text: message },
      ...(reply ? [{ kind: 'code', text: reply } as const] : []),
    ]);
  return [
    heading('Errors'),
    { kind: 'table', header: ['Code', 'Transaction', 'Requests', 'Share of all'], rows, textColumns: 2 },
    ...samples,
  ];
}

function readBackBlocks({ readBack: { checked, missing, altered, unchecked, problems }, method }: Report): Block[] {
  if (checked + unchecked === 0) return [];
  const what = [
    method.endpoints.query && "each entry's attributes with those that were sent",
    method.endpoints.retrieve && "each provided document's bytes",
  ];
  const text = `The site acknowledged ${showCounted(checked + unchecked, 'submission')}, counting any preload and warm-up. The read-back compares ${what.filter(Boolean).join(', and ')}.`;
  const counts = [showCount(checked - missing - altered), ...[missing, altered, unchecked].map(badUnlessNone)];
  return [
    heading('Read-back'),
    { kind: 'text', text },
    {
      kind: 'table',
      header: ['', 'Whole', 'Missing', 'Altered', 'Not checked'],
      rows: [['Submissions', ...counts]],
      textColumns: 1,
    },
    ...(problems.length > 0
      ? [
          { kind: 'subheading', text: 'The first problems' } as const,
          { kind: 'code', text: problems.join('\n') } as const,
        ]
      : []),
  ];
}

export function runDocument(report: Report): ReportDocument {
  const { verdict, method, startedAt } = report;
  return {
    title: `Load test of ${method.site}`,
    subtitle: `Scenario ${method.scenario.name} · ${showLoad(report)} · ${showMoment(startedAt)}`,
    footer: `xdskit ${method.version}${method.runId ? ` · run ${method.runId}` : ''}`,
    blocks: [
      { kind: 'verdict', label: verdict.passed ? 'Passed' : 'Failed', ...verdict },
      tiles(report),
      { kind: 'notes', notes: verdict.notes },
      ...searchBlocks(report),
      ...resultBlocks(report),
      heading('Throughput over time'),
      throughputChart(courseOf(report)),
      ...latencyBlocks(report),
      ...errorBlocks(report),
      ...readBackBlocks(report),
      ...methodBlocks(report),
    ],
  };
}
