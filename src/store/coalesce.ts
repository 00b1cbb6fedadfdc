interface Asker<Item, Reply> {
  readonly item: Item;
  resolve(reply: Reply): void;
  reject(error: unknown): void;
}

/**
 * Gathers what is asked in one turn of the event loop into one call, of `most` items at a time. Under load a call to
 * Redis costs far more than an item in it, and the client would not have sent anything sooner.
 */
export function coalesced<Item, Reply>(
  most: number,
  answer: (items: Item[]) => Promise<readonly Reply[]>,
): (item: Item) => Promise<Reply> {
  let waiting: Asker<Item, Reply>[] = [];
  function flush(): void {
    const askers = waiting;
    if (askers.length === 0) return;
    waiting = [];
    answer(askers.map(({ item }) => item)).then(
      (replies) => {
        for (const [index, { resolve }] of askers.entries()) resolve(replies[index] as Reply);
      },
      (error) => {
        for (const { reject } of askers) reject(error);
      },
    );
  }
  return (item) =>
    new Promise((resolve, reject) => {
      const count = waiting.push({ item, resolve, reject });
      if (count === 1) setImmediate(flush);
      if (count >= most) flush();
    });
}
