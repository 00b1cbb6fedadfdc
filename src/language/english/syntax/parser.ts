import nearley from 'nearley';
import { peopleIn } from './build.ts';
import compiled from './grammar.generated.ts';
import { cheapestFirst, type Stories } from './stories.ts';
import { has, type Role, type Token } from './tokens.ts';
import type { LooseField, Phrase, Request, Story } from './tree.ts';

/** Some texts have millions of readings. All the work on one message draws on one of these, and so is bounded. */
export class Budget {
  #left: number;

  constructor(steps: number) {
    this.#left = steps;
  }

  spend(steps: number): void {
    this.#left -= steps;
    if (this.#left < 0) throw new BudgetExceeded();
  }
}

export class BudgetExceeded extends Error {}

export interface Parse {
  readonly requests: readonly Request[];
  /** Each with how many words it leaves as free text or as unknown names, the fewest first. */
  stories(): Iterable<{ story: Story; cost: number }>;
  /** How many tokens made sense as the start of some sentence. */
  readonly reached: number;
}

type GrammarSymbol = string | { literal: string } | { type: Role };
type RulesByName = Record<string, nearley.Rule[]>;

const terminalName = (symbol: Exclude<GrammarSymbol, string>): string =>
  'literal' in symbol ? `"${symbol.literal}` : `%${symbol.type}`;

/** nearley follows each reading of a text apart. For these rules, all that end at one token go on as one. */
const PACKED = new Set(['story', 'openStory', 'closedStory']);
const packs = new Map<string, Stories[]>();

type Postprocess = (typeof compiled.ParserRules)[number]['postprocess'];

function packing(name: string, postprocess: Postprocess = (parts) => parts): Postprocess {
  return (parts, location, reject) => {
    const stories = postprocess(parts, location, reject);
    const key = `${name} ${location}`;
    if (stories === reject || packs.get(key)?.push(stories)) return reject;
    return packs.set(key, [stories]).get(key);
  };
}

const RULES = compiled.ParserRules.map(({ name, symbols, postprocess }) => {
  const written = symbols as GrammarSymbol[];
  const matchers = written.map((symbol) =>
    typeof symbol !== 'string' && 'type' in symbol
      ? { test: (token: Token) => token.roles.includes(symbol.type) }
      : symbol,
  );
  const rule = new nearley.Rule(name, matchers, PACKED.has(name) ? packing(name, postprocess) : postprocess);
  return { rule, written, opensWith: new Set<string>(), optional: false };
});

/** Works out which rules can match nothing, and which tokens each can begin with. */
function analyse(): void {
  const openings = new Map(RULES.map(({ rule }) => [rule.name, new Set<string>()]));
  const optional = new Set<string>();
  for (let growing = true; growing; ) {
    growing = false;
    for (const entry of RULES.toReversed()) {
      const known = openings.get(entry.rule.name) as Set<string>;
      const before = known.size + optional.size;
      entry.optional = entry.written.every((symbol) => {
        const opening = typeof symbol === 'string' ? openings.get(symbol) : [terminalName(symbol)];
        if (!opening) throw new Error(`The grammar has no rule for ${symbol}`);
        for (const terminal of opening) entry.opensWith.add(terminal);
        return typeof symbol === 'string' && optional.has(symbol);
      });
      for (const terminal of entry.opensWith) known.add(terminal);
      if (entry.optional) optional.add(entry.rule.name);
      growing ||= known.size + optional.size > before;
    }
  }
}
analyse();

const BASE = new nearley.Grammar(RULES.map(({ rule }) => rule));

const OPTIONAL_RULES: RulesByName = {};
const RULES_OPENING = new Map<string, nearley.Rule[]>();
for (const { rule, opensWith, optional } of RULES) {
  if (optional) OPTIONAL_RULES[rule.name] = [...(OPTIONAL_RULES[rule.name] ?? []), rule];
  for (const terminal of optional ? [] : opensWith) {
    if (!RULES_OPENING.get(terminal)?.push(rule)) RULES_OPENING.set(terminal, [rule]);
  }
}

/** Every word that the grammar spells out. */
export const KEYWORDS: ReadonlySet<string> = new Set(
  RULES.flatMap(({ written }) =>
    written.flatMap((symbol) => (typeof symbol !== 'string' && 'literal' in symbol ? symbol.literal : [])),
  ),
);

const grammars = new Map<string, nearley.Grammar>();

/** The grammar less the rules that cannot begin with the coming token. nearley has no lookahead of its own. */
function grammarBefore(token: Token | undefined, start: string): nearley.Grammar {
  const literal = token && RULES_OPENING.has(`"${token.text}`) ? [`"${token.text}`] : [];
  const terminals = [...literal, ...(token?.roles ?? []).map((role) => `%${role}`)];
  const key = `${start} ${terminals}`;
  let grammar = grammars.get(key);
  if (!grammar) {
    const byName: RulesByName = Object.create(OPTIONAL_RULES);
    for (const rule of new Set(terminals.flatMap((terminal) => RULES_OPENING.get(terminal) ?? []))) {
      byName[rule.name] = [...(byName[rule.name] ?? []), rule];
    }
    grammar = Object.assign(Object.create(BASE) as nearley.Grammar, { byName, start });
    grammars.set(key, grammar);
  }
  return grammar;
}

const STEPS_PER_TOKEN = 6;
const DEAD_END = Symbol('dead end');

class Parser extends nearley.Parser {
  declare readonly table: { readonly states: readonly unknown[] }[];

