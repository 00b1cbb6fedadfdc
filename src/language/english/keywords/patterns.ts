import { has } from '../syntax/tokens.ts';
import { type Segment, wordOf } from './outline.ts';
import type { Span, SpanOf } from './spans.ts';

/**
 * Compiles a regular expression over the words of some clauses. It matches whole words, with one space between them.
 *
 *     <payer>        any people, who are captured under that name. `<>` captures nothing
 *     <payer:me>     only the speaker. `one` is one other person, `many` is several, and `other` is either
 *     <payer's>      people in the possessive
 *     ¤total         an amount
 *     …              up to six more words of the same clause, each with its space
 *     ;              the edge of a clause
 */
export function pattern(source: string): RegExp {
  const capture = (name: string): string => (name ? `(?<${name}>\\d+)` : '\\d+');
  const expanded = source
    .replace(/\s*\n\s*/g, '')
    .replace(
      /(?<!\(\?)<(\w*)(?::(\w+))?('s)?>/g,
      (_, name: string, kind: keyof typeof CLASSES = 'any', owns = '') => `@[${CLASSES[kind]}]${capture(name)}${owns}`,
    )
    .replace(/¤(\w*)/g, (_, name: string) => `¤${capture(name)}`)
    .replaceAll('\\S+', '[^ ;]+')
    .replaceAll('…', '(?:[^ ;]+ ){0,6}?');
  return new RegExp(`(?<= )(?:${expanded})(?= )`, 'gd');
}

const CLASSES = { any: 'iom', me: 'i', one: 'o', many: 'm', other: 'om', single: 'io' };

export const patterns = (...sources: string[]): RegExp[] => sources.map(pattern);

export interface Match {
  /** The people of each name in the pattern. */
  readonly people: Partial<Record<string, SpanOf<'people'>>>;
  readonly amounts: Partial<Record<string, SpanOf<'amount'>>>;
  /** What any other named group matched. */
  readonly words: Partial<Record<string, string>>;
  readonly spans: readonly Span[];
}

function symbolOf(span: Span, index: number): string {
  if (span.kind === 'amount') return `¤${index}`;
  if (span.kind !== 'people') return wordOf(span).replace(/[ ;@¤]/g, '_');
  const [person, ...more] = span.people;
  const isMany =
    more.length > 0 ||
    ['all', 'others'].includes(person?.kind ?? '') ||
    (person?.kind === 'pronoun' && person.word === 'they');
  return `@${isMany ? 'm' : person?.kind === 'speaker' ? 'i' : 'o'}${index}${span.isOwner ? "'s" : ''}`;
}

const isSilent = (span: Span): boolean =>
  span.kind === 'date' || (span.kind === 'word' && (has(span.token, 'filler') || has(span.token, 'laughter')));

/** Some clauses, as patterns see them. Dates and fillers are left out, since they may stand anywhere. */
export class Passage {
  readonly spans: readonly Span[];
  readonly #text: string;
  readonly #offsets: number[] = [];

  constructor(readonly segments: readonly Segment[]) {
    const spans: Span[] = [];
    let text = ' ;';
    for (const segment of segments) {
      for (const span of segment.spans.filter((each) => !isSilent(each))) {
        this.#offsets.push(text.length + 1);
        text += ` ${symbolOf(span, spans.push(span) - 1)}`;
      }
      if (!text.endsWith(';')) text += ' ;';
    }
    this.spans = spans;
    this.#text = `${text} `;
  }

  has(wanted: RegExp | readonly RegExp[]): boolean {
    return [wanted].flat().some((each) => this.#text.search(each) >= 0);
  }

  /** Returns the first match of the first pattern that has one. */
  first(wanted: RegExp | readonly RegExp[]): Match | undefined {
    const found = [wanted].flat().find((each) => this.has(each));
    return found && this.all(found)[0];
  }

  all(wanted: RegExp | readonly RegExp[]): Match[] {
    return [wanted].flat().flatMap((each) => [...this.#text.matchAll(each)].map((found) => this.#toMatch(found)));
  }

  #toMatch({ groups = {}, indices, index, 0: text }: RegExpExecArray): Match {
    const match = {
      people: {} as Record<string, SpanOf<'people'>>,
      amounts: {} as Record<string, SpanOf<'amount'>>,
      words: {} as Record<string, string>,
      spans: this.spans.filter(
        (_, at) => (this.#offsets[at] as number) >= index && (this.#offsets[at] as number) < index + text.length,
      ),
    };
    for (const [name, value] of Object.entries(groups)) {
      const start = indices?.groups?.[name]?.[0];
      if (start === undefined) continue;
      const span = this.#text[start - 1] === ' ' ? undefined : this.spans[Number(value)];
      if (span?.kind === 'people') match.people[name] = span;
      else if (span?.kind === 'amount') match.amounts[name] = span;
      else match.words[name] = value;
    }
    return match;
  }
}
