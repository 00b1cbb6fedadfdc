import type { Conversation } from '../context.ts';
import type { Answer } from '../intent.ts';
import { type Outline, tokensOf } from './keywords/outline.ts';
import { Passage, pattern } from './keywords/patterns.ts';
import { has, type Token } from './syntax/tokens.ts';

// Finds a yes, a no or an option's number among other words.

export interface Answered {
  readonly answer: Answer;
  /** What the line goes on to say. */
  readonly rest: string;
  /** It goes on with a "but". */
  readonly isHedged?: boolean;
}

const PREAMBLE = '(?:(?:oh|so|well|just|then|what|i said|sorry|please|,|\\.|!|\\?) )*';
const opening = (words: string): RegExp => new RegExp(`^${PREAMBLE}(?:${words.replace(/\s*\n\s*/g, '')})(?= |$)`);

const YES_WORDS = `yes|yeah|yep|yup|yh|yas|yess|yea|ye|yeh|yah|ya|aye|sure|correct|exactly|confirm|confirmed|absolutely|haan|si+|ja|oui|yebo|yessir|you bet|you betcha|indeed|of course|definitely|oo|opo|sim|hai|ndio|sawa|vale|claro|da|tak|oke|
  perfect|fine|grand|good|great|lovely|sweet|bingo|close enough|near enough|spot on|go ahead|that'll do|that will do|
  (?:that's|that is|it's|it is|this is|looks|sounds|all|quite) (?:quite |all |about )?(?:right|correct|it|fine|good|better|the one)`;
const YES = opening(`(?:(?:${YES_WORDS})(?: [,.!])?(?: |$))*(?:${YES_WORDS})`);
const NO = opening(
  `(?:(?!ye)[a-z]+ , |(?:goodness|gosh|god|heavens|what|wait|dear) )?no|nope|nah|neither|none(?: of (?:these|those|them))?|wrong|not (?:quite|right|that)|that's (?:wrong|not (?:right|it))`,
);
const CANCEL = opening(
  `(?:no )?(?:[,.!] )?(?:never mind|nevermind|nvm|forget it|forget that|leave it|cancel that|don't (?:add|record|bother))`,
);
const INSTEAD = /\b(not (a )?new|instead|replac\w+|(same|old|existing) one|(a|the) correction|the change|change it)\b/;
const NEW =
  /\b(a new|new (one|thing)|(is|it's) new|different (one|thing)|separate|as well as|on top|in addition|another one|a second)\b/;
const COMPARED = pattern('(as well as|on top of|in addition to|instead of|from) (the |that )?¤sum');
const POSITIONS = ['first', 'second', 'third', 'fourth'];
const OPTION = opening(
  `(?:(?:yes|yeah|yep|sure) (?:, )?)?(?:(?:go with |i'll take |it's )?(?:option |number )?([1-9])|the (${POSITIONS.join('|')})(?: one| option)?|(first|second) (?:one|option))`,
);
const LAST_POSITION = new RegExp(`the (${POSITIONS.join('|')}) (?:one|option)(?: (?:please|then|thanks))?(?: [.!])?$`);
const LAST_OPTION = /(?:^| [,.!] )(?:so )?(?:option |number )?([1-9])(?: (?:please|then|thanks))?(?: [.!])?$/;
/** After these, a digit is an answer. After any other word it may count something. */
const AFTER_AN_OPTION =
  /^(?:[,.!)-]|but|and|please|thanks|then|is|was|yes|sounds|looks|works|i|we|we're|it's|that's)?$/;
const JOINTS = /^(?:[,.!):-]|but|and|except|though)$/;

const isSaid = (token: Token): boolean => !has(token, 'filler') && !has(token, 'laughter') && token.shape !== 'emoji';

/** Whether a line names anyone, or has an amount outside "as well as the 20" and the like. */
function saysMore({ segments }: Outline): boolean {
  const passage = new Passage(segments);
  const compared = passage.first(COMPARED)?.amounts.sum;
  return passage.spans.some((span) => span.kind === 'people' || (span.kind === 'amount' && span !== compared));
}

/** Returns the answer that a line opens with, or the option whose number closes it. */
export function answerIn(
  outline: Outline,
  { draft, missing }: NonNullable<Conversation['question']>,
): Answered | undefined {
  const { line } = outline;
  const takesNumbers = missing !== 'amount';
  const tokens = outline.tokens.filter(isSaid);
  // "Ya" is otherwise read as "you".
  const text = tokens.map((token) => (/^ya+$/i.test(token.typed) ? 'ya' : token.text.replaceAll(' ', '_'))).join(' ');
  function after(match: RegExpExecArray, answer: Answer): Answered {
    let index = match[0].split(' ').length;
    while (JOINTS.test(tokens[index]?.text ?? '')) index++;
    return {
      answer,
      isHedged: tokens[index - 1]?.text === 'but',
      rest: index < tokens.length ? line.slice(tokens[index]?.start) : '',
    };
  }
  if (
    /^(yes , )?(both( of (them|those))?|1 (and|,) 2( (and|,) 3)?|all of (them|those))( please)?( [.!])?$/.test(text) &&
    !missing
  )
    return { answer: 'all', rest: '' };
  const option = takesNumbers ? OPTION.exec(text) : null;
  const next = option ? (tokens[option[0].split(' ').length]?.text ?? '') : '';
  if (option && (AFTER_AN_OPTION.test(next) || (!option[1] && /one|option/.test(option[0]))))
    return after(option, Number(option[1] ?? POSITIONS.indexOf(option[2] ?? option[3] ?? '') + 1));
  const closing = takesNumbers && LAST_OPTION.exec(text);
  if (closing) return { answer: Number(closing[1]), rest: '' };
  const position = takesNumbers && LAST_POSITION.exec(text);
  if (position && !/\b(just|only|not|delete|remove|drop)\b/.test(text))
    return { answer: POSITIONS.indexOf(position[1] as string) + 1, rest: '' };
  const target = INSTEAD.test(text) ? 'instead' : NEW.test(text) && 'new';
  const [cancel, no, yes] = [CANCEL, NO, YES].map((words) => words.exec(text));
  if (cancel) return after(cancel, 'cancel');
  if (
    !no &&
    /\bbut (yes|yeah|yep|fine|close enough)\b|^\D* \. yes( \.)?$|^(i (guess|think so|suppose)|ok)[^\d]{0,12} (yes|yeah)$|^i (guess|think|suppose) so$/.test(
      text,
    )
  )
    return { answer: 'yes', rest: '' };
  if (target && draft && (target === 'new' || !draft.replaces) && !saysMore(outline))
    return { answer: target, rest: '' };
  if (no) return after(no, 'no');
  const [first] = outline.segments;
  const isWhole = first && tokensOf(outline, [first]).filter(isSaid).length <= (yes?.[0].split(' ').length ?? 0) + 2;
  // "Good morning" and "fine, I paid 20" agree to nothing.
  const isPlainYes = yes && /\b(ye|yh|ya|yup|aye|correct|haan|confirm|right|exactly|enough)/.test(yes[0]);
  if (yes && (isPlainYes || (isWhole && outline.segments.length === 1 && !/morning|evening|afternoon/.test(text))))
    return after(yes, 'yes');
  return tokens.length === 0 && outline.tokens.some(({ text: word }) => /^(ok|okay|alright)$/.test(word))
    ? { answer: 'ok', rest: '' }
    : undefined;
}
