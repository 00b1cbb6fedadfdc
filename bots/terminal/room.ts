import { appendFileSync, readFileSync } from 'node:fs';
import { createInterface, type Interface } from 'node:readline';
import colors from 'picocolors';
import type { Channel, Outgoing } from '../../src/gateway/channel.ts';
import { couldBeSpeaker, type Gateway } from '../../src/gateway/gateway.ts';

export interface RoomOptions {
  readonly input: NodeJS.ReadStream;
  readonly output: NodeJS.WriteStream;
  readonly historyFile: string;
  /** Who speaks until a line names someone. */
  readonly speaker: string;
  /** Each speaks to the bot alone, and not in the room. */
  readonly isDirect?: boolean;
}

const ROOM = { id: 'home' };
const HISTORY_LINES = 500;
const FAREWELLS = new Set(['exit', 'quit', '/exit', '/quit']);
const THINGS_TO_TRY = [
  ['bob: join', 'a name and a colon says who is speaking'],
  ['alice: I paid 60 for dinner', 'everyone shares it, and Bob is alerted'],
  ['balance', 'who owes whom'],
  ['web', 'a link to see it all in a browser'],
] as const;

/** A group chat in a terminal, where one keyboard speaks for everyone. */
export class TerminalRoom implements Channel {
  readonly name = 'terminal';
  readonly maxLength = Infinity;
  readonly isLocal = true;
  readonly isSerial = true;
  readonly #options: RoomOptions;
  readonly #interactive: boolean;
  readonly #paint: ReturnType<typeof colors.createColors>;
  #speaker: string;
  #lines: Interface | undefined;
  #prompting = false;

  constructor(options: RoomOptions) {
    this.#options = options;
    this.#speaker = options.speaker;
    this.#interactive = Boolean(options.input.isTTY && options.output.isTTY);
    this.#paint = colors.createColors(Boolean(options.output.isTTY) && colors.isColorSupported);
  }

  async send(address: string, { text }: Outgoing): Promise<void> {
    this.#print(`alert for ${address}`, this.#paint.yellow, text);
  }

  /** Reads lines until there are none. Says whether every one was handled. */
  async run(gateway: Gateway, alertsDelivered: () => Promise<void>): Promise<boolean> {
    const { input, output, historyFile } = this.#options;
    if (this.#interactive) this.#welcome();
    const editing = {
      output,
      history: readHistory(historyFile),
      historySize: HISTORY_LINES,
      removeHistoryDuplicates: true,
    };
    const lines = createInterface({
      input,
      crlfDelay: Infinity,
      terminal: this.#interactive,
      ...(this.#interactive && editing),
    });
    this.#lines = lines.on('SIGINT', () => this.close()).on('close', () => (this.#lines = undefined));
    let allHandled = true;
    this.#prompt();
    for await (const line of lines) {
      this.#prompting = false;
      if (FAREWELLS.has(line.trim().toLowerCase())) break;
      const text = this.#takeSpeaker(line);
      if (text !== '') {
        if (this.#interactive) appendFileSync(historyFile, `${line}\n`, { mode: 0o600 });
        const sender = this.#speaker.toLowerCase();
        const { status, message } = await gateway.converse(this.name, {
          kind: 'message',
          sender,
          name: this.#speaker,
          text,
          room: this.#options.isDirect ? undefined : ROOM,
        });
        this.#print(`to ${sender}`, status === 200 ? this.#paint.green : this.#paint.red, message);
        if (status < 500) await alertsDelivered();
        else allHandled = false;
      }
      this.#prompt();
    }
    if (this.#prompting) output.write('\n');
    this.close();
    return allHandled;
  }

  close(): void {
    this.#lines?.close();
  }

  #takeSpeaker(line: string): string {
    const [, name, text = ''] = /^\s*(\p{L}[\p{L}\p{M}\p{N}_'-]{0,39}):(.*)$/su.exec(line) ?? [];
    if (name === undefined || !couldBeSpeaker(name)) return line.trim();
    this.#speaker = name;
    return text.trim();
  }

  #welcome(): void {
    const { bold, cyan, dim } = this.#paint;
    const tries = THINGS_TO_TRY.map(([line, effect]) => `  ${cyan(line.padEnd(30))}${dim(effect)}`);
    const lines = [
      `${bold('Yootles')} keeps track of who owes whom. Try:`,
      '',
      ...tries,
      '',
      dim('"help" shows more. Ctrl-D leaves.'),
      '',
    ];
    this.#options.output.write(`${lines.join('\n')}\n`);
  }

  #prompt(): void {
    if (!this.#interactive || !this.#lines) return;
    this.#prompting = true;
    this.#lines.setPrompt(this.#paint.bold(`${this.#speaker}> `));
    this.#lines.prompt(true);
  }

  /** An alert may come while someone is typing, so their line is wiped and drawn again below it. */
  #print(tag: string, colour: (text: string) => string, text: string): void {
    const { output } = this.#options;
    const indent = ' '.repeat(tag.length + 3);
    const width = output.isTTY && output.columns > indent.length + 20 ? output.columns - indent.length - 1 : Infinity;
    const lines = text.split('\n').flatMap((line) => wrap(line.replace(/\p{Cc}/gu, ' '), width));
    output.write(`${this.#prompting ? '\r\x1b[J' : ''}${colour(`[${tag}]`)} ${lines.join(`\n${indent}`)}\n`);
    if (this.#prompting) this.#prompt();
  }
}

function wrap(line: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of line.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + 1 + word.length <= width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Newest first, as readline wants it. */
function readHistory(file: string): string[] {
  try {
    return readFileSync(file, 'utf8').split('\n').filter(Boolean).slice(-HISTORY_LINES).reverse();
  } catch {
    return [];
  }
}