  statesAtHead(): number {
    return this.table.at(-1)?.states.length ?? 0;
  }

  /** nearley's own report walks every state, and can take seconds. */
  reportError(): never {
    throw DEAD_END;
  }
}

/** Returns every way in which the grammar can read the tokens. */
export function parse(tokens: readonly Token[], budget: Budget): Parse {
  let [results, reached]: [unknown[], number] = [[], 0];
  for (results of feed(tokens, compiled.ParserStart, budget)) reached++;
  return unpack(reached === tokens.length ? (results as Result[]) : [], tokens, reached, budget);
}

/** Returns the longest amount or date that the tokens begin with, and how many of them it takes. */
export function parseField(
  tokens: readonly Token[],
  budget: Budget,
): { field: LooseField; length: number } | undefined {
  const steps = [...feed(tokens, 'looseField', budget)] as LooseField[][];
  const length = steps.findLastIndex((results) => results.length > 0) + 1;
  const [field] = steps[length - 1] ?? [];
  return field && { field, length };
}

/** Yields the trees that are complete after each token, until one fits no rule. */
function* feed(tokens: readonly Token[], start: string, budget: Budget): Generator<unknown[]> {
  let waiting: Token | undefined;
  function next(): Token | undefined {
    const token = waiting;
    waiting = undefined;
    return token;
  }
  const lexer = { next, reset: () => {}, save: () => ({}), formatError: () => '' } as unknown as nearley.Lexer;
  const parser = new Parser(grammarBefore(tokens[0], start), { lexer });
  for (const [index, token] of tokens.entries()) {
    waiting = token;
    packs.clear();
    parser.grammar = grammarBefore(tokens[index + 1], start);
    try {
      parser.feed('');
    } catch (error) {
      if (error !== DEAD_END) throw error;
      return;
    }
    budget.spend(parser.statesAtHead() + STEPS_PER_TOKEN);
    yield parser.results;
  }
}

interface PackedStories {
  readonly kind: 'stories';
  readonly stories: Stories;
  readonly asks: boolean;
}

type Result = Request | Story | PackedStories;

const STEPS_PER_PHRASE = 2;

function unpack(results: readonly Result[], tokens: readonly Token[], reached: number, budget: Budget): Parse {
  const isFree = (token: Token): boolean => has(token, 'content') && !has(token, 'member');
  function costOf(phrase: Phrase): number {
    if (phrase.kind === 'reason') return tokens.slice(phrase.first, phrase.last + 1).filter(isFree).length;
    return peopleIn(phrase).filter(({ kind }) => kind === 'stranger').length / 2;
  }
  const packed = results.filter((result) => result.kind === 'stories');
  return {
    reached,
    requests: results.filter((result) => result.kind !== 'stories' && result.kind !== 'story'),
    *stories() {
      for (const story of results) if (story.kind === 'story') yield { story, cost: 0 };
      const asks = packed.some((each) => each.asks);
      const all = packed.map(({ stories }) => stories);
      for (const { phrases, cost } of cheapestFirst(all, costOf, () => budget.spend(STEPS_PER_PHRASE)))
        yield { story: { kind: 'story', phrases, asks }, cost };
    },
  };
}
