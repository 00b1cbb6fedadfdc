import { describe, expect, inject, it } from 'vitest';
import { readXml } from '../../src/xml/read.ts';
import { documentOf, element, emptyElement } from '../../src/xml/write.ts';
import { runProgram } from '../support/programs.js';

const { xmllint } = inject('readers');
const read = (xml) => readXml(Buffer.from(xml), { bytes: 200, depth: 3, elements: 5 });

describe('reading', () => {
  it('gives local names, namespaces, text and lines', () => {
    const root = read(
      '\ufeff<a xmlns="urn:a" xmlns:p="urn:p" p:x="1" y="&lt;">\n<p:b>ü &amp;<!-- c --><![CDATA[<i>]]></p:b></a>',
    );
    expect(root).toEqual({
      name: 'a',
      uri: 'urn:a',
      attributes: [
        { name: 'x', uri: 'urn:p', value: '1' },
        { name: 'y', uri: '', value: '<' },
      ],
      children: [{ name: 'b', uri: 'urn:p', attributes: [], children: [], text: 'ü &<i>', line: 2 }],
      text: '\n',
      line: 1,
    });
  });

  it('takes a document at its limits', () => {
    expect(read('<a><b><c/></b><d/><e/></a>'.padEnd(200)).children).toHaveLength(3);
  });

  it.each([
    ['<!DOCTYPE a><a/>', 'malformed', /Line 1 .* DOCTYPE/],
    ['<!DOCTYPE a [<!ENTITY e "ha">]><a>&e;</a>', 'malformed', /DOCTYPE/],
    ['<a>&e;</a>', 'malformed', /undefined entity/],
    ['<a>\n\n<b></a>', 'malformed', /Line 3/],
    ['<p:a/>', 'malformed', /prefix/],
    ['<a/><b/>', 'malformed', /one root/],
    ['', 'malformed', /root/],
    ['<?xml version="1.1"?><a>&#1;</a>', 'malformed', /character/],
    ['<?xml version="1.0" encoding="latin1"?><a/>', 'malformed', /must be UTF-8/],
    [Buffer.from('<a>\xfc</a>', 'latin1'), 'malformed', /not valid UTF-8/],
    ['<a><b><c><d/></c></b></a>', 'tooLarge', /3 deep/],
    [`<a>${'<b/>'.repeat(5)}</a>`, 'tooLarge', /5 elements/],
    ['<a/>'.padEnd(201), 'tooLarge', /200 bytes/],
  ])('refuses %s', (xml, kind, message) => {
    expect(() => read(xml)).toThrow(expect.objectContaining({ kind, message: expect.stringMatching(message) }));
  });
});

describe('writing', () => {
  it('nests elements, and leaves out what is absent', () => {
    const written = element('p:a', { 'p:n': 0, absent: undefined }, [emptyElement('b', {}), false, 0], undefined, '<');
    expect(written.source).toBe('<p:a p:n="0"><b/>0&lt;</p:a>');
  });

  it.skipIf(!xmllint).each(['string(/a)', 'string(/a/@b)'])('keeps text as text for xmllint, in %s', (path) => {
    const text = `"'><b c="&amp;]]><!--\t\r\n🍕`;
    const xml = documentOf(element('a', { b: `${text}\0` }, `${text}\0`));
    expect(runProgram(xmllint, ['--xpath', path, '-'], xml).trimEnd()).toBe(`${text}\ufffd`);
  });
});
