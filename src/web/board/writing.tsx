import type { JSX } from 'preact';
import { inZone, type Time } from '../../ledger/time.ts';
import type { Content } from '../../store/board/records.ts';
import { day, type Reader } from '../../text/format.ts';

export function When({ reader, at }: { reader: Reader; at: Time }): JSX.Element {
  const moment = inZone(at, reader.zone);
  return (
    <time datetime={moment.toInstant().toString()}>
      {day(reader, at)}, {moment.toPlainTime().toString({ smallestUnit: 'minute' })}
    </time>
  );
}

/** What someone wrote, and the address that it points to, which the board has checked to be one on the web. */
export const Words = ({ text, url }: Pick<Content, 'text' | 'url'>): JSX.Element => (
  <>
    {text && (
      <p class="words" dir="auto">
        {text}
      </p>
    )}
    {url && (
      <p>
        <a href={url} rel="noreferrer nofollow ugc">
          {url}
        </a>
      </p>
    )}
  </>
);
