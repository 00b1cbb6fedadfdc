// The money rules again, in the plainest way: floats, UTC, and every repeat written out.

const DAY = 86_400;

function after({ start, every }, units) {
  if (every.unit === 'day') return start + units * DAY;
  const from = new Date(start * 1000);
  const lastDay = new Date(Date.UTC(from.getUTCFullYear(), from.getUTCMonth() + units + 1, 0)).getUTCDate();
  return (
    Date.UTC(from.getUTCFullYear(), from.getUTCMonth() + units, Math.min(from.getUTCDate(), lastDay)) / 1000 +
    (start % DAY)
  );
}

/** Each repeat up to a time, with the part of the amount that it carries. */
export function repeatsOf(schedule, through) {
  const { start, every, until = Infinity } = schedule;
  if (!every) return start <= through ? [{ when: start, part: 1 }] : [];
  const repeats = [];
  for (let first = 0; after(schedule, first) <= Math.min(through, until); first += every.count) {
    let covered = 0;
    for (let unit = first; unit < first + every.count; unit++) {
      const [from, to] = [after(schedule, unit), after(schedule, unit + 1)];
      covered += Math.max(0, Math.min(1, (until - from) / (to - from)));
    }
    repeats.push({ when: after(schedule, first), part: covered / every.count });
  }
  return repeats;
}

function growth(rates, from, to) {
  const sorted = rates.toSorted((a, b) => a.when - b.when);
  const exponent = sorted.reduce((sum, { when, rate }, index) => {
    const seconds = Math.min(to, sorted[index + 1]?.when ?? to) - Math.max(from, when);
    return sum + (rate * Math.max(0, seconds)) / (365.25 * DAY);
  }, 0);
  return Math.exp(exponent);
}

/** Balances as `{ 'name currency': amount }`. Each repeat of each atom grows on its own. */
export function naiveBalances(ious, rates, asOf) {
  const nets = {};
  const total = (side) => Object.values(side).reduce((a, b) => a + b, 0);
  for (const { amount, currency, from, to, schedule, without = [] } of ious) {
    for (const [debtor, debtorWeight] of Object.entries(from)) {
      for (const [creditor, creditorWeight] of Object.entries(to)) {
        if (debtor === creditor || without.includes(debtor) || without.includes(creditor)) continue;
        const theirs = rates.filter(({ pair }) => pair.includes(debtor) && pair.includes(creditor));
        for (const { when, part } of repeatsOf(schedule, asOf)) {
          const owed =
            ((amount * part * debtorWeight * creditorWeight) / total(from) / total(to)) * growth(theirs, when, asOf);
          nets[`${debtor} ${currency}`] = (nets[`${debtor} ${currency}`] ?? 0) - owed;
          nets[`${creditor} ${currency}`] = (nets[`${creditor} ${currency}`] ?? 0) + owed;
        }
      }
    }
  }
  return nets;
}
