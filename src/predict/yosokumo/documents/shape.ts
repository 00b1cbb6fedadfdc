// How a document is described. Each format reads and writes by such a description, and knows no document itself.

interface Numbered {
  /** In Protocol Buffers. */
  readonly number: number;
  /** In XML it is a child's text, and not an attribute. */
  readonly isElement?: boolean;
}

export type Field =
  | (Numbered & { readonly kind: 'text' | 'time' | 'count' | 'flag' })
  | (Numbered & { readonly kind: 'word' | 'valueType' | 'blockType'; readonly words: readonly string[] })
  | (Numbered & { readonly kind: 'one' | 'many'; readonly shape: Shape })
  | (Numbered & { readonly kind: 'series'; readonly shapes: readonly Shape[] })
  | { readonly kind: 'quantity'; readonly number?: undefined; readonly isElement?: undefined };

export interface Shape {
  readonly [name: string]: Field;
}

/** What can be sent by itself. Its name is the root element in XML, and the wrapper in JSON. */
export interface DocumentType<Of extends Shape = Shape> {
  readonly name: string;
  readonly shape: Of;
}

/** Numbers are their digits, so that none is rounded on its way. */
export interface Tree {
  readonly [name: string]: string | boolean | null | undefined | Tree | readonly Tree[];
}

type Content<Of> = Of extends { words: readonly (infer Word)[] }
  ? Word
  : Of extends { kind: infer Kind; shape: infer Inner }
    ? Kind extends 'many'
      ? readonly Filled<Inner>[]
      : Filled<Inner>
    : Of extends { kind: 'series' }
      ? readonly Tree[]
      : Of extends { kind: 'flag' }
        ? boolean
        : string;

export type Filled<Of> = { readonly [Name in keyof Of]?: Content<Of[Name]> };

export interface Document {
  readonly type: DocumentType;
  readonly tree: Tree;
}

export const documentOf = <Of extends Shape>(type: DocumentType<Of>, tree: Filled<Of>): Document => ({
  type,
  tree: tree as Tree,
});

export const fieldOf = (shape: Shape, name: string): Field | undefined =>
  Object.hasOwn(shape, name) ? shape[name] : undefined;

/** Those that the tree has, in the shape's order. */
export function fieldsIn(shape: Shape, tree: Tree): [name: string, field: Field, content: Tree[string]][] {
  const fields: ReturnType<typeof fieldsIn> = [];
  for (const name in shape) if (tree[name] !== undefined) fields.push([name, shape[name] as Field, tree[name]]);
  return fields;
}

/** What a field holds, if that is other parts of the document. */
export function partsOf(field: Field, content: Tree[string]): [Shape, Tree][] | undefined {
  if (field.kind === 'one') return [[field.shape, content as Tree]];
  if (field.kind === 'many') return (content as Tree[]).map((tree) => [field.shape, tree]);
  if (field.kind === 'series') return (content as Tree[]).map((tree, index) => [field.shapes[index] as Shape, tree]);
  return undefined;
}

export const text = (number: number) => ({ kind: 'text', number }) as const;
/** Null until it has come. */
export const time = (number: number) => ({ kind: 'time', number }) as const;
/** Unsigned, of 64 bits. */
export const count = (number: number) => ({ kind: 'count', number }) as const;
export const flag = (number: number) => ({ kind: 'flag', number }) as const;
export const word = <Word extends string>(number: number, words: readonly Word[]) =>
  ({ kind: 'word', number, words }) as const;
export const one = <Of extends Shape>(number: number, shape: Of) => ({ kind: 'one', number, shape }) as const;
export const many = <Of extends Shape>(number: number, shape: Of) => ({ kind: 'many', number, shape }) as const;
/** A list with one of each shape. Protocol Buffers give each a field, numbered on from the first. */
export const series = (number: number, shapes: readonly Shape[]) => ({ kind: 'series', number, shapes }) as const;
/** Protocol Buffers have only a flag for whether it is empty. */
export const blockType = (number: number) =>
  ({ kind: 'blockType', number, words: ['row', 'column', 'empty'] }) as const;
/** A type and a value. Protocol Buffers give each type a field, numbered on from the first, which holds the value. */
export const measurement = <Word extends string>(number: number, words: readonly Word[]) =>
  ({ type: { kind: 'valueType', number, words }, value: { kind: 'quantity' } }) as const;
export const asElement = <Of extends Field>(field: Of) => ({ ...field, isElement: true }) as const;
