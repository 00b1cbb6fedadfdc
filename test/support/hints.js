export const LUNCHES = [12, 11.5, 13, 12, 10, 14, 12.5, 12, 11, 13.5, 12, 9.5, 12, 15, 11, 12, 13, 12, 10.5, 12];

/** Returns the hints in a reply, without the rest of it. */
export const hintsIn = (reply) => reply.match(/[\d.]+ for [^.]*\? Usually.*?slip\.|Is it #.*?"\./g)?.join(' ') ?? '';
