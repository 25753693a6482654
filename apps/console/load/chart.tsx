// A chart as SVG. Its lines stretch with the page, while its text keeps its size.
import type { Axis } from '../../reports/axes.ts';
import { type Chart, type Series, stretchesOf } from '../../reports/chart.ts';
import type { Html } from '../page.ts';

/** From 0 to 100, from the left and from the top. */
const across = (axis: Axis, value: number): string => (Math.min(1, axis.place(value)) * 100).toFixed(2);
const down = (axis: Axis, value: number): string => (100 - axis.place(value) * 100).toFixed(2);

const strokeOf = ({ style }: Series): string => (style === 'dashed' ? 'stroke dashed' : 'stroke');

function Frame({ chart: { x, y, shaded } }: { chart: Chart }): Html {
  return (
    <>
      {shaded && <rect class="shade" width={`${across(x, shaded.until)}%`} height="100%" />}
      {y.ticks.map(({ value, label }) => {
        const level = `${down(y, value)}%`;
        return (
          <>
            <line class="grid" x2="100%" y1={level} y2={level} />
            <text x="-8" y={level} dy="0.35em" text-anchor="end">
              {label}
            </text>
          </>
        );
      })}
      {x.ticks.map(({ value, label }) => (
        <text x={`${across(x, value)}%`} y="100%" dy="1.5em" text-anchor="middle">
          {label}
        </text>
      ))}
      <text x="50%" y="100%" dy="3.1em" text-anchor="middle">
        {x.title}
      </text>
    </>
  );
}

function Plot({ chart: { x, y }, series }: { chart: Chart; series: Series }): Html {
  const stretches = stretchesOf(series.points).map((stretch) =>
    stretch.map(([first, second]) => [across(x, first), down(y, second)] as const),
  );
  const isDotted = ({ length }: unknown[]): boolean => series.style === 'dots' || length === 1;
  const lines = stretches.filter((stretch) => !isDotted(stretch));
  return (
    <g color={series.colour}>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none">
        {lines.map((line) => (
          <>
            {series.style === 'area' && (
              <polygon points={`${line[0]?.[0]},100 ${line.join(' ')} ${line.at(-1)?.[0]},100`} />
            )}
            <polyline class={strokeOf(series)} points={line.join(' ')} />
          </>
        ))}
      </svg>
      {stretches
        .filter(isDotted)
        .flat()
        .map(([left, top]) => (
          <circle cx={`${left}%`} cy={`${top}%`} r={series.style === 'dots' ? 5 : 2.5} />
        ))}
    </g>
  );
}

const Key = ({ series }: { series: Series }): Html => (
  <span>
    <svg width="18" height="10" color={series.colour} aria-hidden="true">
      {series.style === 'dots' ? <circle cx="9" cy="5" r="5" /> : <path class={strokeOf(series)} d="M0 5h18" />}
    </svg>
    {series.name}
  </span>
);

export const ChartFigure = ({ chart, caption }: { chart: Chart; caption: string }): Html => (
  <figure class="chart">
    <p class="legend">
      <span>{chart.y.title}</span>
      {chart.series.map((series) => (
        <Key series={series} />
      ))}
    </p>
    <div class="plot">
      <svg role="img" aria-label={`A chart. ${caption}`}>
        <Frame chart={chart} />
        {chart.series.map((series) => (
          <Plot chart={chart} series={series} />
        ))}
      </svg>
    </div>
    <figcaption>{caption}</figcaption>
  </figure>
);
