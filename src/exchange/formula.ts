/** Leading apostrophes count too, so that text which began with one can be told from text that was given one. */
const COULD_BE_FORMULA = /^'*(?:[\t\r\n]|[\s\p{Cc}\p{Cf}]*[=+\-@＝＋－＠])/u;

/** An apostrophe in front makes a spreadsheet take the cell as text. */
export const guard = (cell: string): string => (COULD_BE_FORMULA.test(cell) ? `'${cell}` : cell);

export const unguard = (cell: string): string =>
  cell.startsWith("'") && COULD_BE_FORMULA.test(cell) ? cell.slice(1) : cell;
