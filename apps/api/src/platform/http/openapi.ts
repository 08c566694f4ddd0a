import { z } from 'zod';
import { MIB, PATH_PARAM, problem } from '#contract';
import { VERSION } from '#package';
import { type Access, ACCESS_DESCRIPTIONS } from './access-rules';
import { COOKIE } from './cookie';
import type { RouteBinding } from './route';

function schemaOf(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  return { ...z.toJSONSchema(schema, { io, unrepresentable: 'any' }), $schema: undefined };
}

const jsonOf = (schema: z.ZodType, io: 'input' | 'output'): object => ({
  'application/json': { schema: schemaOf(schema, io) },
});
const BINARY = { 'application/octet-stream': {} };

function securityOf(access: Access): object[] {
  if (access === 'anyone') return [];
  return access === 'in-person' ? [{ cookie: [] }] : [{ cookie: [] }, { token: [] }];
}

function operation({ name, definition, access }: RouteBinding): object {
  const { path, summary, query, body, upload, response } = definition;
  const { properties = {}, required = [] } = query ? schemaOf(query, 'input') : {};
  const file = upload && { required: true, description: `At most ${upload / MIB} MiB`, content: BINARY };
  return {
    operationId: name,
    summary,
    description: `For ${ACCESS_DESCRIPTIONS[access]}.`,
    security: securityOf(access),
    parameters: [
      ...[...path.matchAll(PATH_PARAM)].map(([, param]) => ({
        name: param,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      })),
      ...Object.entries(properties).map(([param, schema]) => ({
        name: param,
        in: 'query',
        required: required.includes(param),
        schema,
      })),
    ],
    requestBody: body ? { required: true, content: jsonOf(body, 'input') } : file,
    responses: {
      [response ? 200 : 204]: {
        description: 'Done',
        content: response === 'file' ? BINARY : response && jsonOf(response, 'output'),
      },
      default: { $ref: '#/components/responses/Problem' },
    },
  };
}

/** OpenAPI 3.1, from the same schemas that validate the requests. */
export function describeApi(bindings: readonly RouteBinding[]): Record<string, unknown> {
  const paths: Record<string, Record<string, object>> = {};
  for (const binding of bindings) {
    const { path, method } = binding.definition;
    (paths[path.replace(PATH_PARAM, '{$1}')] ??= {})[method.toLowerCase()] = operation(binding);
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'ecall-interop',
      version: VERSION,
      license: { name: 'Apache-2.0', identifier: 'Apache-2.0' },
    },
    paths,
    components: {
      responses: { Problem: { description: 'Refused', content: jsonOf(problem, 'output') } },
      securitySchemes: {
        token: { type: 'http', scheme: 'bearer' },
        cookie: {
          type: 'apiKey',
          in: 'cookie',
          name: COOKIE,
          description: 'Changes also need the header x-csrf-token',
        },
      },
    },
  };
}
