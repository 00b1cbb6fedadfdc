import { writeFileSync } from 'node:fs';
import { loadCommands, reference } from './describe.js';

writeFileSync('docs/commands.md', reference(await loadCommands()));
