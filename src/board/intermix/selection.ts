import { quote } from '../../ledger/refusal.ts';
import type { Highlight, Span } from '../../store/board/records.ts';
import { type Fault, fault } from './messages.ts';

// From text that a user has selected to its position in an item.

function find(body: string, selected: string, occurrence: number): Span | undefined {
  let start = body.indexOf(selected);
  for (let found = 1; found < occurrence && start >= 0; found++) start = body.indexOf(selected, start + 1);
  return start < 0 || selected === '' ? undefined : { start, end: start + selected.length };
}

const absent = (selected: string, occurrence: number): Fault =>
  fault(
    'selected text not found in item',
    `The item's text does not have ${quote(selected)}${occurrence > 1 ? ` ${occurrence} times` : ''}.`,
  );

export function locate(body: string, selected: string, occurrence: number): Span {
  const span = find(body, selected, occurrence);
  if (!span) throw absent(selected, occurrence);
  return span;
}

/** The item's own text may have curly brackets too, so the annotation is the pair without which the rest is found. */
export function locateAnnotated(body: string, annotated: string, occurrence: number): Omit<Highlight, 'by' | 'at'> {
  const pairs = [...annotated.matchAll(/\{([^{}]*)\}/g)].filter(([, note = '']) => note.trim() !== '');
  if (pairs.length === 0)
    throw fault('invalid input', 'Put the annotation in the selected text, in curly brackets: "rent {too high}".');
  for (const { 0: pair, 1: note = '', index } of pairs) {
    const [before, after] = [annotated.slice(0, index), annotated.slice(index + pair.length)];
    // The space that sets an annotation off need not be in the item.
    for (const [head, tail] of [
      [before, after],
      [before.trimEnd(), after],
      [before, after.trimStart()],
    ] as const) {
      const span = find(body, head + tail, occurrence);
      if (span) return { ...span, note: { text: note.trim(), position: span.start + head.length } };
    }
  }
  throw absent(annotated, occurrence);
}
