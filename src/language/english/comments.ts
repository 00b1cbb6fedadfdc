import { type Message, message } from '../../text/message.ts';
import type { Choice, Option } from '../intent.ts';
import type { Lexicon } from './syntax/lexicon.ts';
import { type Budget, type Parse, parse } from './syntax/parser.ts';
import { has, type Token, tokenize } from './syntax/tokens.ts';

// A comment may say anything, so it is cut out of the message before the rest is read. It runs to the end of the
// message, or to the next line that says "comment" itself.

/** As far as the first number. The grammar decides whether that much opens a comment. */
const HEAD = /^\P{Nd}{0,60}?\b(comment|reply|re)\b\P{Nd}{0,30}\p{Nd}+(?![\p{L}\p{Nd}]|[.,/]\p{Nd})(?::| :(?=\s|$))?/iu;
const PAUSE = /^(?:[,.](?!\.)|\s*[-–—](?=\s))/;

export interface Parted {
  /** The lines before the first comment. */
  readonly commands: readonly string[];
  readonly comments: readonly Choice[];
}

export function partComments(lines: readonly string[], lexicon: Lexicon, budget: Budget): Parted {
  const commands: string[] = [];
  const found: { iou: number; head: string; lines: string[] }[] = [];
  for (const line of lines) {
    const [head = '', verb] = HEAD.exec(line) ?? [];
    const mayOpen = verb !== undefined && (found.length === 0 || verb.toLowerCase() === 'comment');
    const iou = mayOpen ? commentedOn(parse(tokenize(head, lexicon), budget)) : undefined;
    if (iou !== undefined) found.push({ iou, head, lines: [line.slice(head.length)] });
    else (found.at(-1)?.lines ?? commands).push(line);
  }
  const comments = found.map(({ iou, head, lines }): Choice => {
    const rest = lines.join('\n');
    const text = (head.endsWith(':') ? rest : rest.replace(PAUSE, '')).trim();
    return { line: head + rest, options: [{ intents: [{ kind: 'comment', iou, text }] }] };
  });
  return { commands, comments };
}

const commentedOn = ({ requests }: Parse): number | undefined =>
  requests.flatMap((each) => (each.kind === 'board' && each.request.kind === 'comment' ? each.request.iou : []))[0];

/** The doubt about "comment: bob owes me 20" and "re 41 I paid", which "comment cards $20" does not raise. */
export function botchedComment([verb, next]: readonly Token[], [option]: readonly Option[]): Message | undefined {
  const isBotched = ['comment', 'comments', 'reply'].includes(verb?.text ?? '')
    ? !has(next, 'content')
    : verb?.text === 're' && has(next, 'number') && !has(next, 'count');
  return isBotched && option?.intents[0]?.kind === 'iou' ? message('doubt.botchedComment') : undefined;
}
