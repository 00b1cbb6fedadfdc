export function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export const quantile = (values, part) => values.toSorted((a, b) => a - b)[Math.round(part * (values.length - 1))];

export function printTable(headings, rows) {
  const cell = (value) => (typeof value === 'number' ? (value < 100 ? value.toPrecision(2) : value.toFixed(0)) : value);
  for (const row of [headings, headings.map(() => '---'), ...rows]) console.log(`| ${row.map(cell).join(' | ')} |`);
}

export async function millisecondsUntil(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
