import { quote } from '../ledger/refusal.ts';

/** Something that the operator must mend before Yootles can run. */
export class SetupError extends Error {}

export function wrong(name: string, complaint: string): never {
  throw new SetupError(`${name} ${complaint}.`);
}

/** Reads settings. Where a value may hold a secret, a complaint does not repeat it. */
export class Environment {
  readonly #variables: Readonly<Record<string, string | undefined>>;

  constructor(variables: Readonly<Record<string, string | undefined>>) {
    this.#variables = variables;
  }

  get(name: string): string | undefined {
    return this.#variables[name]?.trim() || undefined;
  }

  integer(name: string, fallback: number, least: number, most: number): number {
    const value = Number(this.get(name) ?? fallback);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    return wrong(name, `must be a whole number from ${least} to ${most}; it is ${quote(this.get(name) ?? '')}`);
  }

  /** The first is the default. */
  oneOf<const Option extends string>(name: string, ...options: [Option, ...Option[]]): Option {
    const value = this.get(name)?.toLowerCase() ?? options[0];
    return (
      options.find((option) => option === value) ??
      wrong(name, `must be ${options.join(' or ')}; it is ${quote(value)}`)
    );
  }

  url(name: string, ...schemes: string[]): string | undefined {
    const value = this.get(name);
    const fits = value === undefined || (URL.canParse(value) && schemes.includes(new URL(value).protocol.slice(0, -1)));
    return fits
      ? value
      : wrong(name, `must be a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(' or ')}`);
  }

  /** With no slash at its end. */
  webUrl(name: string): string | undefined {
    return this.url(name, 'https', 'http')?.replace(/\/+$/, '');
  }

  matching(name: string, pattern: RegExp, description: string): string | undefined {
    const value = this.get(name);
    return value === undefined || pattern.test(value) ? value : wrong(name, `must be ${description}`);
  }

  /** Whether any of `own` is set. If so, the rest of them and all of `needed` must be. */
  hasAll(own: readonly string[], needed: readonly string[] = []): boolean {
    const given = own.find((name) => this.get(name) !== undefined);
    const missing = [...own, ...needed].filter((name) => this.get(name) === undefined);
    if (given !== undefined && missing.length > 0) wrong(given, `needs ${missing.join(' and ')} as well`);
    return given !== undefined;
  }
}
