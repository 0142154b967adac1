<script lang="ts">
  import { formatMoment, quoted } from '../../src-main/analysis/compare/wording.ts';
  import { describeOrigin } from '../../src-main/analysis/describe.ts';
  import { headlineOf } from '../../src-main/analysis/verdict/parts.ts';
  import Glass from '../glass/Glass.svelte';
  import { live } from '../shell/live.svelte.ts';
  import VerdictBadge from '../ui/VerdictBadge.svelte';
  import { COLOURS, type Compared, type Key } from './compared.svelte.ts';

  const { compared, key }: { compared: Compared; key: Key } = $props();

  const session = $derived(compared.sessions[key]);
  const { inputs, parting, by } = $derived(compared.comparison);
  const tick = $derived(Math.round(compared.own(key, compared.cursor)));
  const inside = $derived(tick >= session.startTick && tick <= session.endTick);
  const picture = live('picture', () =>
    session.panel && inside ? { session: session.id, tick } : undefined,
  );
  const marked = $derived(by === 'segment' && compared.selected ? [compared.selected[key]] : []);
  const origins = $derived(parting?.[key].origins ?? []);

  function pick(id: string): void {
    const row = compared.rows.find((one) => one[key] === id);
    if (row && by === 'segment') compared.selected = row;
  }
</script>

<section aria-label="Input {key.toUpperCase()}">
  <div class="title">
    <b style:color="var(--{COLOURS[key]})">{key.toUpperCase()}</b>
    <span class="grow name" title={inputs[key].name}><bdi>{inputs[key].name}</bdi></span>
    {#if session.panel}<span title={headlineOf(inputs[key]).summary}>
        <VerdictBadge verdict={inputs[key].verdict} contrast={inputs[key].contrast.verdict} />
      </span>{/if}
  </div>
  {#if session.panel}
    <div class="glass">
      <Glass panel={session.panel} contrast={picture.value?.contrast} {marked} onpick={pick} />
    </div>
  {/if}
  <p class="muted clip" role="status" aria-label="{key.toUpperCase()} at the cursor">
    {#if inside}
      At {formatMoment(tick / session.ticksPerSecond)}{picture.value?.text.trim()
        ? ` it reads ${quoted(picture.value.text)}`
        : ''}
    {:else}
      The cursor is outside this one.
    {/if}
  </p>
  {#if origins.length > 0}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
    <ul class="plain scroll" aria-label="Behind the first difference in {key.toUpperCase()}" tabindex="0">
      <li><h3>Behind the first difference</h3></li>
      {#each origins as origin, index (index)}
        {@const [place, symbol, text] = describeOrigin(origin)}
        <li class="clip" title="{origin.signal}: {place}: {text}">
          <span class="muted">{symbol || place || origin.signal}</span>
          <code>{text}</code>
        </li>
      {/each}
    </ul>
  {/if}
</section>

<style>
  .title {
    display: flex;
    gap: 8px;
  }
  /* The end of a name is what tells two runs apart. */
  .name {
    overflow: hidden;
    direction: rtl;
    text-align: left;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .glass {
    height: 16vh;
    margin-block: 4px;
  }
  ul {
    max-height: 11vh;
    margin-top: 4px;
    padding: 2px 6px;
    border-radius: 4px;
    background: var(--raised);
    font-size: 12px;
  }
</style>
