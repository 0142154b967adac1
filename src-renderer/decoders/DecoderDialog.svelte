<script lang="ts">
  import { untrack } from 'svelte';
  import type { Declaration } from '../../src-main/decoders/decoder.ts';
  import { optionsOf } from '../../src-main/decoders/declared.ts';
  import { channelsByName } from '../../src-main/decoders/names.ts';
  import { formatSpec, parseSpec, type Layer } from '../../src-main/decoders/spec.ts';
  import { Cancelled, messageOf } from '../../src-main/trace/errors.ts';
  import type { SavedStack } from '../../src-main/workbench/decoding.ts';
  import { readTimingView, rowKey } from '../../src-main/workbench/timing/view.ts';
  import { activity } from '../shell/activity.svelte.ts';
  import type { SessionView } from '../shell/host.ts';
  import Dialog from '../ui/Dialog.svelte';
  import Message from '../ui/Message.svelte';
  import LayerForm from './LayerForm.svelte';
  import { keepStack } from './stacks.ts';

  interface Props {
    session: SessionView;
    decoders: Declaration[];
    /** Absent for a new one. */
    stack?: SavedStack;
    onclose: () => void;
  }

  const { session, decoders, stack, onclose }: Props = $props();

  const declarationOf = (id: string): Declaration =>
    decoders.find((decoder) => decoder.id === id) ?? decoders[0];
  /** By signal, the name that the user gave it. Specs keep the signals' own names. */
  const renamed = $derived.by(() => {
    const names = new Map(
      readTimingView(session.documents.timing).styles.map(({ key, name }) => [key, name]),
    );
    return new Map(session.signals.map(({ name }) => [name, names.get(rowKey('signal', name))]));
  });

  function newLayer(id: string): Layer {
    const shown = session.signals.map((signal) => ({
      ...signal,
      name: renamed.get(signal.name) ?? signal.name,
    }));
    const ownName = (name: string): string =>
      session.signals[shown.findIndex((one) => one.name === name)]?.name ?? name;
    const found = Object.entries(channelsByName(declarationOf(id).channels, shown));
    return { id, values: Object.fromEntries(found.map(([channel, name]) => [channel, ownName(name)])) };
  }

  /** The decoder that finds the most of its channels by name, among those that lack none. */
  function likeliest(): Layer {
    const fit = ({ id, values }: Layer): number => {
      const lacking = declarationOf(id).channels.some(
        (channel) => channel.required && !(channel.id in values),
      );
      // Many analyzers call their channels D0, D1 and so on, whatever they carry.
      return lacking ? 0 : Object.keys(values).filter((channel) => !/^d\d+$/.test(channel)).length;
    };
    return decoders
      .map(({ id }) => newLayer(id))
      .reduce((best, layer) => (fit(layer) > fit(best) ? layer : best));
  }

  function firstLayers(): Layer[] {
    try {
      return stack
        ? parseSpec(stack.spec).map(({ id, values }) => ({ id: declarationOf(id).id, values }))
        : [likeliest()];
    } catch {
      // The pane has shown what is wrong with the saved spec, and this is the way to replace it.
      return [likeliest()];
    }
  }

  let layers = $state(untrack(firstLayers));
  let error = $state('');
  let busy = $state(false);

  const stackable = (below: string): Declaration[] =>
    decoders.filter(({ stacksOn }) => stacksOn?.includes(below));
  const spec = $derived(
    formatSpec(
      layers.map(({ id, values }, index) => {
        const options = optionsOf(declarationOf(id), index > 0);
        const given = Object.entries(values).filter(
          ([key, value]) =>
            value.trim() !== '' && value !== options.find((option) => option.key === key)?.default,
        );
        return { id, values: Object.fromEntries(given) };
      }),
    ),
  );

  function choose(index: number, id: string): void {
    const chosen = id === '' ? [] : [index === 0 ? newLayer(id) : { id, values: {} }];
    layers = [...layers.slice(0, index), ...chosen];
    error = '';
  }

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    [error, busy] = ['', true];
    try {
      await keepStack(session.id, spec, stack?.id);
      onclose();
    } catch (cause) {
      error = cause instanceof Cancelled ? '' : messageOf(cause);
    }
    busy = false;
  }

  function close(): void {
    if (busy) activity.cancelAll();
    onclose();
  }
</script>

<Dialog title={stack ? 'Change the decoder' : 'Add a decoder'} onclose={close}>
  <form id="decoder" onsubmit={submit}>
    {#each [...layers, undefined] as layer, index (index)}
      {@const choices = index === 0 ? decoders : stackable(layers[index - 1].id)}
      {#if choices.length > 0}
        <section>
          <div class="head">
            <label for="decoder-{index}">{index === 0 ? 'Protocol' : 'Stack on it'}</label>
            <select
              id="decoder-{index}"
              value={layer?.id ?? ''}
              onchange={(event) => choose(index, event.currentTarget.value)}
            >
              {#if index > 0}<option value="">Nothing</option>{/if}
              {#each choices as { id, title } (id)}<option value={id}>{title}</option>{/each}
            </select>
            <span class="muted">
              {layer ? declarationOf(layer.id).summary : 'A chip that reads these words'}
            </span>
          </div>
          {#if layer}
            {#key layer.id}
              <LayerForm
                decoder={declarationOf(layer.id)}
                stacked={index > 0}
                signals={session.signals}
                {renamed}
                bind:values={layer.values}
              />
            {/key}
          {/if}
        </section>
      {/if}
    {/each}
  </form>
  {#snippet footer()}
    {#if error}<p class="error" role="alert"><Message text={error} /></p>{/if}
    <code class="grow clip muted" title="For the command line: -P {spec}">{spec}</code>
    <button onclick={close}>Cancel</button>
    <button class="primary" form="decoder" disabled={busy}>{busy ? 'Decoding…' : 'Decode'}</button>
  {/snippet}
</Dialog>

<style>
  section + section {
    margin-top: 12px;
    padding-top: 12px;
    border-top: 1px solid var(--line);
  }
  .head {
    display: grid;
    grid-template-columns: 112px 128px 1fr;
    align-items: baseline;
    gap: 10px;
  }
  label {
    font-weight: 600;
  }
  span {
    font-size: 12px;
  }
  code {
    user-select: all;
  }
  .error {
    width: 100%;
  }
</style>
