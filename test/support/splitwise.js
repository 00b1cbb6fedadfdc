/** A Splitwise export in which Ann pays `index + 1` times 3.00 for all three, a day apart. */
export function splitwiseFile(rows, people = ['Ann Lee', 'Bob', 'Cy']) {
  const lines = Array.from({ length: rows }, (_, index) => {
    const [date, share] = [new Date(Date.UTC(2020, 0, 1 + (index % 1500))).toISOString().slice(0, 10), index + 1];
    return `${date},Item ${share},General,${3 * share}.00,USD,${2 * share}.00,-${share}.00,-${share}.00`;
  });
  return [`Date,Description,Category,Cost,Currency,${people}`, ...lines, ''].join('\n');
}

/** What each of the two others owes after so many rows. */
export const owedAfter = (rows) => (rows * (rows + 1)) / 2;

export const base64 = (text) => Buffer.from(text).toString('base64');
