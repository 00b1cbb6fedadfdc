import type { JSX } from 'preact';
import { LIMITS } from '../../board/limits.ts';
import type { Result } from '../../commands/wire.ts';
import type { Group } from '../../store/records.ts';
import { Form, Notice, Options } from '../layout.tsx';
import type { Host } from '../outcome.ts';
import type { PageRequest } from '../page-request.ts';
import { withPlainBreaks } from './forms.ts';

const PART = 'propose';

export function proposePart(
  groups: readonly Group[],
  chosen: Group | undefined,
  { action, outcome }: Host,
): JSX.Element {
  const { result, typed } = outcome.in(PART);
  const [only] = groups.length === 1 ? groups : [];
  return (
    <details class="card fold" open={result !== undefined}>
      <summary>Propose something</summary>
      <Form action={action} values={{ part: PART, do: 'propose' }}>
        <Notice result={result} />
        <label>
          What
          <input
            name="title"
            required
            maxLength={LIMITS.titleLength[0]}
            placeholder="a new couch"
            value={typed.title}
          />
        </label>
        <div class="fields">
          <label>
            Price, if any <input name="amt" inputmode="decimal" maxLength={40} value={typed.amt} />
          </label>
          <label>
            Currency
            <input
              name="cur"
              maxLength={40}
              placeholder={only?.currency.toUpperCase() ?? "the group's"}
              value={typed.cur}
            />
          </label>
          <label>
            Group
            <select name="grp">
              <Options of={groups.map(({ name }) => [name, name] as const)} chosen={typed.grp ?? chosen?.name} />
            </select>
          </label>
        </div>
        <label>
          More about it, if you like
          <textarea name="text" rows={3} maxLength={LIMITS.textLength[0]} dir="auto">
            {typed.text}
          </textarea>
        </label>
        <p class="muted">The group is alerted. No money moves.</p>
        <button type="submit">Propose</button>
      </Form>
    </details>
  );
}

export function sendProposal(visit: PageRequest): Promise<Result> {
  const { grp, title, text } = visit.fields;
  const [amt, cur] = [visit.fields.amt, visit.fields.cur].map((typed) => typed?.trim() || undefined);
  return visit.call('propose', { grp, title, text: withPlainBreaks(text), amt, cur: amt && cur });
}
