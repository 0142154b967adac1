import { existsSync } from 'node:fs';
import type { z } from 'zod';
import { DEVICES } from '../devices/list.ts';
import { checkPanel, readPanel } from '../panel/panel-file.ts';
import type { Panel } from '../panel/panel.ts';
import { InputError } from '../trace/errors.ts';
import type { panelChoiceSchema } from './glass-request.ts';

export function resolvePanel(choice: z.output<typeof panelChoiceSchema>): Panel {
  if (typeof choice !== 'string') return checkPanel(choice, 'the panel');
  const withGlass = DEVICES.filter(({ panel }) => panel);
  const device = withGlass.find(({ id }) => id === choice.toLowerCase());
  if (device?.panel) return device.panel();
  if (existsSync(choice)) return readPanel(choice);
  throw new InputError(
    `${choice}: there is no such panel file, and it is none of ${withGlass.map(({ id }) => id).join(', ')}`,
  );
}
