import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { open, realpath, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { BackupError, type Part } from './parts.ts';

// A backup is lines of JSON, gzipped: a header, the parts, and the SHA-256 of all the lines before.

const VERSION = 1;
const OPENING = '{"yootles":"backup",';

export interface Header {
  /** When it was begun. */
  readonly at: string;
  /** Tells whether a secret is the ledger's, and does not give it away. */
  readonly secretCheck: string;
  /** Only if Yootles generated it. */
  readonly secret?: string;
}

const lineOf = (value: unknown): string => `${JSON.stringify(value)}\n`;

export async function writeBackup(file: string, header: Header, pages: AsyncIterable<Part[]>): Promise<void> {
  async function* text(): AsyncGenerator<string> {
    const first = lineOf({ yootles: 'backup', version: VERSION, ...header });
    const hash = createHash('sha256').update(first);
    yield first;
    for await (const page of pages) {
      const lines = page.map(lineOf).join('');
      hash.update(lines);
      yield lines;
    }
    yield lineOf({ sha256: hash.digest('hex') });
  }
  await replaceFile(file, (draft) =>
    pipeline(text, createGzip(), createWriteStream(draft, { flags: 'wx', mode: 0o600, flush: true })),
  );
}

/** What is there stays until its replacement is whole and on disk. */
export async function replaceFile(file: string, write: (draft: string) => Promise<void>): Promise<void> {
  const target = await realpath(file).catch(() => file);
  if ((await stat(target).catch(() => undefined))?.isFile() === false)
    throw new BackupError(`${file} is not an ordinary file.`);
  const draft = `${target}.${randomUUID().slice(0, 8)}.partial`;
  try {
    await write(draft);
    await rename(draft, target);
    const folder = await open(dirname(target));
    await folder.sync().finally(() => folder.close());
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    const { syscall, code } = error as NodeJS.ErrnoException;
    throw syscall ? new BackupError(`Cannot write ${file} (${code}).`) : error;
  }
}

/** Reads the whole file, and gives its header only if all of it is sound. */
export async function verifyBackup(file: string): Promise<Header> {
  let header: Header | undefined;
  for await (const [line] of checkedLines(file)) if (line) header ??= JSON.parse(line);
  return header as Header;
}

export async function* partsIn(file: string): AsyncGenerator<Part[]> {
  for await (const lines of checkedLines(file))
    yield lines.filter((line) => line.startsWith('[')).map((line) => JSON.parse(line));
}

/** Every line but the checksum. It fails at the end if that does not match. */
async function* checkedLines(file: string): AsyncGenerator<string[]> {
  const hash = createHash('sha256');
  let last: string | undefined;
  for await (const lines of linesIn(file)) {
    if (last === undefined) requireKnownVersion(file, lines[0] as string);
    else lines.unshift(last);
    last = lines.pop();
    for (const line of lines) hash.update(`${line}\n`);
    yield lines;
  }
  if (last !== JSON.stringify({ sha256: hash.digest('hex') })) throw damaged(file);
}

function requireKnownVersion(file: string, header: string): void {
  const version = header.startsWith(OPENING) ? /"version":(\d+)/.exec(header)?.[1] : undefined;
  if (version === undefined) throw damaged(file);
  if (Number(version) !== VERSION)
    throw new BackupError(`${file} is in format ${version}, and this Yootles reads ${VERSION}. Upgrade Yootles.`);
}

async function* linesIn(file: string): AsyncGenerator<string[]> {
  const text = createGunzip({ chunkSize: 2 ** 18 }).setEncoding('utf8');
  // A failure of either stream comes out of the loop below.
  pipeline(createReadStream(file), text).catch(() => {});
  let unfinished = '';
  try {
    for await (const chunk of text as AsyncIterable<string>) {
      const lines = chunk.split('\n');
      lines[0] = unfinished + lines[0];
      unfinished = lines.pop() as string;
      if (lines.length > 0) yield lines;
    }
  } catch (error) {
    const { syscall, code } = error as NodeJS.ErrnoException;
    throw syscall ? new BackupError(`Cannot read ${file} (${code}).`) : damaged(file);
  }
  if (unfinished) throw damaged(file);
}

const damaged = (file: string): BackupError => new BackupError(`${file} is cut short, damaged, or not a backup.`);
