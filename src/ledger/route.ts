import { type Amount, compare, min, sum } from './amount.ts';
import { type Debt, offset } from './debts.ts';
import type { AccountId } from './shares.ts';

/** `from` may come to owe `to` this much more, at the pair's rate of interest. */
export interface Link {
  readonly from: AccountId;
  readonly to: AccountId;
  readonly capacity: Amount;
  readonly rate: Amount;
}

export interface Route {
  /** The most that could be routed. */
  readonly max: Amount;
  /** Empty if the amount asked for is more than that. */
  readonly hops: Debt[];
}

/** An account, as reached by debts at one rate. */
interface Junction {
  readonly arcs: Arc[];
}

interface Arc {
  readonly to: Junction;
  room: Amount;
  readonly link?: Link;
  readonly isHop: boolean;
  back: Arc;
}

/**
 * Maximum flow, by the shortest paths first. Nobody on the way may owe at a higher rate than they are owed, so each
 * account is a ladder of junctions, one for each of its rates, which flow can descend but not climb.
 */
export function route(links: readonly Link[], from: AccountId, to: AccountId, amount: Amount, currency: string): Route {
  const usable = links.filter((link) => link.capacity > 0n && link.to !== from && link.from !== to);
  const unlimited = sum(usable.map(({ capacity }) => capacity));
  const ladders = new Map<AccountId, Map<Amount, Junction>>();
  const [source, sink]: [Junction, Junction] = [{ arcs: [] }, { arcs: [] }];
  function junction(account: AccountId, rate: Amount): Junction {
    if (account === from || account === to) return account === from ? source : sink;
    const ladder = ladders.get(account) ?? new Map<Amount, Junction>();
    ladders.set(account, ladder.set(rate, ladder.get(rate) ?? { arcs: [] }));
    return ladder.get(rate) as Junction;
  }

  const hops = usable.map((link) =>
    connect(junction(link.from, link.rate), junction(link.to, link.rate), link.capacity, link),
  );
  for (const ladder of ladders.values()) {
    const rungs = [...ladder].sort(([a], [b]) => compare(b, a)).map(([, rung]) => rung);
    for (const [index, lower] of rungs.slice(1).entries()) connect(rungs[index] as Junction, lower, unlimited);
  }

  const sent = push(source, sink, amount);
  const flows = hops.map(({ link, back }) => ({
    from: (link as Link).from,
    to: (link as Link).to,
    currency,
    amount: back.room,
  }));
  return { max: sent + push(source, sink, unlimited), hops: sent === amount ? offset(flows) : [] };
}

function connect(from: Junction, to: Junction, room: Amount, link?: Link): Arc {
  const isHop = link !== undefined;
  const arc = { to, room, link, isHop } as Arc;
  arc.back = { to: from, room: 0n, isHop, back: arc };
  from.arcs.push(arc);
  to.arcs.push(arc.back);
  return arc;
}

/** Sends up to `wanted`, and says how much went. */
function push(source: Junction, sink: Junction, wanted: Amount): Amount {
  let sent = 0n;
  while (sent < wanted) {
    const path = shortestPath(source, sink);
    if (!path) break;
    const amount = path.reduce((least, { room }) => min(least, room), wanted - sent);
    for (const arc of path) {
      arc.room -= amount;
      arc.back.room += amount;
    }
    sent += amount;
  }
  return sent;
}

/** Breadth first, by hops: a step down a ladder is free. */
function shortestPath(source: Junction, sink: Junction): Arc[] | undefined {
  const arrival = new Map<Junction, Arc | undefined>([[source, undefined]]);
  function cross(junctions: readonly Junction[], isHop: boolean, reached: Junction[]): Junction[] {
    for (const { arcs } of junctions) {
      for (const arc of arcs) {
        if (arc.isHop !== isHop || arc.room === 0n || arrival.has(arc.to)) continue;
        arrival.set(arc.to, arc);
        reached.push(arc.to);
      }
    }
    return reached;
  }
  for (let frontier = [source]; frontier.length > 0 && !arrival.has(sink); ) {
    frontier = cross(cross(frontier, false, frontier), true, []);
  }
  const path: Arc[] = [];
  for (let arc = arrival.get(sink); arc; arc = arrival.get(arc.back.to)) path.push(arc);
  return path.length > 0 ? path : undefined;
}
