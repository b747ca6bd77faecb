export interface Bar {
  label: string;
  value: number;
  isOurs: boolean;
}

const WIDTH = 720;
const LABEL_WIDTH = 270;
const ROW_HEIGHT = 30;
const TOP = 48;

/** A horizontal bar chart, longest bar first, on its own background so that it reads in any theme. */
export function barChart(title: string, bars: Bar[]): string {
  const sorted = [...bars].sort((a, b) => b.value - a.value);
  const scale = (WIDTH - LABEL_WIDTH - 60) / sorted[0].value;
  const height = TOP + ROW_HEIGHT * bars.length + 10;
  const rows = sorted.map(({ label, value, isOurs }, row) => {
    const y = TOP + ROW_HEIGHT * row;
    const length = Math.round(value * scale);
    return `  <text x="${LABEL_WIDTH - 10}" y="${y + 15}" text-anchor="end">${label}</text>
  <rect x="${LABEL_WIDTH}" y="${y}" width="${length}" height="20" rx="3" fill="${isOurs ? '#0b69c7' : '#a5adb7'}"/>
  <text x="${LABEL_WIDTH + length + 8}" y="${y + 15}">${value.toFixed(0)}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="14" fill="#1f2328">
  <title>${title}</title>
  <rect width="100%" height="100%" fill="#fff"/>
  <text x="16" y="28" font-weight="bold">${title}</text>
${rows.join('\n')}
</svg>
`;
}
