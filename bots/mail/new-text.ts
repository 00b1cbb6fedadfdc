import EmailReplyParser from 'email-reply-parser';
import { compile } from 'html-to-text';
import type { Email } from 'postal-mime';

/** A message is 2,000 characters at most, so this much of a body is enough to find it, or to know it too long. */
const MAX_SEARCHED = 10_000;
const MAX_HTML = 200_000;
/** Mail programs wrap at 72 to 78 columns. */
const WRAP_COLUMN = 70;

const QUOTES = [
  'blockquote',
  'div.gmail_quote',
  'div.gmail_signature',
  'div.yahoo_quoted',
  'div.moz-cite-prefix',
  'div.protonmail_quote',
  'img',
];
const fromHtml = compile({
  wordwrap: false,
  limits: { maxInputLength: MAX_HTML, maxDepth: 100 },
  selectors: [
    ...QUOTES.map((selector) => ({ selector, format: 'skip' })),
    { selector: 'a', options: { ignoreHref: true } },
  ],
});

/** Where history begins that is not marked line by line: a rule, "Forwarded message", or a block of headers in any language. */
const HISTORY =
  /^[ \t]*(?:[-_]{2,}.*[-_]{2,}[ \t]*$|Begin forwarded message|[^\s:]{2,12} ?: .*\n(?:[^\s:]{2,12} ?: .*\n)*?(?=[^\s:]{2,12} ?: .*@)|[^\s:]{2,12} ?: .*@.*\n[^\s:]{2,12} ?: )/m;
const GREETING = /^(?:hi|hello|hey|dear|good (?:morning|afternoon|evening))\b[\p{L} ]{0,30}[,!:.]?$/iu;
const SIGN_OFF =
  /^(?:(?:many )?thanks|thank you|thx|cheers|best|(?:best|kind|warm) (?:regards|wishes)|regards|sincerely|love|ta)\b[\p{L} ,]{0,20}[,!.]?$|^(?:sent from|get outlook for) /iu;

/** "On Monday, Bob wrote:" in any language is what ends in a colon just before a quotation, over two lines at most. */
function withoutAttributions(lines: readonly string[]): string[] {
  const dropped = new Set<number>();
  for (const [index, line] of lines.entries()) {
    const next = lines.slice(index + 1).find((each) => each.trim() !== '');
    if (!line.trimEnd().endsWith(':') || !(next?.startsWith('>') ?? /@|\d:\d\d/.test(line))) continue;
    dropped.add(index);
    if (!/\d:\d\d/.test(line) && /\d:\d\d/.test(lines[index - 1] ?? '')) dropped.add(index - 1);
  }
  return lines.filter((line, index) => !dropped.has(index) && !line.startsWith('>'));
}

/** A line was wrapped if the next word would not have fitted on it. */
function unwrapped(lines: readonly string[]): string[] {
  const joined: string[] = [];
  for (const [index, line] of lines.entries()) {
    const previous = lines[index - 1] ?? '';
    const wraps =
      line !== '' && previous.length <= 78 && previous.length + 1 + (line.split(' ')[0] as string).length > WRAP_COLUMN;
    joined.push(wraps && previous !== '' ? `${joined.pop()} ${line}` : line);
  }
  return joined;
}

/** What the sender wrote this time: no quoted history, greeting or signature. With none, a first mail's subject. */
export function newText({ text, html, subject = '', from, inReplyTo }: Email): string {
  // Outlook puts the history after a marker, and not inside anything.
  const body = (
    text?.trim()
      ? text
      : fromHtml((html ?? '').split(/<(?:div|hr)[^>]*id="?(?:divRplyFwdMsg|appendonsend|stopSpelling)/i)[0] as string)
  )
    .replace(/\r\n/g, '\n')
    .slice(0, MAX_SEARCHED);
  const own = withoutAttributions((body.split(HISTORY)[0] as string).split('\n')).join('\n');
  const all = unwrapped(
    new EmailReplyParser()
      .read(own)
      .getVisibleText()
      .split('\n')
      .map((line) => line.trim()),
  ).filter(Boolean);

  const names = [from?.name, from?.name.split(' ')[0], from?.address?.split('@')[0]].map((name) => name?.toLowerCase());
  const end = all.findIndex(
    (line) => SIGN_OFF.test(line) || names.includes(line.replace(/^[-~— ]+/, '').toLowerCase()),
  );
  const lines = all.slice(0, end < 0 ? undefined : end).filter((line) => !GREETING.test(line));
  if (lines.length > 0) return lines.join('\n');
  // A reply's subject is the old message, which must not be recorded again.
  const isFirst =
    !inReplyTo && !/^\s*(?:re|fwd?|aw|wg|sv|tr|rv|res|enc|antw|回复|回覆|转发)\s*(?:\[\d+\])?\s*[:：]/iu.test(subject);
  return (isFirst && subject.trim()) || (all[0] ?? '');
}
