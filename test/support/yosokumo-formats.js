// A client's own reading of the wire, which shares nothing with the server's. A document is given as the protocol's JSON
// has it, with a bigint for a large number. It is read back with every scalar as a string, and with no nulls or empty lists.
import { parse, stringify } from 'lossless-json';
import protobuf from 'protobufjs';
import { SaxesParser } from 'saxes';

export const NAMESPACE = 'http://yosokumo.ws/xml';
export const PRIVILEGES =
  'get_study delete_study get_roster post_roster get_role put_role delete_role get_panel get_control put_control post_table get_model post_model'.split(
    ' ',
  );
const CONTROLS = {
  study_name: 'string',
  type: 'Kind',
  status: 'State',
  visibility: 'Visibility',
  block_count: 'uint64',
  cell_count: 'uint64',
  prospect_count: 'uint64',
  creation_time: 'string',
  latest_block_time: 'string',
  latest_prospect_time: 'string',
};
const VALUE_TYPES = ['empty', 'natural', 'integer', 'real', 'special'];

const isPart = (content) => typeof content === 'object' && content !== null;
const entriesOf = (part) => Object.entries(part).filter(([, content]) => content !== undefined);

export function plain(content) {
  if (Array.isArray(content)) return content.map(plain);
  if (!isPart(content)) return String(content);
  const kept = entriesOf(content).filter(
    ([, inner]) => inner !== null && !(Array.isArray(inner) && inner.length === 0),
  );
  return Object.fromEntries(kept.map(([name, inner]) => [name, plain(inner)]));
}

