const graphemes = new Intl.Segmenter('en', { granularity: 'grapheme' });

/** Cuts a text to fit a channel: between lines if it can, else between words, and never within a character. */
export function inParts(text: string, maxLength: number): string[] {
  const parts: string[] = [];
  let rest = text;
  while (rest.length > maxLength) {
    const gap = ['\n', ' '].map((mark) => rest.lastIndexOf(mark, maxLength)).find((index) => index > maxLength / 2);
    const end = gap ?? (graphemes.segment(rest).containing(maxLength)?.index || maxLength);
    parts.push(rest.slice(0, end));
    rest = rest.slice(gap === undefined ? end : end + 1);
  }
  return [...parts, rest];
}
