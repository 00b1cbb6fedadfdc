import { nameFrom } from '../../ledger/names.ts';
import { message } from '../../text/message.ts';
import type { Attachment, Understanding } from '../intent.ts';
import { isSmallTalk } from '../intent-traits.ts';

const REQUEST =
  /^(?:please )?(import|preview)\b(?: (?:this|it))?(?: file)?(?: (?:in)?to (?:the )?(?:group )?(.+?)(?: group)?)?(?:[,.]? (?:as|i am|i['’]m) (.+?))?(?:[,.]? (?:please|thanks|thank you))?[.!]?$/i;
const ONE_NAME = /^[\p{L}\p{M}\p{N}_-]+$/u;
const OPTION = /\s*\b([a-z]+)=(\S+)/g;

/**
 * What a message with a file means. "Import into flat as Ann dates=dmy" says how to import it. Words that mean nothing
 * else leave that to the defaults, and any other message is taken as if it had no file.
 */
export function withAttachment(text: string, file: Attachment, understood: Understanding): Understanding {
  const line = text.trim().replace(/\s+/g, ' ');
  const [, verb, group, me] = REQUEST.exec(line.replace(OPTION, '')) ?? [];
  if (!verb && /^(?:please )?(?:import|preview)\b/i.test(line))
    return {
      kind: 'unclear',
      explanation: [message('failure.import')],
    };
  const meansNothing =
    understood.kind === 'unclear' || (understood.kind === 'lines' && understood.choices.every(isSmallTalk));
  if (!verb && !meansNothing) return understood;
  const wishes = {
    ...(verb && Object.fromEntries([...line.matchAll(OPTION)].map(([, name, value]) => [name, value]))),
    ...(group && { grp: ONE_NAME.test(group) ? group : nameFrom(group, group) }),
    ...(me && { me }),
    // Nobody has said to record it, or it is not plain where.
    ...((verb?.toLowerCase() !== 'import' || !ONE_NAME.test(group ?? 'unnamed')) && { dry: '1' }),
  };
  return { kind: 'lines', choices: [{ line, options: [{ intents: [{ kind: 'import', file, wishes }] }] }] };
}
