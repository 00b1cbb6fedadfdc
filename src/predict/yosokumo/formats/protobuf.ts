import protobuf, { type Reader, type Writer } from 'protobufjs/minimal.js';
import { Refusal } from '../../../ledger/refusal.ts';
import { requireWithin } from '../../limits.ts';
import { invalid, nth } from '../documents/conform.ts';
import { type Field, fieldsIn, partsOf, type Shape, type Tree } from '../documents/shape.ts';
import { type Format, MAX_FIELDS, textIn, tooManyFields } from './format.ts';

type Fields = Record<string, unknown>;

/** How one kind of thing is put on the wire. */
interface Encoding {
  readonly wireType: number;
  read(reader: Reader): string | boolean;
  write(writer: Writer, content: Tree[string]): void;
}

const [VARINT, FIXED_64, DELIMITED] = [0, 1, 2];

const BOOL: Encoding = { wireType: VARINT, read: (from) => from.bool(), write: (to, is) => to.bool(is !== false) };
const UINT64: Encoding = {
  wireType: VARINT,
  read: (from) => String(from.uint64()),
  write: (to, digits) => to.uint64(String(digits)),
};
const SINT64: Encoding = {
  wireType: VARINT,
  read: (from) => String(from.sint64()),
  write: (to, digits) => to.sint64(String(digits)),
};
const DOUBLE: Encoding = {
  wireType: FIXED_64,
  read: (from) => String(from.double()),
  write: (to, digits) => to.double(Number(digits)),
};
const STRING: Encoding = {
  wireType: DELIMITED,
  read: (from) => textIn(from.bytes()),
  write: (to, text) => to.string(String(text)),
};
const VALUES: Record<string, Encoding> = {
  empty: BOOL,
  natural: UINT64,
  integer: SINT64,
  real: DOUBLE,
  special: UINT64,
};

/** Enumerations are numbers. `type` is that of a value. */
function encodingOf({ kind }: Field, type = ''): Encoding {
  if (kind === 'valueType') return VALUES[type] as Encoding;
  if (kind === 'flag' || kind === 'blockType') return BOOL;
  return kind === 'count' || kind === 'word' ? UINT64 : STRING;
}

type Slot = readonly [name: string, field: Field, valueType?: string];
const slots = new WeakMap<Shape, Map<number | undefined, Slot>>();

function slotsOf(shape: Shape): Map<number | undefined, Slot> {
  const known = slots.get(shape);
  if (known) return known;
  const found = new Map<number | undefined, Slot>();
  for (const [name, field] of Object.entries(shape)) {
    if (field.kind !== 'valueType') found.set(field.number, [name, field]);
    else for (const [index, type] of field.words.entries()) found.set(field.number + index, [name, field, type]);
  }
  slots.set(shape, found);
  return found;
}

/** Fields are read one by one, since a generated decoder would bound nothing and hide which were absent. */
function readInto(fields: Fields, bytes: Uint8Array, shape: Shape, place: string, seen: Seen): Fields {
  const [reader, known] = [protobuf.Reader.create(bytes), slotsOf(shape)];
  while (reader.pos < reader.len) {
    if (++seen.fields > MAX_FIELDS) throw tooManyFields();
    const tag = reader.tag();
    const [number, wireType] = [tag >>> 3, tag & 7];
    const slot = known.get(number);
    if (!slot) {
      reader.skipType(wireType, 0, number);
      continue;
    }
    const [name, field, valueType] = slot;
    const encoding = encodingOf(field, valueType);
    if (wireType !== encoding.wireType) throw invalid(`${place}/${valueType ?? name}`, 'has the wrong wire type');
    if (field.kind === 'many') {
      requireWithin(++seen.parts, 'block');
      fields[name] ??= [];
      const list = fields[name] as Fields[];
      list.push(readInto({}, reader.bytes(), field.shape, nth(`${place}/${name}`, list.length), seen));
    } else if (field.kind === 'one')
      fields[name] = readInto((fields[name] ?? {}) as Fields, reader.bytes(), field.shape, `${place}/${name}`, seen);
    else put(fields, slot, encoding.read(reader), place);
  }
  return fields;
}

interface Seen {
  fields: number;
  parts: number;
}

function put(fields: Fields, [name, field, valueType]: Slot, content: string | boolean, place: string): void {
  if (field.kind === 'word') fields[name] = field.words[Number(content) - 1] ?? content;
  else if (field.kind === 'blockType') fields[name] = content ? 'empty' : null;
  else if (field.kind !== 'valueType') fields[name] = content;
  else if (content !== false) {
    if ((fields.type ?? valueType) !== valueType)
      throw invalid(place, `may have only one of ${field.words.join(', ')}`);
    fields.type = valueType;
    fields.value = content;
  }
}

function write(writer: Writer, shape: Shape, tree: Tree): Writer {
  function put(number: number, encoding: Encoding, content: Tree[string]): void {
    encoding.write(writer.uint32((number << 3) | encoding.wireType), content);
  }
  for (const [, field, content] of fieldsIn(shape, tree)) {
    if (field.kind === 'quantity') continue;
    const { number, kind } = field;
    const parts = partsOf(field, content);
    if (parts)
      for (const [index, [inner, part]] of parts.entries()) {
        // A control's value is required, so one whose value is null is absent as a whole.
        if (Object.values(part).includes(null)) continue;
        const tag = ((kind === 'series' ? number + index : number) << 3) | DELIMITED;
        write(writer.uint32(tag).fork(), inner, part).ldelim();
      }
    else if (field.kind === 'word') put(number, UINT64, String(field.words.indexOf(content as string) + 1));
    else if (field.kind === 'valueType')
      put(number + field.words.indexOf(content as string), encodingOf(field, content as string), tree.value);
    else if (kind !== 'blockType' || content === 'empty') put(number, encodingOf(field), content);
  }
  return writer;
}

export const PROTOBUF: Format = {
  mediaTypes: [
    'application/yosokumo+protobuf',
    'application/protobuf',
    'application/x-protobuf',
    'application/x-google-protobuf',
    'application/vnd.google.protobuf',
  ],
  mark: /\bproto(?:buf|col-?buffers?)?\b/,

  async read(bytes, { name, shape }) {
    try {
      return readInto({}, bytes, shape, name, { fields: 0, parts: 0 });
    } catch (error) {
      if (error instanceof Refusal) throw error;
      throw new Refusal('malformed', `The body is not a ${name} in Protocol Buffers: ${(error as Error).message}.`);
    }
  },

  write: ({ type, tree }) => write(protobuf.Writer.create(), type.shape, tree).finish(),
};
