<script lang="ts">
  import { topicOfPane } from '../help/topics.ts';
  import HelpLink from '../help/HelpLink.svelte';
  import { features, isEnabled, runCommand } from '../shell/features.ts';
  import { keyLabel } from '../shell/keys.ts';
  import Menu from '../ui/Menu.svelte';
  import type { Diagram } from './diagram.svelte.ts';
  import { formatSpeed, parseSpeed } from './playback.svelte.ts';
  import TextField from './TextField.svelte';

  const { diagram }: { diagram: Diagram } = $props();

  const ICONS = {
    previous: 'M9.5 3.5 5 8l4.5 4.5',
    next: 'M6.5 3.5 11 8l-4.5 4.5',
    minus: 'M3.5 8h9',
    plus: 'M3.5 8h9M8 3.5v9',
    play: 'M5 3.5v9l7-4.5z',
    pause: 'M5.5 3.5v9M10.5 3.5v9',
  };
  const MENUS = {
    Measure: [
      'add-measurement',
      'add-marker',
      'add-marker-pair',
      'next-marker',
      'previous-marker',
      'markers',
      'second-cursor',
      'clear-second-cursor',
      'zoom-to-cursors',
      'trim',
    ],
    Rows: [
      'channels',
      'edit-row',
      'hide-rows',
      'group-rows',
      'ungroup-rows',
      'pin-segment',
      'row-up',
      'row-down',
      'reset-rows',
    ],
  };

  function itemOf(id: string): { title: string; hint?: string; disabled: boolean; run: () => void } {
    const command = features.commands.find((one) => one.id === id);
    const key = command?.keys?.[0];
    return {
      title: command?.title ?? id,
      hint: key && keyLabel(key),
      disabled: !command || !isEnabled(command),
      run: () => runCommand(id),
    };
  }

  const steps = $derived(diagram.session.check.drive.balancePeriod ? ['Edge', 'Phase', 'Frame'] : ['Edge']);
</script>

{#snippet tool(id: string, face: string, pressed?: boolean)}
  {@const { title, hint, disabled, run } = itemOf(id)}
  {@const icon = Object.hasOwn(ICONS, face) ? ICONS[face as keyof typeof ICONS] : undefined}
  <button
    class="quiet"
    class:icon
    aria-label={icon && title}
    aria-pressed={pressed}
    title={hint ? `${title} (${hint})` : title}
    {disabled}
    onclick={run}
  >
    {#if icon}<svg viewBox="0 0 16 16" class={face} aria-hidden="true">
        <path d={icon} />
      </svg>{:else}{face}{/if}
  </button>
{/snippet}

<div class="bar tools" role="group" aria-label="Timing tools">
  <span class="set">
    {@render tool('play', diagram.playing ? 'pause' : 'play', diagram.playing)}
    <TextField
      label="Speed of play"
      characters={5}
      text={formatSpeed(diagram.speed)}
      accept={(text) => (diagram.speed = parseSpeed(text))}
    />
  </span>
  {#each steps as step (step)}
    <span class="set" class:frame={step === 'Frame'}>
      {@render tool(`previous-${step.toLowerCase()}`, 'previous')}
      <span class="muted">{step}</span>
      {@render tool(`next-${step.toLowerCase()}`, 'next')}
    </span>
  {/each}
  <span class="set">
    {@render tool('zoom-out', 'minus')}
    {@render tool('zoom-in', 'plus')}
    {@render tool('fit', 'Fit')}
  </span>
  <span class="grow"></span>
  {@render tool('search', 'Search', diagram.searching)}
  {#each Object.entries(MENUS) as [title, ids] (title)}<Menu {title} items={ids.map(itemOf)} />{/each}
  <HelpLink topic={topicOfPane('timing')} about="the timing diagram" />
</div>

<style>
  .tools {
    gap: 0;
    padding: 2px 4px;
    container-type: inline-size;
  }
  @container (max-width: 680px) {
    .tools :global(button.quiet:not(.icon)) {
      padding-inline: 4px;
    }
    .set .icon {
      width: 20px;
    }
  }
  /* The keys still set the speed, and step by frame. */
  @container (max-width: 620px) {
    .set > :global(input) {
      display: none;
    }
  }
  @container (max-width: 520px) {
    .set.frame {
      display: none;
    }
    .tools .set {
      margin-right: 1px;
      padding-right: 1px;
    }
  }
  .set {
    display: flex;
    align-items: center;
    margin-right: 4px;
    padding-right: 4px;
    border-right: 1px solid var(--line);
  }
  .icon {
    display: grid;
    place-content: center;
    width: 24px;
    padding: 0;
  }
  svg {
    width: 16px;
    fill: none;
    stroke: currentColor;
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 1.6;
  }
  .play {
    fill: currentColor;
  }
</style>
