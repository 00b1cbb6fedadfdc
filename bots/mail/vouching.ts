import { dkimVerify } from 'mailauth/lib/dkim/verify.js';
import type { Email } from 'postal-mime';

export type Resolver = (name: string, type: string) => Promise<string[][]>;

export interface Voucher {
  /** Whether the Message-ID is vouched for too. If not, anyone could change it and send the mail again. */
  readonly coversId: boolean;
}

/** These say who is speaking, to whom, when and of what. */
const MUST_BE_SIGNED = ['from', 'to', 'cc', 'subject', 'date'];

const headersNamed = ({ headers }: Email, name: string): string[] =>
  headers.filter(({ key }) => key === name).map(({ value }) => value);

/** Comments, which nest, and quoted strings hold the sender's own words, which may well be "dmarc=pass". */
function withoutRemarks(header: string): string {
  let [kept, depth, isQuoted] = ['', 0, false];
  for (const character of header.replace(/\\./gs, '')) {
    if (character === '"' && depth === 0) isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (character === '(') depth++;
    else if (character === ')' && --depth < 0) return '';
    else if (character !== ')' && depth === 0) kept += character;
  }
  return depth === 0 && !isQuoted ? kept : '';
}

/** Our own server strips any such header that bears its name, and puts its own on top. */
function serverVouches(mail: Email, domain: string, trustedServer: string): boolean {
  const topmost = (headersNamed(mail, 'authentication-results')[0] ?? '').toLowerCase();
  const [server = '', ...results] = withoutRemarks(topmost)
    .split(';')
    .map((part) => part.trim().split(/\s+/));
  const verdicts = results.filter(([method]) => method?.startsWith('dmarc='));
  const passes =
    verdicts.length > 0 &&
    verdicts.every((words) => words[0] === 'dmarc=pass' && words.includes(`header.from=${domain}`));
  return server[0] === trustedServer.toLowerCase() && passes;
}

/** Whether anything proves that the mail is from the domain in its From. */
export async function vouch(
  source: Buffer,
  mail: Email,
  trustedServer: string | undefined,
  resolver?: Resolver,
): Promise<Voucher | undefined> {
  // With a header twice, one may be what was signed and the other what is read.
  if ([...MUST_BE_SIGNED, 'message-id'].some((name) => headersNamed(mail, name).length > 1)) return undefined;
  const domain = mail.from?.address?.split('@')[1]?.toLowerCase() ?? '';
  if (trustedServer !== undefined && serverVouches(mail, domain, trustedServer)) return { coversId: true };
  if (headersNamed(mail, 'dkim-signature').length === 0) return undefined;

  const { results, headerFrom } = await dkimVerify(source, { resolver });
  if (headerFrom.length !== 1 || headerFrom[0]?.toLowerCase() !== mail.from?.address?.toLowerCase()) return undefined;
  for (const result of results) {
    const { status } = result;
    const signed = ((result as { signingHeaders?: { keys: string } }).signingHeaders?.keys ?? '')
      .toLowerCase()
      .split(/\s*:\s*/);
    const isWhole =
      !status.underSized &&
      MUST_BE_SIGNED.every((name) => signed.includes(name) || headersNamed(mail, name).length === 0);
    if (status.result === 'pass' && status.aligned && isWhole) return { coversId: signed.includes('message-id') };
  }
  return undefined;
}
