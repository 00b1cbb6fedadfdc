import * as z from 'zod';
import type { Command } from '../commands/command.ts';
import { FORMATS } from './formats.ts';

type Schema = z.core.JSONSchema.JSONSchema;

/** A command's parameters and result as JSON Schema. The OpenAPI document, the client and the docs all start here. */
export function schemasOf({ params, returns, writes }: Command): { args: Schema; result: Schema } {
  const idem = z.string().describe('an idempotency key: a repeat within 30 days returns the first result').optional();
  const schema = (type: z.ZodType, io: 'input' | 'output'): Schema => {
    const { $schema: _, additionalProperties: __, ...rest } = z.toJSONSchema(type, { io, unrepresentable: 'any' });
    return rest;
  };
  return {
    args: schema(writes ? params.extend({ idem }) : params, 'input'),
    result: schema(z.object({ status: z.int(), message: z.string(), ...returns.shape }), 'output'),
  };
}

const inQuery = (name: string, description: string): object => ({ type: 'apiKey', in: 'query', name, description });

export function openApi(commands: readonly Command[], version: string): object {
  const refusal = {
    type: 'object',
    required: ['status', 'message'],
    properties: { status: { type: 'integer', not: { const: 200 } }, message: { type: 'string' } },
  };
  const shared = [
    { name: 'output', in: 'query', schema: { enum: [...FORMATS.keys()], type: 'string', default: 'xml' } },
    {
      name: 'invoker',
      in: 'query',
      description: 'a username, or the `type:alias` that an app acts for',
      schema: { type: 'string' },
    },
    { name: 'app', in: 'query', description: "a trusted app's name", schema: { type: 'string' } },
  ];
  const paths = commands.map((command) => {
    const { args, result } = schemasOf(command);
    const answer = { schema: { anyOf: [result, refusal] } };
    const post = {
      operationId: command.name,
      summary: command.summary,
      parameters: shared,
      requestBody: {
        content: { 'application/json': { schema: args }, 'application/x-www-form-urlencoded': { schema: args } },
      },
      responses: {
        200: {
          description: "Always HTTP 200: the result's `status` says how it went.",
          content: { 'application/json': answer, 'application/xml': answer },
        },
      },
    };
    return [`/api/${command.name}`, { post }];
  });
  return {
    openapi: '3.1.0',
    info: {
      title: 'Yootles',
      version,
      license: { name: 'MIT', identifier: 'MIT' },
      description: 'Each command is also served at `/api?cmd=NAME`, by GET or POST.',
    },
    paths: Object.fromEntries(paths),
    security: [{ signature: [] }, { key: [], timestamp: [] }],
    components: {
      securitySchemes: {
        signature: {
          type: 'apiKey',
          in: 'header',
          name: 'Authorization',
          description: '`yosokumo NAME:SIGNATURE`, an HMAC-SHA512 of the request',
        },
        key: inQuery('key', 'the hex MD5 of the alias, the secret and the timestamp'),
        timestamp: inQuery('timestamp', 'unixtime'),
      },
    },
  };
}
