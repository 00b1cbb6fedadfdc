export type RefusalKind =
  'malformed' | 'unauthenticated' | 'impossible' | 'forbidden' | 'missing' | 'tooLarge' | 'tooFast';

/** A request that was turned down and changed nothing. Its message names the cause and, where there is one, the mend. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    message: string,
  ) {
    super(message);
  }
}

/** Someone's text, short enough to repeat inside a refusal. */
export function quote(text: string): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  return `"${characters.slice(0, 40).join('')}${characters.length > 40 ? '...' : ''}"`;
}
