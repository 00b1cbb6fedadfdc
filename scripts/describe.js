// Turns the commands' own declarations into the client's types and the docs' reference.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

export async function loadCommands() {
  const outfile = resolve('node_modules/.cache/yootles/commands.mjs');
  const contents =
    "export { commands } from './src/gateway/say.ts'; export { schemasOf } from './src/http/openapi.ts';";
  await build({
    stdin: { contents, resolveDir: '.' },
    outfile,
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
  const { commands, schemasOf } = await import(pathToFileURL(outfile));
  return commands.map((command) => ({ name: command.name, summary: command.summary, ...schemasOf(command) }));
}

function typeOf(schema, leaf) {
  if (schema.anyOf) return schema.anyOf.map((each) => typeOf(each, leaf)).join(' | ');
  if (schema.type === 'array') return `Array<${typeOf(schema.items, leaf)}>`;
  if (schema.type !== 'object') return leaf(schema);
  if (!schema.properties) return `Record<string, ${typeOf(schema.additionalProperties, leaf)}>`;
  const fields = Object.entries(schema.properties).map(
    ([name, field]) =>
      `${field.description ? `/** ${field.description} */ ` : ''}${name}${schema.required?.includes(name) ? '' : '?'}: ${typeOf(field, leaf)};`,
  );
  return `{\n${fields.join('\n')}\n}`;
}

const exactly = (schema) =>
  schema.enum?.map((value) => JSON.stringify(value)).join(' | ') ??
  [schema.type].flat().join(' | ').replace('integer', 'number');

export function clientTypes(commands) {
  const entries = commands.map(
    ({ name, summary, args, result }) =>
      `/** ${summary} */\n${name}: { args: ${typeOf(args, () => 'string | number | boolean')}; result: ${typeOf(result, exactly)} };`,
  );
  return `export interface Commands {\n${entries.join('\n')}\n}\n`;
}

function fieldsOf({ properties }) {
  return Object.entries(properties)
    .filter(([name]) => name !== 'status' && name !== 'message')
    .map(([name, field]) => {
      const note = field.description ? ` (${field.description})` : '';
      return `\`${name}\`${field.items?.properties ? `: a list of {${fieldsOf(field.items).join(', ')}}` : ''}${note}`;
    });
}

export function reference(commands) {
  const sections = commands.map(({ name, summary, args, result }) => {
    const rows = Object.entries(args.properties)
      .filter(([parameter]) => parameter !== 'idem')
      .map(
        ([parameter, { description }]) =>
          `| ${args.required?.includes(parameter) ? `**\`${parameter}\`**` : `\`${parameter}\``} | ${description} |`,
      );
    const table =
      rows.length > 0 ? ['| parameter | meaning |', '| --- | --- |', ...rows].join('\n') : 'It takes no parameters.';
    const returns = fieldsOf(result).join('; ');
    return [`## ${name}`, summary, table, ...(returns ? [`Returns ${returns}.`] : [])].join('\n\n');
  });
  const preface = [
    '# Commands',
    'Written by `npm run reference` from the declarations in the source. [The API](api.md) says how to call them.',
    'A parameter in bold is required, and a default is in brackets. Every command but `tran` and `bal` also takes `idem`.',
  ];
  return `${[...preface, ...sections].join('\n\n')}\n`;
}
