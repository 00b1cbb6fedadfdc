import type { Context } from '../commands/context.ts';
import { quote, Refusal } from '../ledger/refusal.ts';
import { parseTag } from '../ledger/tags.ts';
import { wordsIn } from '../ledger/words.ts';
import { headings } from './cards.ts';
import { type Category, findCategory } from './categories.ts';
import { parseItemId } from './ids.ts';
import { KINDS } from './item.ts';
import { findItem } from './visibility.ts';

/** An item must be under every heading, and in every category. */
export interface Query {
  readonly headings: readonly string[];
  readonly categories: readonly Category[];
}

export const OPEN_PROPOSALS: Query = { headings: [headings.openProposal], categories: [] };

export const MAX_QUERY_LENGTH = 200;
const MAX_TERMS = 20;

/** Words, and any of `#tag`, `keyword:tag`, `category:name`, `type:kind` and `thread:id`. */
export async function parseQuery(context: Context, text: string): Promise<Query> {
  if (text.length > MAX_QUERY_LENGTH)
    throw new Refusal('tooLarge', `A search may be ${MAX_QUERY_LENGTH} characters long at most.`);
  const [wanted, categories] = [[] as string[], [] as Category[]];
  for (const term of text.split(/\s+/).filter(Boolean)) {
    const [, field, value = ''] = /^(#(?=\p{L})|keyword:|category:|type:|thread:)(.*)$/iu.exec(term) ?? [];
    if (field?.toLowerCase() === 'category:') categories.push(await findCategory(context, value));
    else wanted.push(...(await headingsFor(context, field?.toLowerCase(), field ? value : term)));
  }
  if (wanted.length + categories.length > MAX_TERMS)
    throw new Refusal('tooLarge', `A search may have ${MAX_TERMS} words at most.`);
  if (wanted.length + categories.length === 0 && text.trim() !== '')
    throw new Refusal('malformed', `${quote(text)} has no word to search for.`);
  return { headings: [...new Set(wanted)], categories };
}

async function headingsFor(context: Context, field: string | undefined, value: string): Promise<string[]> {
  if (field === undefined) return wordsIn(value).map(headings.word);
  if (field === 'thread:') {
    const { id, thread } = await findItem(context, parseItemId(value));
    return [headings.thread(thread?.id ?? id)];
  }
  if (field !== 'type:') return [headings.tag(parseTag(value))];
  const kind = KINDS.find((each) => each === value.toLowerCase());
  if (!kind) throw new Refusal('malformed', `type must be one of ${KINDS.join(', ')}; it was ${quote(value)}.`);
  return [headings.kind(kind)];
}
