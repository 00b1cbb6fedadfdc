import { SegmentedMessage } from 'sms-segments-calculator';

const GSM = /^[@£$¥èéùìòÇ\nØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !"#¤%&'()*+,\-./0-9:;<=>?¡A-ZÄÖÑÜ§¿a-zäöñüà^{}\\[~\]|€]*$/;

/** Twilio refuses a longer body, and an empty one. */
const MAX_BODY = 1600;

// biome-ignore format: a table
const STAND_INS: Record<string, string> = {
  '‘': "'", '’': "'", '`': "'", '“': '"', '”': '"', '„': '"', '–': '-', '—': '-', '−': '-',
  '₹': 'INR ', '₩': 'KRW ', '₪': 'ILS ', '₫': 'VND ', '₱': 'PHP ', '￥': '¥',
};

/** Each is left out only if that brings the text down to one segment. */
const DISPENSABLE = [
  /\nhttp\S+\/a\/\S+$/,
  / \([^()]* in total\)/g,
  /\nReply with a number\.$/,
  / The total is split in proportion to your figures\./,
];

/** One character from outside GSM-7 more than halves what a segment holds. A script that it lacks is kept whole. */
function inGsm(text: string): string {
  const plain = text
    .replace(/(?<!\bfor) ?(?:\p{Extended_Pictographic}|\p{Emoji_Modifier}|\u200d|\ufe0f)+/gu, (emoji, at) =>
      text.slice(0, at).endsWith('for ') ? emoji : '',
    )
    .replace(/./gu, (character) =>
      GSM.test(character) ? character : (STAND_INS[character] ?? character.normalize('NFKD').replace(/\p{M}/gu, '')),
    );
  return GSM.test(plain) && plain.trim() !== '' && plain.length <= MAX_BODY ? plain : text;
}

export function forSms(message: string): string {
  // Twilio answers HELP itself, and keeps the message from us.
  const text = inGsm(message.replaceAll('"help"', '"commands"'));
  const shorter = DISPENSABLE.map((_, index) =>
    DISPENSABLE.slice(0, index + 1).reduce((rest, part) => rest.replace(part, ''), text),
  );
  return (
    [text, ...shorter].find((each) => each.length <= 160 && new SegmentedMessage(each).segmentsCount === 1) ?? text
  );
}
