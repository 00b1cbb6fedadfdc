import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { openState } from '../../src/board/intermix/state.ts';
import { readXml } from '../../src/xml/read.ts';
import { runProgram } from './programs.js';

const READS = ['ListFunctions', 'RequestRegistrationLoginAccess', 'RequestItemList', 'GetItemFormats', 'GetItem'];
/** Elements that may repeat, and so are always read as lists. */
const LISTS = 'message function input output format parent version category keyword run link hilight annotation'.split(
  ' ',
);
const UNLIMITED = { bytes: Infinity, depth: Infinity, elements: Infinity };
const { xmllint } = inject('readers');

/** The replies that the running test has had. */
const unlinted = [];

/** Has xmllint read a reply when the test ends. One process reads them all, since starting one takes longer than a call. */
function lintAtEnd(xml) {
  if (unlinted.push(xml) > 1) return;
  onTestFinished(() => {
    const folder = mkdtempSync(join(tmpdir(), 'yootles-test-'));
    try {
      const files = unlinted.splice(0).map((reply, index) => {
        const file = join(folder, `${index}.xml`);
        writeFileSync(file, reply);
        return file;
      });
      runProgram(xmllint, ['--noout', ...files]);
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
}

function dataIn({ children, text }) {
  if (children.length === 0) return text;
  const data = {};
  for (const child of children)
    data[child.name] = LISTS.includes(child.name) ? [...(data[child.name] ?? []), dataIn(child)] : dataIn(child);
  return data;
}

/** A reply's elements as text, with `ok`, its messages' texts in `said`, and every `item` in `items`. */
export async function replyIn(response) {
  const xml = await response.text();
  if (xmllint) lintAtEnd(xml);
  const root = readXml(Buffer.from(xml), UNLIMITED);
  const { return_value: returned, ...fields } = dataIn(root);
  return {
    ...fields,
    items: root.children.filter(({ name }) => name === 'item').map(dataIn),
    ok: returned.ok === 'true',
    said: returned.message.map(({ text }) => text),
    detail: returned.message.map(({ detail = '' }) => detail).join(' '),
    numbers: returned.message.map(({ number }) => Number(number)),
    xml,
  };
}

const escaped = (text) => String(text).replace(/[&<>\r]/g, (character) => `&#${character.charCodeAt(0)};`);
const inputXml = ([name, value]) =>
  `<${name}>${Array.isArray(value) ? value.map((each) => inputXml(['li', each])).join('') : escaped(value)}</${name}>`;

/** Calls the hub at `url`, each time with the last reply's stateID. It reads pictures by having the server's vault. */
export function intermixClient(url, vault) {
  const client = {
    stateID: '',
    async call(name, inputs = {}) {
      const all = { stateID: client.stateID, ...inputs };
      const reply = await replyIn(
        await (READS.includes(name)
          ? fetch(`${url}/intermix/${name}?${new URLSearchParams(all)}`)
          : fetch(`${url}/intermix/${name}`, {
              method: 'POST',
              headers: { 'content-type': 'application/xml' },
              body: `<request>${Object.entries(all).map(inputXml).join('')}</request>`,
            })),
      );
      client.stateID = reply.stateID;
      return reply;
    },
    async must(name, inputs) {
      const reply = await client.call(name, inputs);
      expect(reply.ok, `${name}: ${reply.said} ${reply.detail}`).toBe(true);
      return reply;
    },
    said: async (name, inputs) => (await client.call(name, inputs)).said.join('; '),
    /** The characters in the picture that is waiting. */
    answer: () => openState(vault, client.stateID, 0).challenge.answer,
    /** Asks for a picture, and makes a call with its answer. */
    async asHuman(name, inputs) {
      await client.must('RequestRegistrationLoginAccess');
      return client.call(name, { gifkey_text: client.answer(), ...inputs });
    },
    async login(username, password) {
      expect((await client.asHuman('Login', { username, password })).said).toEqual(['ok']);
      return client;
    },
  };
  return client;
}
