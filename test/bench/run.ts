// `npm run bench [NAME...]` runs every NAME.bench.ts here. Each exports `needs` (see `missing`) and, as its
// default, an async generator of rows: { work, ours, peer, result, target, met }.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { missing } from '../support/needs.ts';
import { RUNS } from './harness.ts';

/** All ticks of the processors, and those that a virtual machine's host took for itself. Only Linux tells. */
function processorTicks() {
  const ticks = existsSync('/proc/stat')
    ? readFileSync('/proc/stat', 'utf8').split(/\s+/).slice(1, 9).map(Number)
    : [];
  return { all: ticks.reduce((a, b) => a + b, 0), stolen: ticks[7] ?? 0 };
}

const wanted = process.argv.slice(2);
const names = readdirSync(import.meta.dirname).flatMap((file) => /^(.+)\.bench\.ts$/.exec(file)?.[1] ?? []);
const unknown = wanted.find((name) => !names.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}"; there are ${names.join(', ')}.`);

const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${memory}, Node ${process.version}; medians of ${RUNS} runs\n`,
);
console.log('| work | Glassbench | peer | result | target | met |\n|---|---|---|---|---|---|');
const before = processorTicks();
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
const after = processorTicks();
if (after.stolen > before.stolen) {
  const percent = (100 * (after.stolen - before.stolen)) / (after.all - before.all);
  console.log(`\nThe host of this virtual machine took ${percent.toFixed(0)}% of its processors' time.`);
}
