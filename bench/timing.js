export function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export const quantile = (values, part) => values.toSorted((a, b) => a - b)[Math.round(part * (values.length - 1))];

export function printTable(headings, rows) {
  const cell = (value) => (typeof value === 'number' ? value.toPrecision(value < 100 ? 2 : 3) : value);
  for (const row of [headings, headings.map(() => '---'), ...rows]) console.log(`| ${row.map(cell).join(' | ')} |`);
}
