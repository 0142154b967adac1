import { z } from 'zod';
import { panelSchema } from '../panel.ts';

/** The panel format as JSON Schema. resources/panel.schema.json is this text. */
export function panelSchemaText(): string {
  const schema = z.toJSONSchema(panelSchema.meta({ title: 'Glassbench panel' }), {
    io: 'input',
    // A pattern in JSON Schema has no flags, so a colour's must name both cases.
    override: ({ jsonSchema }) => void (jsonSchema.pattern &&= jsonSchema.pattern.replace('a-f]', 'a-fA-F]')),
  });
  return `${JSON.stringify(schema, null, 2)}\n`;
}
