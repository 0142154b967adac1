// `npm run bench [NAME...]` runs every NAME.bench.ts here. Each exports `needs` (see `missing`) and, as its
// default, an async generator of rows: { work, ours, peer, result, target, met }.
import { readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { missing } from '../support/needs.ts';
import { RUNS } from './harness.ts';

const wanted = process.argv.slice(2);
const names = readdirSync(import.meta.dirname).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);
const unknown = wanted.find((name) => !names.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}"; there are ${names.join(', ')}.`);

const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${memory}, Node ${process.version}; medians of ${RUNS} runs\n`,
);
console.log('| work | Glassbench | peer | result | target | met |\n|---|---|---|---|---|---|');
for (const name of wanted.length > 0 ? wanted : names) {
  const benchmark = await import(`./${name}.bench.ts`);
  const reason = missing(...(benchmark.needs ?? []));
  if (reason) {
    console.log(`| ${name} | skipped: ${reason} | | | | |`);
    continue;
  }
  for await (const { work, ours, peer, result, target, met } of benchmark.default()) {
    console.log(`| ${work} | ${ours} | ${peer} | ${result} | ${target} | ${met ? 'yes' : 'NO'} |`);
    if (!met) process.exitCode = 1;
  }
}
