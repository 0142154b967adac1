<script lang="ts">
  import type { CompareOptions } from '../../src-main/analysis/compare/result.ts';
  import type { SessionEntry } from '../../src-main/sessions/session.ts';
  import { Cancelled, messageOf } from '../../src-main/trace/errors.ts';
  import type { CallOptions } from '../../src-main/workbench/api.ts';
  import { bridge, call } from '../shell/host.ts';
  import { library } from '../shell/library.svelte.ts';
  import Dialog from '../ui/Dialog.svelte';
  import Message from '../ui/Message.svelte';
  import { COLOURS, Compared, KEYS, type Key } from './compared.svelte.ts';
  import { likelyPartners } from './earlier.ts';
  import Options from './Options.svelte';
  import Result from './Result.svelte';

  interface Props {
    entries: SessionEntry[];
    /** B is the later of the two, and by default the newest session. */
    chosen: Partial<Record<Key, number>>;
    onclose: () => void;
  }

  let { entries, chosen, onclose }: Props = $props();

  /** Sessions to try as A in turn, for as long as they prove the same as B and the user has chosen nothing. */
  let fallbacks: number[] = [];

  function firstChoice(): Partial<Record<Key, number>> {
    const b = entries.find(({ id }) => id === chosen.b) ?? entries.at(0);
    if (!b || chosen.a !== undefined) return chosen;
    const [a, ...others] = likelyPartners(entries, b);
    // Where none differs, the likeliest is shown after all.
    fallbacks = others.length > 0 ? [...others, a] : [];
    return a === undefined ? { a: b.id } : { a, b: b.id };
  }

  let ids = $state(firstChoice());
  let options = $state.raw<CompareOptions>({});
  let compared = $state.raw<Compared>();
  let progress = $state<number>();
  let failure = $state('');
  let running: AbortController | undefined;

  /** One thing at a time: newer work takes the place of what is under way. */
  async function run(work: (options: CallOptions) => Promise<void>): Promise<void> {
    running?.abort();
    const mine = (running = new AbortController());
    [progress, failure] = [0, ''];
    try {
      await work({ signal: mine.signal, onProgress: (fraction) => (progress = fraction) });
    } catch (error) {
      if (!(error instanceof Cancelled)) failure = messageOf(error);
    }
    if (running === mine) progress = undefined;
  }

  async function addFile(key: Key): Promise<void> {
    const path = await bridge.pickFile('Compare with a capture or a session file', []);
    if (path === null) return;
    await run(async (calling) => {
      const { id } = await call('saveInput', { input: { path } }, calling);
      entries = await call('sessions', {});
      ids[key] = id ?? undefined;
      await library.refresh();
    });
  }

  $effect(() => {
    const [{ a, b }, given] = [ids, options];
    compared = undefined;
    if (a === undefined || b === undefined) return;
    void run(async (calling) => {
      const [result, ours, theirs] = await Promise.all([
        call('compare', { a: { session: a }, b: { session: b }, ...given }, calling),
        call('comparedSession', { session: a }),
        call('comparedSession', { session: b }),
      ]);
      if (calling.signal?.aborted) return;
      const next = result.comparison.outcome === 'different' ? undefined : fallbacks.shift();
      if (next !== undefined) return void (ids.a = next);
      fallbacks = [];
      compared = new Compared(result, { a: ours, b: theirs });
    });
  });
  $effect(() => () => running?.abort());
</script>

<Dialog title="Compare two sessions" size="full" topic="compare" {onclose}>
  <div class="column" onchangecapture={() => (fallbacks = [])}>
    <div class="bar inputs">
      {#each KEYS as key (key)}
        <b style:color="var(--{COLOURS[key]})">{key.toUpperCase()}</b>
        <select class="grow" aria-label="Session {key.toUpperCase()}" bind:value={ids[key]}>
          <option value={undefined} disabled>Choose a session</option>
          {#each entries as { id, name, createdAt } (id)}
            <option value={id}>
              {name} · {new Date(createdAt).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' })}
            </option>
          {/each}
        </select>
        <button aria-label="File for {key.toUpperCase()}…" onclick={() => addFile(key)}>File…</button>
        {#if key === 'a'}<button class="swap" onclick={() => (ids = { a: ids.b, b: ids.a })}>
            Swap
          </button>{/if}
      {/each}
    </div>
    <Options onchange={(next) => (options = next)} />
    {#if failure}<p class="error" role="alert"><Message text={failure} /></p>{/if}
    {#if progress !== undefined}
      <p class="empty"><progress aria-label="Comparing" value={progress}></progress></p>
    {:else if compared}
      <Result {compared} />
    {:else if !failure}
      <p class="empty">
        Choose two sessions, or bring in a file: before and after a fix, or a simulation and a capture of the
        same glass.
      </p>
    {/if}
  </div>
</Dialog>

<style>
  .inputs {
    flex-wrap: nowrap;
    padding: 8px 14px 2px;
  }
  select {
    min-height: 26px;
  }
  .swap {
    margin-inline: 8px;
  }
  .error {
    margin: 8px 14px;
  }
</style>
