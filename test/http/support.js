import { FORMATS } from '../../src/http/formats.ts';

export const write = (format, result) => FORMATS.get(format).write(result);

export const TEXTS = [
  `"double" 'single' \\ \\" \\n back\\`,
  `$HOME \${x} {$y} @list @{[ 6*7 ]} #.(+ 1 2) \`date\` %s <* 1 *>`,
  '<b>&amp; ]]> <!-- ?> <?php',
  'two\nlines\r\nand\ta tab\u0085\u2028',
  ' ü 田中 🍕 👨‍👩‍👧 ',
  'no',
  '1:30',
  '',
];
export const result = {
  status: 200,
  message: 'x',
  rows: TEXTS.map((why) => ({ why, amt: -1.5 })),
  none: [],
  absent: undefined,
};
