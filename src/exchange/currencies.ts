import type { Currency } from '../ledger/currency.ts';
import { parseName } from '../ledger/names.ts';
import { quote } from '../ledger/refusal.ts';
import { MAX_CURRENCIES, requireAtMost } from './limits.ts';
import { refuse, type Source } from './source.ts';

/** Finds the currencies that a file names, and keeps those that it uses. */
export class CurrencyResolver {
  readonly #used = new Map<string, Currency>();
  readonly #declared = new Map<string, Currency>();

  constructor(private readonly source: Source) {}

  get currencies(): Currency[] {
    return [...this.#used.values()];
  }

  /** A currency that the file brings with it. The ledger's own of that code comes first. */
  declare(currency: Omit<Currency, 'creator'>): void {
    const code = parseName(currency.code, 'currency code');
    const known = this.source.currencyOf(code);
    if (known && known.digits !== currency.digits) {
      this.source.notes.add(`${code} has ${currency.digits} decimals in the file, and keeps its ${known.digits} here.`);
    }
    this.#declared.set(code, { ...currency, code, creator: 0 });
    requireAtMost(this.#declared.size, MAX_CURRENCIES, 'currencies');
  }

  /** The code of the currency in a cell, which may be blank. */
  codeOf(written: string): string {
    const code = (written.trim() || this.#fallback()).toLowerCase().normalize('NFC');
    if (this.#used.has(code)) return code;
    const currency = this.source.currencyOf(code) ?? this.#declared.get(code);
    if (!currency) refuse(`${quote(code)} is not a currency here. Use a code like usd, or create this one first.`);
    this.#used.set(code, currency);
    return code;
  }

  #fallback(): string {
    const { currency, groupCurrency, notes } = this.source;
    if (currency === undefined) notes.add(`Where the file names no currency, it was read as ${groupCurrency}.`);
    return currency ?? groupCurrency;
  }
}
