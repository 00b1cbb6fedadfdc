import { DAY, inZone, type Time } from '../../ledger/time.ts';
import { type Day, isoOf } from '../dates.ts';
import { remembering } from '../pace.ts';

export interface WallClock {
  readonly day: Day;
  /** Like `14:03:00`. */
  readonly clock: string;
  /** Like `+01:00`. Absent where it is not whole minutes, as before standard time. */
  readonly offset?: string;
}

export function wallClockIn(zone: string): (time: Time) => WallClock {
  const offsetAt = remembering((time: Time) => {
    const { offset, offsetNanoseconds } = inZone(time, zone);
    return { offset, seconds: offsetNanoseconds / 1e9 };
  });
  return (time) => {
    // Temporal is slow, and clocks that begin and end a day alike have not been changed in it.
    const dawn = Math.floor(time / DAY) * DAY;
    const { offset, seconds } = offsetAt(offsetAt(dawn).seconds === offsetAt(dawn + DAY).seconds ? dawn : time);
    const local = isoOf(time + seconds);
    return { day: local.slice(0, 10), clock: local.slice(11, 19), offset: seconds % 60 === 0 ? offset : undefined };
  };
}
