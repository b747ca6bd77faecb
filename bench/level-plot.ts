import { LIBRARIES, type Library } from './compressors.js';

export interface Point {
  library: Library;
  level: number;
  /** MB/s of input. */
  speed: number;
  /** Output over input. */
  size: number;
}

const [WIDTH, HEIGHT] = [720, 460];
const [LEFT, RIGHT, TOP, BOTTOM] = [64, WIDTH - 24, 72, HEIGHT - 52];
const COLOURS: Record<Library, string> = {
  jinflate: '#0b69c7',
  'node:zlib': '#1f2328',
  pako: '#c2610c',
  fflate: '#1a7f5a',
};
const LABELLED_LEVELS = [1, 6, 9];

/** Round values that span `[min, max]`, about six of them. */
function ticksFor(min: number, max: number): number[] {
  const rough = (max - min) / 7;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10);
  const first = Math.floor(min / step);
  return Array.from({ length: Math.ceil(max / step) - first + 1 }, (_, i) => Number(((first + i) * step).toFixed(6)));
}

function scaleFor(ticks: number[], from: number, to: number): (value: number) => number {
  return (value) => Math.round(from + ((to - from) * (value - ticks[0])) / (ticks[ticks.length - 1] - ticks[0]));
}

/** Speed against size, with a line through each library's levels, on its own background so that it reads in any theme. */
export function levelPlot(title: string, points: Point[]): string {
  const percents = points.map(({ size }) => 100 * size);
  const xTicks = ticksFor(Math.min(...percents), Math.max(...percents));
  const yTicks = ticksFor(0, Math.max(...points.map(({ speed }) => speed)));
  const [xOf, yOf] = [scaleFor(xTicks, LEFT, RIGHT), scaleFor(yTicks, BOTTOM, TOP)];
  const lines = [
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="16" y="28" font-weight="bold">${title}</text>`,
    `<text x="${(LEFT + RIGHT) / 2}" y="${HEIGHT - 10}" text-anchor="middle">Output, in percent of the input</text>`,
    `<text transform="translate(20 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">MB/s of input</text>`,
    ...xTicks.map((tick) => `<text x="${xOf(tick)}" y="${BOTTOM + 20}" text-anchor="middle">${tick}</text>`),
    ...yTicks.flatMap((tick) => [
      `<path d="M${LEFT} ${yOf(tick)}H${RIGHT}" stroke="#d8dee4"/>`,
      `<text x="${LEFT - 8}" y="${yOf(tick) + 5}" text-anchor="end">${tick}</text>`,
    ]),
  ];
  LIBRARIES.forEach((library, i) => {
    const own = points.filter((point) => point.library === library);
    const places = own.map(({ size, speed }) => [xOf(100 * size), yOf(speed)]);
    lines.push(
      `<g fill="${COLOURS[library]}">`,
      `<circle cx="${LEFT + 5 + 110 * i}" cy="49" r="5"/><text x="${LEFT + 16 + 110 * i}" y="54">${library}</text>`,
      `<polyline points="${places.join(' ')}" fill="none" stroke="${COLOURS[library]}" stroke-width="${i ? 1.5 : 3}"/>`,
    );
    places.forEach(([x, y], k) => {
      lines.push(`<circle cx="${x}" cy="${y}" r="3.5"/>`);
      if (!LABELLED_LEVELS.includes(own[k].level)) return;
      lines.push(`<text x="${x - 6}" y="${y - 3}" text-anchor="end" font-size="11">${own[k].level}</text>`);
    });
    lines.push('</g>');
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="14" fill="#1f2328">
  ${lines.join('\n  ')}
</svg>
`;
}
