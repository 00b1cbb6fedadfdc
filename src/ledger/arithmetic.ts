import { Fraction } from 'fraction.js';
import { quote, Refusal } from './refusal.ts';

export const MAX_EXPRESSION_LENGTH = 200;
const TOKEN = /\d+(?:\.\d*)?|\.\d+|\S/g;

/** Works out decimals joined by `+ - * /` and brackets, exactly. */
export function evaluate(expression: string): Fraction {
  if (expression.length > MAX_EXPRESSION_LENGTH) {
    throw new Refusal('tooLarge', `Arithmetic may be ${MAX_EXPRESSION_LENGTH} characters long at most.`);
  }
  const tokens: string[] = expression.match(TOKEN) ?? [];

  function refuse(cause: string): never {
    throw new Refusal('malformed', `${quote(expression)} ${cause}.`);
  }

  function unexpected(token: string | undefined): never {
    const place = token === undefined ? 'it ends too soon' : `${quote(token)} is out of place`;
    return refuse(`is not a number: ${place}. Write it like 12.50 or 20*1.18`);
  }

  const take = (symbol: string): boolean => tokens[0] === symbol && tokens.shift() !== undefined;

  function terms(): Fraction {
    let value = factors();
    for (;;) {
      if (take('+')) value = value.add(factors());
      else if (take('-')) value = value.sub(factors());
      else return value;
    }
  }

  function factors(): Fraction {
    let value = operand();
    for (;;) {
      if (take('*')) value = value.mul(operand());
      else if (take('/')) value = value.div(nonZero(operand()));
      else return value;
    }
  }

  const nonZero = (divisor: Fraction): Fraction => (divisor.n === 0n ? refuse('divides by zero') : divisor);

  function operand(): Fraction {
    if (take('-')) return operand().neg();
    if (take('+')) return operand();
    if (take('(')) {
      const value = terms();
      return take(')') ? value : unexpected(tokens[0]);
    }
    const token = tokens.shift();
    if (token === undefined || !/\d/.test(token)) return unexpected(token);
    const [whole = '', fraction = ''] = token.split('.');
    return new Fraction(BigInt(whole + fraction), 10n ** BigInt(fraction.length));
  }

  const value = terms();
  return tokens.length === 0 ? value : unexpected(tokens[0]);
}
