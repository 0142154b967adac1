<script lang="ts">
  import { describeAcquisition } from '../../src-main/trace/acquisition.ts';
  import type { SignalInfo } from '../../src-main/trace/signal.ts';
  import type { ChannelEdit } from './channel-edits.ts';
  import NameFilter from './NameFilter.svelte';

  interface Props {
    channels: readonly SignalInfo[];
    editFor: (name: string) => ChannelEdit;
    onedit: (names: string[], changes: Partial<ChannelEdit>) => void;
  }

  const { channels, editFor, onedit }: Props = $props();

  const kinds = $derived(new Set(channels.map(({ name, kind }) => editFor(name).kind || kind)));
</script>

{#snippet field(channel: string, key: 'name' | 'unit' | 'scale' | 'high', label: string, placeholder: string)}
  <input
    class={key}
    aria-label="{label} of {channel}"
    {placeholder}
    value={editFor(channel)[key]}
    oninput={({ currentTarget }) => onedit([channel], { [key]: currentTarget.value })}
  />
{/snippet}

<NameFilter title="Channels" items={channels} onchoose={(names, kept) => onedit(names, { kept })}>
  {#snippet children(shown)}
    <table aria-label="Channels">
      <thead>
        <tr>
          <th>In the file</th><th>Name</th><th>Kind</th>{#if kinds.has('analog')}<th>Unit</th><th>
              Scale
            </th>{/if}{#if kinds.has('logic')}<th>Logic 1</th>{/if}
        </tr>
      </thead>
      <tbody>
        {#each shown as { name, kind: readKind, unit = 'V', highV, acquisition } (name)}
          {@const edit = editFor(name)}
          {@const kind = edit.kind || readKind}
          <tr>
            <td>
              <label class="clip" title={name}>
                <input
                  type="checkbox"
                  checked={edit.kept}
                  onchange={({ currentTarget }) => onedit([name], { kept: currentTarget.checked })}
                />
                {name}
              </label>
              {#if acquisition}<small class="muted">{describeAcquisition(acquisition)}</small>{/if}
            </td>
            <td>{@render field(name, 'name', 'Name', name)}</td>
            <td>
              {#if readKind === 'logic' || readKind === 'analog'}
                <select
                  aria-label="Kind of {name}"
                  value={kind}
                  onchange={({ currentTarget }) =>
                    onedit([name], { kind: currentTarget.value as ChannelEdit['kind'] })}
                >
                  <option>logic</option><option>analog</option>
                </select>
              {:else}{readKind}{/if}
            </td>
            {#if kinds.has('analog')}<td>
                {#if kind === 'analog'}{@render field(name, 'unit', 'Unit', unit)}{/if}
              </td>
              <td>
                {#if kind === 'analog'}{@render field(name, 'scale', 'Scale', '1')}{/if}
              </td>
            {/if}{#if kinds.has('logic')}<td>
                {#if kind === 'logic'}{@render field(
                    name,
                    'high',
                    'Logic 1',
                    highV ? `${highV} V` : 'unknown',
                  )}{/if}
              </td>{/if}
          </tr>
        {/each}
      </tbody>
    </table>
  {/snippet}
</NameFilter>

<style>
  label {
    display: block;
    max-width: 280px;
  }
  [type='checkbox'] {
    margin-block: 0;
    vertical-align: -2px;
  }
  .name {
    width: 100%;
  }
  .unit,
  .scale,
  .high {
    width: 80px;
  }
</style>
