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

/** Outlook puts the history after a marker, and not inside anything. */
const OUTLOOK_MARKER = /<(?:div|hr)[^<>]*id="?(?:divRplyFwdMsg|appendonsend|stopSpelling)/i;
const QUOTING_MARKUP = /<blockquote|gmail_quote|yahoo_quoted|protonmail_quote/i;
const RULE = /^(?:[-_]{2}.*[-_]{2}$|Begin forwarded message)/;
const HEADER = /^\*?[\p{L}-]{1,12} ?[:：]\*?(?: |$)/u;
const FROM = /^\*?(?:from|von|de|da|van|från|fra|od|от|发件人|寄件者|差出人) ?[:：]/iu;
const TIME = /\d:\d\d/;
const GREETING = /^(?:hi|hello|hey|dear|good (?:morning|afternoon|evening))(?:,? \p{L}+){0,2} ?[,!:.]?$/iu;
const SIGN_OFF =
  /^(?:(?:many )?thanks|thank you|thx|cheers|best|(?:best|kind|warm) (?:regards|wishes)|regards|sincerely|love|ta)(?:,? \p{L}+){0,3} ?[,!.]?$|^(?:sent from|get outlook for) /iu;
const REPLY_SUBJECT = /^(?:\[[^\]]*\] *)?(?:re|fwd?|aw|wg|sv|tr|rv|res|enc|antw|回复|回覆|转发) *(?:\[\d+\] *)?[:：]/iu;

/** Some releases of Node decode Windows-1252 as Latin-1, which turns the euro sign and curly quotes into controls. */
const mended = (text: string): string =>
  text.replace(/[\x80-\x9f]/g, (control) => '€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ'.charAt(control.charCodeAt(0) - 0x80));

/** Whether history that is not marked line by line begins here: at a rule, or a block of headers in any language. */
function beginsHistory(line: string, index: number, lines: readonly string[]): boolean {
  if (RULE.test(line)) return true;
  const block = lines.slice(index, index + 4);
  const end = block.findIndex((each) => !HEADER.test(each));
  const headers = block.slice(0, end < 0 ? undefined : end);
  // "Dinner: 60" and "Taxi: 20" look like headers too, but have no time of day.
  return FROM.test(line) ? headers.length >= 2 : headers.length >= 3 && headers.some((each) => TIME.test(each));
}

/** "On Monday, Bob wrote:" in any language is what ends in a colon just before a quotation, over two lines at most. */
function withoutQuotations(lines: readonly string[]): string[] {
  const kept: string[] = [];
  for (const [index, line] of lines.entries()) {
    if (beginsHistory(line, index, lines)) break;
    if (line.startsWith('>')) continue;
    const next = line.endsWith(':') ? lines.slice(index + 1).find(Boolean) : '';
    const isMarked = next?.startsWith('>');
    if (!line.endsWith(':') || !(isMarked || TIME.test(line) || /@.*>|wrote:$/.test(line))) {
      kept.push(line);
      continue;
    }
    if (!TIME.test(line) && TIME.test(kept.at(-1) ?? '')) kept.pop();
    // With no marks, nothing shows where the quotation ends.
    if (!isMarked) break;
  }
  return kept;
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
export function newText({ text, html = '', subject = '', from, inReplyTo, references }: Email): string {
  const markup = html.slice(0, MAX_HTML);
  const whole = text?.trim() ? text : fromHtml(markup.split(OUTLOOK_MARKER)[0] as string);
  const body = mended(whole.slice(0, MAX_SEARCHED))
    .split(/\r?\n/)
    .map((line) => line.replaceAll('\u00a0', ' ').trim());
  const own = withoutQuotations(body);
  // The parser is slow on a long run of empty lines.
  const visible = new EmailReplyParser().read(own.join('\n').replace(/\n{3,}/g, '\n\n')).getVisibleText();
  const all = unwrapped(visible.split('\n')).filter(Boolean);

  const names = [from?.name, from?.name.split(' ')[0], from?.address?.split('@')[0]].map((name) => name?.toLowerCase());
  const end = all.findIndex(
    (line) => line === '--' || SIGN_OFF.test(line) || names.includes(line.replace(/^[-~— ]+/, '').toLowerCase()),
  );
  const lines = all.slice(0, end < 0 ? undefined : end).filter((line) => !GREETING.test(line));
  if (lines.length > 0) return lines.join('\n');
  // A reply's subject is the old message, which must not be recorded again.
  const quotes = own.length < body.length || QUOTING_MARKUP.test(markup) || OUTLOOK_MARKER.test(markup);
  const isFirst = !inReplyTo && !references && !quotes && !REPLY_SUBJECT.test(subject.trim());
  return (isFirst && mended(subject).trim()) || (all[0] === '--' ? '' : (all[0] ?? ''));
}
