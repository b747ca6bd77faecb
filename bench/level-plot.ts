import type { Library } from './compressors.js';

/** A library, or a program that only seeks the smallest output. */
export type Series = Library | 'zopfli' | 'libdeflate';

export interface Point {
  series: Series;
  /** What is written beside it, if anything. */
  label?: string;
  /** MB/s of input. */
  speed: number;
  /** Output over input. */
  size: number;
}

const [WIDTH, HEIGHT] = [720, 460];
const [LEFT, RIGHT, TOP, BOTTOM] = [64, WIDTH - 24, 72, HEIGHT - 52];
const COLOURS: Record<Series, string> = {
  jinflate: '#0b69c7',
  'node:zlib': '#1f2328',
  pako: '#c2610c',
  fflate: '#1a7f5a',
  libdeflate: '#8250df',
  zopfli: '#cf222e',
};

/** Round values that span `[min, max]`, about six of them. */
function ticksFor(min: number, max: number): number[] {
  const rough = (max - min) / 7;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.floor(min / step);
  return Array.from({ length: Math.ceil(max / step) - first + 1 }, (_, i) => Number(((first + i) * step).toFixed(6)));
}

/** Values of 1 or 3 times a power of ten that span `[min, max]`. */
function logTicksFor(min: number, max: number): number[] {
  const all = [-2, -1, 0, 1, 2, 3].flatMap((power) => [Number(`1e${power}`), Number(`3e${power}`)]);
  return all.filter((_, i) => (all[i + 1] ?? Infinity) > min && (all[i - 1] ?? 0) < max);
}

function scaleFor(ticks: number[], from: number, to: number): (value: number) => number {
  return (value) => Math.round(from + ((to - from) * (value - ticks[0])) / (ticks[ticks.length - 1] - ticks[0]));
}

/** Speed against size, with a line through each library's levels, on its own background so that it reads in any theme. */
export function levelPlot(title: string, points: Point[]): string {
  const percents = points.map(({ size }) => 100 * size);
  const xTicks = ticksFor(Math.min(...percents), Math.max(...percents));
  const speeds = points.map(({ speed }) => speed);
  const yTicks = logTicksFor(Math.min(...speeds), Math.max(...speeds));
  const [xOf, yOfLog] = [scaleFor(xTicks, LEFT, RIGHT), scaleFor(yTicks.map(Math.log), BOTTOM, TOP)];
  const yOf = (speed: number): number => yOfLog(Math.log(speed));
  const lines = [
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="16" y="28" font-weight="bold">${title}</text>`,
    `<text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 10}" text-anchor="middle">Output, in percent of the input</text>`,
    `<text transform="translate(20 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">MB/s of input, on a log scale</text>`,
    ...xTicks.map((tick) => `<text x="${xOf(tick)}" y="${BOTTOM + 20}" text-anchor="middle">${tick}</text>`),
    ...yTicks.flatMap((tick) => [
      `<path d="M${LEFT} ${yOf(tick)}H${RIGHT}" stroke="#d8dee4"/>`,
      `<text x="${LEFT - 8}" y="${yOf(tick) + 5}" text-anchor="end">${tick}</text>`,
    ]),
  ];
  [...new Set(points.map(({ series }) => series))].forEach((series, i) => {
    const own = points.filter((point) => point.series === series);
    const places = own.map(({ size, speed }) => [xOf(100 * size), yOf(speed)]);
    lines.push(
      `<g fill="${COLOURS[series]}">`,
      `<circle cx="${LEFT + 5 + 106 * i}" cy="49" r="5"/><text x="${LEFT + 16 + 106 * i}" y="54">${series}</text>`,
      `<polyline points="${places.join(' ')}" fill="none" stroke="${COLOURS[series]}" stroke-width="${i ? 1.5 : 3}"/>`,
    );
    places.forEach(([x, y], k) => {
      lines.push(`<circle cx="${x}" cy="${y}" r="3.5"/>`);
      const { label } = own[k];
      if (!label) return;
      // A number fits on the left, where no line runs. A name would cross the axis there.
      const place = label.length <= 2 ? `x="${x - 6}" y="${y - 3}" text-anchor="end"` : `x="${x + 8}" y="${y + 6}"`;
      lines.push(`<text ${place} font-size="11">${label}</text>`);
    });
    lines.push('</g>');
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="14" fill="#1f2328">
  ${lines.join('\n  ')}
</svg>
`;
}
