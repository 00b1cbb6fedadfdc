import { SaxesParser } from 'saxes';
import { quote, Refusal } from '../ledger/refusal.ts';

const MAX_COMPLAINT_LENGTH = 100;
/** On one element, with its declarations of namespaces. */
const MAX_ATTRIBUTES = 64;

/** It knows namespaces, and takes no DTD, so no entity can be declared, expanded or fetched. A refusal names its line. */
export class StrictParser extends SaxesParser<{ xmlns: true; defaultXMLVersion: '1.0'; forceXMLVersion: true }> {
  constructor() {
    super({ xmlns: true, defaultXMLVersion: '1.0', forceXMLVersion: true });
    let attributes = 0;
    this.on('error', ({ message }) =>
      this.refuse(message.replace(/^\d+:\d+: |\.$/g, '').slice(0, MAX_COMPLAINT_LENGTH)),
    );
    this.on('doctype', () => this.refuse('a DOCTYPE is not allowed'));
    this.on('xmldecl', ({ encoding = 'UTF-8' }) => {
      if (!/^utf-?8$/i.test(encoding))
        this.refuse(`the encoding must be UTF-8, not ${quote(encoding.slice(0, MAX_COMPLAINT_LENGTH))}`);
    });
    this.on('opentagstart', () => {
      attributes = 0;
    });
    this.on('attribute', () => {
      if (++attributes > MAX_ATTRIBUTES) this.refuse(`an element may have ${MAX_ATTRIBUTES} attributes at most`);
    });
  }

  refuse(complaint: string, kind: 'malformed' | 'tooLarge' = 'malformed'): never {
    throw new Refusal(kind, `Line ${this.line} of the XML: ${complaint}.`);
  }
}
