// Draws a line chart as a picture.
import type { Buffer } from 'node:buffer';
import { createCanvas, GlobalFonts, type SKRSContext2D } from '@napi-rs/canvas';
import type { Axis } from './axes.ts';
import { type Chart, type Series, stretchesOf } from './chart.ts';
import { COLOURS } from './document.ts';
import { FONTS } from './fonts.ts';

export interface Picture {
  png: Buffer;
  /** As laid out. The image has more pixels. */
  width: number;
  height: number;
}

const [WIDTH, HEIGHT, SCALE] = [860, 300, 2];
const PLOT = { left: 66, right: WIDTH - 30, top: 40, bottom: HEIGHT - 48 };
const FONT = '13px "xdskit chart"';
const DASH = [6, 4];

GlobalFonts.registerFromPath(FONTS.regular, 'xdskit chart');

type Pen = SKRSContext2D;

const across = (axis: Axis, value: number): number => PLOT.left + axis.place(value) * (PLOT.right - PLOT.left);
const up = (axis: Axis, value: number): number => PLOT.bottom - axis.place(value) * (PLOT.bottom - PLOT.top);

function write(pen: Pen, text: string, x: number, y: number, align: Pen['textAlign']): void {
  Object.assign(pen, { fillStyle: COLOURS.muted, textAlign: align, textBaseline: 'middle' });
  pen.fillText(text, x, y);
}

function trace(pen: Pen, points: [number, number][]): void {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

function stroke(pen: Pen, points: [number, number][], colour: string, width: number, dash: number[] = []): void {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineJoin: 'round' });
  pen.setLineDash(dash);
  trace(pen, points);
  pen.stroke();
}

function dot(pen: Pen, [x, y]: [number, number], colour: string, radius: number): void {
  pen.fillStyle = colour;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

function drawFrame(pen: Pen, { x, y, shaded }: Chart): void {
  if (shaded) {
    const width = Math.min(across(x, shaded.until), PLOT.right) - PLOT.left;
    pen.fillStyle = '#eef1f4';
    pen.fillRect(PLOT.left, PLOT.top, width, PLOT.bottom - PLOT.top);
    if (width > pen.measureText(shaded.label).width + 8)
      write(pen, shaded.label, PLOT.left + width / 2, PLOT.top + 12, 'center');
  }
  for (const { value, label } of y.ticks) {
    const level = up(y, value);
    stroke(
      pen,
      [
        [PLOT.left, level],
        [PLOT.right, level],
      ],
      COLOURS.line,
      0.8,
    );
    write(pen, label, PLOT.left - 8, level, 'right');
  }
  stroke(
    pen,
    [
      [PLOT.left, PLOT.bottom],
      [PLOT.right, PLOT.bottom],
    ],
    COLOURS.muted,
    1,
  );
  for (const { value, label } of x.ticks) {
    const place = across(x, value);
    stroke(
      pen,
      [
        [place, PLOT.bottom],
        [place, PLOT.bottom + 4],
      ],
      COLOURS.muted,
      1,
    );
    write(pen, label, place, PLOT.bottom + 16, 'center');
  }
  write(pen, x.title, (PLOT.left + PLOT.right) / 2, HEIGHT - 10, 'center');
  write(pen, y.title, 2, 14, 'left');
}

function drawSeries(pen: Pen, { x, y }: Chart, { points, colour, style }: Series): void {
  for (const stretch of stretchesOf(points)) {
    const run = stretch.map(([first, second]): [number, number] => [across(x, first), up(y, second)]);
    const [start, end] = [run[0], run.at(-1)];
    if (!start || !end) continue;
    if (style === 'dots' || run.length === 1) {
      for (const point of run) dot(pen, point, colour, style === 'dots' ? 5 : 2.5);
      continue;
    }
    if (style === 'area') {
      trace(pen, [[start[0], PLOT.bottom], ...run, [end[0], PLOT.bottom]]);
      pen.fillStyle = `${colour}22`;
      pen.fill();
    }
    stroke(pen, run, colour, style === 'dashed' ? 1.4 : 2, style === 'dashed' ? DASH : []);
  }
}

function drawLegend(pen: Pen, series: Series[]): void {
  const width = PLOT.right - 200 - 40 * series.length;
  const fits = pen.measureText(series.map(({ name }) => name).join('')).width <= width;
  const room = fits ? width : width / series.length;
  let right = PLOT.right;
  for (const { name, colour, style } of series.toReversed()) {
    let label = name.slice(0, 60);
    while (label.length > 2 && pen.measureText(label).width > room) label = `${label.slice(0, -2)}…`;
    write(pen, label, right, 14, 'right');
    right -= pen.measureText(label).width + 6;
    if (style === 'dots') dot(pen, [right - 6, 14], colour, 5);
    else
      stroke(
        pen,
        [
          [right - 18, 14],
          [right, 14],
        ],
        colour,
        2.5,
        style === 'dashed' ? DASH : [],
      );
    right -= 34;
  }
}

function drawChart(chart: Chart): Picture {
  const canvas = createCanvas(WIDTH * SCALE, HEIGHT * SCALE);
  const pen = canvas.getContext('2d');
  pen.scale(SCALE, SCALE);
  Object.assign(pen, { fillStyle: '#ffffff', font: FONT });
  pen.fillRect(0, 0, WIDTH, HEIGHT);
  drawFrame(pen, chart);
  for (const series of chart.series) drawSeries(pen, chart, series);
  drawLegend(pen, chart.series);
  return { png: canvas.toBuffer('image/png'), width: WIDTH, height: HEIGHT };
}

const drawn = new WeakMap<Chart, Picture>();

/** The HTML and the PDF share one drawing. */
export function pictureOf(chart: Chart): Picture {
  const picture = drawn.get(chart) ?? drawChart(chart);
  drawn.set(chart, picture);
  return picture;
}