const escaped = (text) => String(text ?? '').replace(/[&<'\n]/g, (character) => `&#${character.charCodeAt(0)};`);

function xmlOf(name, part, declaration = '') {
  let [attributes, children] = [declaration, ''];
  for (const [inner, content] of entriesOf(part)) {
    if (isPart(content)) for (const each of [content].flat()) children += xmlOf(inner, each);
    else if (name === 'control' && inner in CONTROLS) children += `<y:${inner}>${escaped(content)}</y:${inner}>`;
    else attributes += ` y:${inner}='${escaped(content)}'`;
  }
  return `<y:${name}${attributes}>${children}</y:${name}>`;
}

const LISTS = ['catalog/study', 'roster/role', 'panel/control', 'block/specimen', 'specimen/cell'];

function readXml(bytes) {
  const [parser, open] = [new SaxesParser({ xmlns: true }), [{ fields: {} }]];
  parser.on('opentag', ({ local, uri, attributes }) => {
    if (uri !== NAMESPACE) throw new Error(`${local} is in the namespace "${uri}"`);
    const own = Object.values(attributes).filter(({ name }) => !name.startsWith('xmlns'));
    open.push({ name: local, text: '', fields: Object.fromEntries(own.map(({ local, value }) => [local, value])) });
  });
  parser.on('text', (text) => {
    open.at(-1).text += text;
  });
  parser.on('closetag', () => {
    const [{ name, text, fields }, parent] = [open.pop(), open.at(-1)];
    if (LISTS.includes(`${parent.name}/${name}`)) parent.fields[name] = [...(parent.fields[name] ?? []), fields];
    else parent.fields[name] = ['control', 'message'].includes(parent.name) ? text : fields;
  });
  parser.write(bytes.toString()).close();
  return open[0].fields;
}

const ENUMERATIONS = {
  Kind: 'class rank number chance',
  State: 'running paused stopped',
  Visibility: 'private public',
  Activity: 'active inactive',
  Quality: 'categorical continuous',
  Level: 'nominal ordinal interval ratio',
  Tone: 'information error',
};
/** `name:type:number`, after `!` if it is required and `*` if it is repeated. */
const MESSAGES = {
  user: '!user_identifier:string:1 user_name:string:102',
  named: '!study_identifier:string:1 study_name:string:102',
  link: 'location:string:101',
  catalog: '!user_identifier:string:1 user_name:string:102 location:string:103 *study:study:4',
  study: `!study_identifier:string:1 study_name:string:102 type:Kind:103 status:State:104 visibility:Visibility:105
    location:string:106 owner:user:107 table:link:108 model:link:109 panel:link:110 roster:link:111`,
  roster: '!study_identifier:string:1 study_name:string:102 location:string:103 *role:role:4',
  role: 'location:string:101 roleholder:user:102 privileges:privileges:103 study:named:104',
  privileges: PRIVILEGES.map((name, index) => `${name}:bool:${index + 1}`).join(' '),
  panel: `!study_identifier:string:1 location:string:102
    ${Object.keys(CONTROLS)
      .map((name, index) => `${name}:${name}:${103 + index}`)
      .join(' ')}`,
  ...Object.fromEntries(
    Object.entries(CONTROLS).map(([name, type]) => [
      name,
      `!${name}:${type}:1 study_identifier:string:102 location:string:103`,
    ]),
  ),
  block: 'study_identifier:string:1 empty:bool:2 *predictor:predictor:3 *specimen:specimen:4',
  predictor: 'name:uint64:1 status:Activity:2 type:Quality:3 level:Level:4 *cell:cell:5',
  specimen: `key:uint64:1 status:Activity:2 weight:uint64:3
    empty:bool:4 natural:uint64:5 integer:sint64:6 real:double:7 *cell:cell:8`,
  cell: 'name:uint64:1 key:uint64:2 empty:bool:3 natural:uint64:4 integer:sint64:5 real:double:6 special:uint64:7',
  message: 'type:Tone:101 text:string:102',
};

const RULES = { '!': 'required', '*': 'repeated', '': 'optional' };
const { root } = protobuf.parse(
  [
    'syntax = "proto2";',
    // The last word of each is one that the protocol lacks.
    ...Object.entries(ENUMERATIONS).map(
      ([name, words]) =>
        `enum ${name} { ${words
          .split(' ')
          .map((word, index) => `${word} = ${index + 1};`)
          .join(' ')} bogus = 9; }`,
    ),
    ...Object.entries(MESSAGES).map(
      ([name, fields]) =>
        `message M${name} { ${fields.replace(/([!*]?)(\w+):(\w+):(\d+)/g, (_, rule, field, type, number) => `${RULES[rule]} ${type in MESSAGES ? `M${type}` : type} ${field} = ${number};`)} }`,
    ),
  ].join('\n'),
  { keepCase: true },
);

function toMessage(name, part) {
  const fields = Object.fromEntries(
    entriesOf(part).map(([inner, content]) => {
      if (Array.isArray(content)) return [inner, content.map((each) => toMessage(inner, each))];
      return [
        inner,
        isPart(content) ? toMessage(inner, content) : typeof content === 'bigint' ? String(content) : content,
      ];
    }),
  );
  if (name === 'study') return { study_identifier: '', ...fields };
  if (name === 'block') return { ...fields, empty: fields.type === 'empty' || undefined };
  if (!['specimen', 'cell'].includes(name)) return fields;
  const { type = 'real', value } = fields;
  return { ...fields, [type]: type === 'empty' || value };
}

function fromMessage(name, part) {
  const fields = Object.fromEntries(
    entriesOf(part).map(([inner, content]) => [
      inner,
      Array.isArray(content) ? content.map((each) => fromMessage(inner, each)) : content,
    ]),
  );
  if (name === 'block') return { type: fields.empty ? 'empty' : 'row', ...fields };
  if (name === 'panel') {
    const { study_identifier, location, ...controls } = fields;
    return { study_identifier, location, control: Object.values(controls) };
  }
  const type = ['specimen', 'cell'].includes(name) && VALUE_TYPES.find((each) => each in fields);
  return type ? { ...fields, [type]: undefined, type, value: type === 'empty' ? undefined : fields[type] } : fields;
}

/** `expected` is the document's name, or for a control its value's. Only Protocol Buffers need telling. */
export const FORMATS = {
  xml: {
    write: (document) => xmlOf(...Object.entries(document)[0], ` xmlns:y='${NAMESPACE}'`),
    read: readXml,
  },
  json: { write: stringify, read: (bytes) => plain(parse(bytes.toString(), null, String)) },
  protobuf: {
    write(document) {
      const [[name, part]] = Object.entries(document);
      const type = root.lookupType(`M${name === 'control' ? Object.keys(part).find((key) => key in CONTROLS) : name}`);
      return type.encode(type.fromObject(toMessage(name, part))).finish();
    },
    read(bytes, expected) {
      const type = root.lookupType(`M${expected}`);
      const part = type.toObject(type.decode(bytes), { longs: String, enums: String });
      return plain({ [expected in CONTROLS ? 'control' : expected]: fromMessage(expected, part) });
    },
  },
};
