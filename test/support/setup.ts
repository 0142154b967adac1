import fc from 'fast-check';
import { afterAll } from 'vitest';
import { removeScratchFolders } from './needs.ts';

fc.configureGlobal({ seed: Number(process.env.GLASSBENCH_SEED ?? 563), numRuns: 50 });
afterAll(removeScratchFolders);
