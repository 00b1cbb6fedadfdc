import { has, type Token } from '../syntax/tokens.ts';
import { isOrdinaryWord } from '../words/dictionary.ts';
import { NOT_NOUNS } from '../words/not-nouns.ts';
import { isThing } from '../words/things.ts';
import { REMARKS } from '../words/vocabulary.ts';
import { wordSet } from '../words/word-set.ts';
import { type Outline, type Segment, wordOf } from './outline.ts';
import { Passage, patterns } from './patterns.ts';
import type { Span } from './spans.ts';
import { COST, GOT, PAID } from './verbs.ts';

/** An unbroken run of words that could say what an IOU was for. */
export interface NounPhrase {
  readonly text: string;
  readonly spans: readonly Span[];
  readonly segment: Segment;
  readonly isThing: boolean;
  /** "For" or the like comes before it. */
  readonly isIntroduced: boolean;
  /** The person whose it is. */
  readonly owner?: Span;
  /** How much its words and its place speak for it. */
  readonly score: number;
}

const MAX_WORDS = 7;
const INNER_LINKS = wordSet("and of to from at in for 's");
const ARTICLES = wordSet('the a an some our that this those these all');
const INTROS = wordSet('for on towards toward re');
const [VERB, PRICE] = [new RegExp(`^(${PAID}|${GOT}|up)$`.replace(/\s/g, '')), new RegExp(`^${COST}$`)];
const PAYING = new RegExp(`^${PAID}$`);
const NAMING = patterns(
  `(call|called|name|named|label|labelled|describe|rename|put(?! it (in|on))) (it|that|this|#? ?\\d+|¤|the \\S+) (down )?((as|to) )?(?<next>[^ ;]+)`,
  `(it's|it is|it was|that's|that was|that is|should be|should say|just) (just |only |actually )?(for|a (re)?payment (on|for|of|towards?)) (?<next>[^ ;]+)`,
  `; (not …)?for (?<next>[^ ;]+)`,
  `(reason|description|name|label) (is|was|should be|to) (?<next>[^ ;]+)`,
);

/** Whether a word could be part of the name of something that was bought. */
export function isNoun(token: Token | undefined, next?: Token): boolean {
  if (!token || token.shape === 'emoji' || token.shape === 'clock') return false;
  if (NOT_NOUNS.has(token.text)) return false;
  if (has(token, 'quoted') || has(token, 'hashtag') || isThing(token.text))
    return !has(token, 'member') || has(token, 'content');
  if (!has(token, 'content') || has(token, 'weekday') || (token.currency && !token.currency.unsure)) return false;
  if (REMARKS.has(token.text)) return false;
  return (
    !/.{2}(.ly|[^e]ed)$/.test(token.text) ||
    token.text === 'family' ||
    (/ed$/.test(token.text) && isThing(next?.text ?? ''))
  );
}

const isProper = ({ text, typed, index }: Token): boolean =>
  !isOrdinaryWord(text) || (index > 0 && /^\p{Lu}\p{Ll}/u.test(typed));

export function nounPhrasesIn({ line, tokens }: Outline, segments: readonly Segment[]): NounPhrase[] {
  const phrases: NounPhrase[] = [];
  for (const segment of segments) {
    const { spans } = segment;
    const isPriced = (each: Segment): boolean => each.spans.some(({ kind }) => kind === 'amount');
    const isAfterAmount = segments.some((each) => isPriced(each) && each.sentence < segment.sentence);
    const isNounAt = (at: number): boolean => {
      const span = spans[at];
      return span?.kind === 'word' && isNoun(span.token, tokens[span.last + 1]);
    };
    for (let start = 0; start < spans.length; start++) {
      if (!isNounAt(start)) continue;
      let end = start + 1;
      for (;;) {
        const isGerund = !isNounAt(end) && wordOf(spans[end]).endsWith('ing') && isThing(wordOf(spans[end + 1]));
        const gap = INNER_LINKS.has(wordOf(spans[end]))
          ? 1 + Number(ARTICLES.has(wordOf(spans[end + 1])))
          : Number(isGerund);
        const isAnother =
          wordOf(spans[end]) === 'and' &&
          spans[start - 1]?.kind === 'amount' &&
          spans[end + gap + 1]?.kind === 'amount';
        if (!isNounAt(end + gap) || end + gap - start >= MAX_WORDS || isAnother) break;
        end += gap + 1;
      }
      const run = spans.slice(start, end);
      const words = run.map(({ first }) => tokens[first] as Token);
      let lead = start - 1;
      while (ARTICLES.has(wordOf(spans[lead])) || has(tokens[spans[lead]?.first ?? -1], 'count')) lead--;
      const holder = spans[lead];
      const owner = holder?.kind === 'people' && holder.isOwner ? holder : undefined;
      if (holder?.kind === 'people') lead--;
      const [before, after] = [wordOf(spans[lead]), spans.slice(end).find(({ kind }) => kind !== 'date')];
      const phrase = {
        isThing: words.some(({ text }) => isThing(text)),
        isIntroduced: INTROS.has(before) || (before === 'of' && spans[lead - 1]?.kind === 'amount'),
      };
      const link = words.findIndex(({ text }) => INNER_LINKS.has(text) && text !== 'and' && text !== 'of');
      const head = link < 0 ? words : words.slice(0, link);
      const signs = [
        [1, phrase.isThing],
        [2, head.some(({ text }) => isThing(text))],
        [1, owner !== undefined],
        [-3, /^(as|because|since|while)$/.test(segment.opener) || /^(sorry|thanks|thank)$/.test(wordOf(spans[0]))],
        [3, words.some((word) => has(word, 'quoted'))],
        [1, words.some(isProper)],
        [2, phrase.isIntroduced || VERB.test(before)],
        [1, PAYING.test(before)],
        [-2, isAfterAmount],
        [2, after?.kind === 'amount' || PRICE.test(wordOf(after))],
        [2, spans.some(({ kind }) => kind === 'amount')],
        [
          -3,
          /^(not|no|with|by|via|after|before|until|including)$/.test(before) ||
            (before === 'of' && wordOf(spans[lead - 1]) === 'out'),
        ],
        [-1, /^(at|in|to|from|into)$/.test(before) && wordOf(spans[lead - 1]) !== 'went'],
      ] as const;
      const typed = line.slice(words[0]?.start, words.at(-1)?.end);
      phrases.push({
        ...phrase,
        text: typed.replace(/^["“'‘](.*)["”'’]$/, '$1').replace(/\s*\p{Extended_Pictographic}.*/u, ''),
        spans: run,
        segment,
        owner,
        score: signs.reduce((sum, [weight, holds]) => sum + (holds ? weight : 0), 0),
      });
      start = end;
    }
  }
  return phrases;
}

const LEAST_SCORE = 3;

/** Returns the phrase that is likeliest to be the reason, the earliest among equals. */
export const likeliest = (phrases: readonly NounPhrase[]): NounPhrase | undefined =>
  phrases.filter(({ score }) => score >= LEAST_SCORE).sort((a, b) => b.score - a.score)[0];

/** Returns the reason that a message gives in so many words, as in "call it the chalet" or "it was for petrol". */
export function namedReason(outline: Outline, segments: readonly Segment[]): NounPhrase | undefined {
  const naming = segments.filter((segment) => new Passage([segment]).has(NAMING));
  return nounPhrasesIn(outline, naming).findLast(({ segment, spans }) => {
    const before = segment.spans.slice(0, segment.spans.indexOf(spans[0] as Span)).map(wordOf);
    return !before.slice(-3).includes('not');
  });
}
