import PostalMime from 'postal-mime';
import { describe, expect, it } from 'vitest';
import { newText } from '../../bots/mail/new-text.ts';
import { mailFrom } from '../support/mail.js';

const IOU = 'Bob owes me 12 for lunch';
const OLD = 'Cy owes me 99 for rent';
const HTML = { 'Content-Type': 'text/html; charset=utf-8' };
const REPLY = { Subject: `Re: ${OLD}`, 'In-Reply-To': '<old@a.test>' };

const read = async (body, headers) =>
  newText(await PostalMime.parse(mailFrom('Ann Lee <ann@a.test>', body, { Subject: '', ...headers })));

describe('encodings', () => {
  const encoded = (charset, encoding) => ({
    'Content-Type': `text/plain; charset=${charset}`,
    'Content-Transfer-Encoding': encoding,
  });
  it.each([
    ['utf-8', '8bit', 'Zoë owes me €5', 'Zoë owes me €5'],
    ['iso-8859-1', 'quoted-printable', 'Zo=EB owes me =A35 for lu=\nnch', 'Zoë owes me £5 for lunch'],
    ['windows-1252', 'quoted-printable', 'Bob owes me =805', 'Bob owes me €5'],
    ['koi8-r', 'quoted-printable', '=E9=D7=C1=CE owes me 5', 'Иван owes me 5'],
    ['shift_jis', 'quoted-printable', 'Bob owes me 500 for =8E=F5=8Ei', 'Bob owes me 500 for 寿司'],
    ['utf-16le', 'base64', Buffer.from(IOU, 'utf16le').toString('base64'), IOU],
  ])('reads %s as %s', async (charset, encoding, body, text) => {
    expect(await read(body, encoded(charset, encoding))).toBe(text);
  });

  it('takes the plain part, and no attachment', async () => {
    const body = `--m\nContent-Type: multipart/alternative; boundary=a\n\n--a\nContent-Type: text/plain\n\n${IOU}
--a\nContent-Type: text/html\n\n<p>${IOU}</p>\n--a--
--m\nContent-Type: text/plain\nContent-Disposition: attachment; filename=old.txt\n\n${OLD}\n--m--`;
    expect(await read(body, { 'Content-Type': 'multipart/mixed; boundary=m' })).toBe(IOU);
  });

  it('reads HTML alone, without its styles, pictures or link targets', async () => {
    const body = `<html><head><title>7</title><style>p{margin:0}</style></head><body><div><a href="http://x.test/9">Bob</a>
owes me&nbsp;<b>&euro;12</b> for fish &amp; chips<img alt="logo" src="x"></div><div>I owe Cy 3</div></body></html>`;
    expect(await read(body, HTML)).toBe('Bob owes me €12 for fish & chips\nI owe Cy 3');
  });
});

describe('lines', () => {
  const [start, end] = ['I paid 84.50 for the groceries and the cleaning things on Saturday, split', 'with Bob and Cy'];
  it('joins what a mail program wrapped', async () => {
    expect(await read(`${start}\n${end}`)).toBe(`${start} ${end}`);
  });
  it('joins flowed lines', async () => {
    expect(await read('Bob owes me \n12 for lunch', { 'Content-Type': 'text/plain; format=flowed' })).toBe(IOU);
  });
  it.each([
    `${IOU}\n${OLD}`,
    'Dinner: 60 split with Bob\nTaxi: 20 split with cy@c.test',
    'Taxi: 20 split with cy@c.test\nDinner: 60 split with Bob',
    'Hey what is my balance',
    'Thanks, I owe Bob ten',
  ])('keeps all of %j', async (text) => expect(await read(text, { Subject: 'Money' })).toBe(text));
});

it.each([
  `Hi Yootles,\n\n${IOU}`,
  `Good morning!\n${IOU}\n\nThanks,\nAnn`,
  `${IOU}\n\nBest regards,\nAnn Lee\n+1 415 555 0101`,
  `${IOU}\n\n-- \nAnn Lee, 12 High Street`,
  `${IOU}\n\n- Ann\nFlat 3`,
  `${IOU}\n\nSent from my phone`,
])('leaves the greeting and signature out of %j', async (body) => expect(await read(body)).toBe(IOU));

