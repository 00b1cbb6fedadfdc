import type { YieldFn } from './book.ts';

const STRETCH = 500;

/** To be awaited at each step of a long loop, with the step's cost if it is more than a row's. */
export function pacer(breathe: YieldFn): (cost?: number) => Promise<void> | undefined {
  let [steps, spent] = [0, 0];
  return (cost = 1) => {
    steps++;
    spent += cost;
    if (spent < STRETCH) return undefined;
    spent = 0;
    return breathe(steps);
  };
}

export async function mapPaced<Item, Result>(
  items: Iterable<Item>,
  breathe: YieldFn,
  transform: (item: Item, index: number) => Result,
): Promise<Result[]> {
  const pace = pacer(breathe);
  const results: Result[] = [];
  for (const item of items) {
    results.push(transform(item, results.length));
    await pace();
  }
  return results;
}

/** Files say the same few dates, zones and names again and again. */
export function remembering<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}
