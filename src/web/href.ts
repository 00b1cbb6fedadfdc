export type Query = Readonly<Record<string, string | undefined>>;

/** A path with those of its parameters that are not empty. */
export function hrefOf(path: string, query: Query): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return given.length > 0 ? `${path}?${new URLSearchParams(given)}` : path;
}
