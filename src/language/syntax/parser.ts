import nearley from 'nearley';
import compiled from './grammar.generated.ts';
import type { Role, Token } from './tokens.ts';
import type { Sentence } from './tree.ts';

/** nearley keeps every reading apart, and some texts have millions. All of a message's parses draw on one of these. */
export class Budget {
  #left = 60_000;

  spend(steps: number): void {
    this.#left -= steps;
    if (this.#left < 0) throw new TooTangled();
  }
}

export class TooTangled extends Error {}

export interface Parse {
  readonly sentences: readonly Sentence[];
  /** How many tokens made sense as the start of some sentence. */
  readonly reached: number;
}

type GrammarSymbol = string | { literal: string } | { type: Role };
type RulesByName = Record<string, nearley.Rule[]>;

const terminalName = (symbol: Exclude<GrammarSymbol, string>): string =>
  'literal' in symbol ? `"${symbol.literal}` : `%${symbol.type}`;

let budget = new Budget();

const RULES = compiled.ParserRules.map(({ name, symbols, postprocess }) => {
  const written = symbols as GrammarSymbol[];
  const matchers = written.map((symbol) =>
    typeof symbol !== 'string' && 'type' in symbol
      ? { test: (token: Token) => token.roles.includes(symbol.type) }
      : symbol,
  );
  const rule = new nearley.Rule(name, matchers, (parts, location, reject) => {
    budget.spend(1);
    return postprocess ? postprocess(parts, location, reject) : parts;
  });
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
BASE.start = compiled.ParserStart;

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
function grammarBefore(token: Token | undefined): nearley.Grammar {
  const literal = token && RULES_OPENING.has(`"${token.text}`) ? [`"${token.text}`] : [];
  const terminals = [...literal, ...(token?.roles ?? []).map((role) => `%${role}`)];
  const key = terminals.join();
  let grammar = grammars.get(key);
  if (!grammar) {
    const byName: RulesByName = Object.create(OPTIONAL_RULES);
    for (const rule of new Set(terminals.flatMap((terminal) => RULES_OPENING.get(terminal) ?? []))) {
      byName[rule.name] = [...(byName[rule.name] ?? []), rule];
    }
    grammar = Object.assign(Object.create(BASE) as nearley.Grammar, { byName });
    grammars.set(key, grammar);
  }
  return grammar;
}

const DEAD_END = Symbol('dead end');

class Parser extends nearley.Parser {
  /** nearley's own report walks every state, and can take seconds. */
  reportError(): never {
    throw DEAD_END;
  }
}

/** Every way in which the grammar can read the tokens. */
export function parse(tokens: readonly Token[], allowance: Budget): Parse {
  budget = allowance;
  let waiting: Token | undefined;
  function next(): Token | undefined {
    const token = waiting;
    waiting = undefined;
    return token;
  }
  const lexer = { next, reset: () => {}, save: () => ({}), formatError: () => '' } as unknown as nearley.Lexer;
  const parser = new Parser(grammarBefore(tokens[0]), { lexer });
  for (const [index, token] of tokens.entries()) {
    waiting = token;
    parser.grammar = grammarBefore(tokens[index + 1]);
    try {
      parser.feed('');
    } catch (error) {
      if (error !== DEAD_END) throw error;
      return { sentences: [], reached: index };
    }
  }
  return { sentences: parser.results ?? [], reached: tokens.length };
}