describe('quoted history', () => {
  const PLAIN = {
    'marked lines': `On Mon, 2 Jun 2025 at 10:04, Ann Lee <ann@a.test> wrote:\n> ${OLD}`,
    'a wrapped attribution': `On Mon, 2 Jun 2025 at 10:04, Ann Lee of the flat upstairs <\nann@a.test> wrote:\n\n> ${OLD}`,
    'an attribution in German': `Am 02.06.2025 um 10:04 schrieb Ann Lee:\n> ${OLD}`,
    'indented marks': `Ann wrote:\n  > ${OLD}`,
    'an attribution and no marks': `On Mon, 2 Jun 2025 at 10:04, Ann Lee <ann@a.test> wrote:\n\n${OLD}`,
    'a rule': `-----Original Message-----\nFrom: Ann\n\n${OLD}`,
    'a block of headers': `From: Ann Lee <ann@a.test>\nSent: Monday 10:04\nTo: Yootles\nSubject: Rent\n\n${OLD}`,
    'headers in French': `De : Ann Lee\nEnvoyé : lundi 2 juin 2025 10:04\nÀ : Yootles\nObjet : Loyer\n\n${OLD}`,
    'headers in bold': `*From:* Ann Lee <ann@a.test>\n*Sent:* Monday 10:04\n*To:* Yootles\n*Subject:* Rent\n\n${OLD}`,
    'a forward': `Begin forwarded message:\n\n${OLD}`,
  };
  const MARKUP = {
    'a blockquote': `<div>On 2 Jun 2025, at 10:04, Ann wrote:</div><blockquote type="cite">${OLD}</blockquote>`,
    "Gmail's quote": `<div class="gmail_quote gmail_quote_container"><div>Ann wrote:</div>${OLD}</div>`,
    "Outlook's marker": `<hr><div id="divRplyFwdMsg"><b>From:</b> Ann</div><div>${OLD}</div>`,
    'headers in HTML': `<p><b>From:</b> Ann<br><b>Sent:</b> Monday 10:04<br><b>To:</b> Yootles</p><p>${OLD}</p>`,
  };
  it.each(Object.entries(PLAIN))('is left out after %s', async (_name, history) => {
    expect(await read(`${IOU}\n\n${history}`, REPLY)).toBe(IOU);
    expect(await read(history, REPLY)).toBe('');
    expect(await read(history, { Subject: OLD })).toBe('');
  });
  it.each(Object.entries(MARKUP))('is left out of HTML with %s', async (_name, history) => {
    expect(await read(`<div>${IOU}</div>${history}`, { ...REPLY, ...HTML })).toBe(IOU);
    expect(await read(history, { Subject: OLD, ...HTML })).toBe('');
  });
  it('is left out above an answer', async () => {
    expect(await read(`${PLAIN['marked lines']}\n\n${IOU}`, REPLY)).toBe(IOU);
  });
  it('is left out of a mail forwarded as a part', async () => {
    const body = `--m\nContent-Type: text/plain\n\n${IOU}\n--m\nContent-Type: message/rfc822\n\n${mailFrom('cy@c.test', OLD)}--m--`;
    expect(await read(body, { 'Content-Type': 'multipart/mixed; boundary=m' })).toBe(IOU);
  });
});

describe('the subject', () => {
  it.each(['', 'Sent from my phone', 'Hi,\n\nThanks,\nAnn', '-- \nAnn Lee'])('stands in for %j', async (body) => {
    expect(await read(body, { Subject: '=?utf-8?Q?Zo=C3=AB_owes_me_5?=' })).toBe('Zoë owes me 5');
  });
  it('gives way to the body', async () => expect(await read(IOU, { Subject: OLD })).toBe(IOU));
  it.each([
    { Subject: `Re: ${OLD}` },
    { Subject: `AW: ${OLD}` },
    { Subject: `Fwd: ${OLD}` },
    { Subject: `[External] RE: ${OLD}` },
    { Subject: OLD, 'In-Reply-To': '<old@a.test>' },
    { Subject: OLD, References: '<old@a.test>' },
  ])('is not read again in %j', async (headers) => expect(await read('', headers)).toBe(''));
});

// A pattern that backtracked on one of these would hold up every channel for hours.
it.each(['-', '_', ' ', '\n', 'On ', 'ab: @\n', 'ab: @', '>', 'a:\n'])('gets through a long run of %j', async (run) => {
  expect(await read(`${IOU}\n\n${run.repeat(9000 / run.length)}x`)).toContain(IOU);
});
