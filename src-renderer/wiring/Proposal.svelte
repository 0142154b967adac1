<script lang="ts">
  import type { Corrections, Role } from '../../src-main/analysis/detect/detection.ts';
  import { formatList } from '../../src-main/trace/units.ts';
  import type { ResultOf } from '../../src-main/workbench/api.ts';
  import { bench } from '../shell/bench.svelte.ts';
  import { call, type SessionView } from '../shell/host.ts';
  import Message from '../ui/Message.svelte';
  import { changeGlass } from './changes.ts';

  const { session, detection }: { session: SessionView; detection: ResultOf<'proposal'> } = $props();

  const UNDONE: Corrections = { commons: [], segmentPins: [], leftOut: [] };
  /** Doubts about channels that have no role yet. */
  const UNJUDGED = ['divider-pins', 'steady-channel', 'left-out', 'other-drive'];
  const ownPanel = $derived(session.glass.from !== 'detection');
  const corrected = $derived(Object.values(detection?.corrections ?? {}).flat().length > 0);
  const wireable = $derived(
    new Set(
      session.signals.filter(({ kind }) => kind === 'logic' || kind === 'analog').map(({ name }) => name),
    ),
  );

  /** Commons first, in the order of the scan, then segment pins, then the rest, by their reasons. */
  const channels = $derived.by(() => {
    const { commons = [], channels = [] } = detection?.proposal ?? {};
    const rank = (name: string, role: Role): number =>
      role === 'common' ? commons.indexOf(name) : commons.length + Number(role === 'none');
    const listed = channels.filter(({ name }) => wireable.has(name));
    return [...Map.groupBy(listed, ({ reason }) => reason).values()]
      .flat()
      .sort((a, b) => rank(a.name, a.role) - rank(b.name, b.role));
  });

  function correct(change: (commons: string[], corrections: Corrections) => Corrections): Promise<void> {
    return changeGlass(async () => {
      const latest = await call('proposal', { session: session.id });
      return { panel: null, ...change(latest?.proposal.commons ?? [], latest?.corrections ?? {}) };
    });
  }

  async function setRole(name: string, select: HTMLSelectElement): Promise<void> {
    const role = select.value;
    await correct((commons, { segmentPins, leftOut }) => {
      const listOf = (names: string[] = [], own: Role): string[] => [
        ...names.filter((other) => other !== name),
        ...(role === own ? [name] : []),
      ];
      return {
        commons: role === 'common' || commons.includes(name) ? listOf(commons, 'common') : undefined,
        segmentPins: listOf(segmentPins, 'segment'),
        leftOut: listOf(leftOut, 'none'),
      };
    }).catch((error: unknown) => {
      select.value = channels.find((channel) => channel.name === name)?.role ?? 'none';
      throw error;
    });
  }

  const give = (list: 'leftOut' | 'segmentPins', names: string[]): Promise<void> =>
    correct((_, corrections) => ({ [list]: [...new Set([...(corrections[list] ?? []), ...names])] }));

  /** The first common goes to the end, which turns the whole scan by one. */
  function scanEarlier(name: string): Promise<void> {
    return correct((commons) => {
      const others = commons.filter((other) => other !== name);
      const place = commons.indexOf(name) - 1;
      return { commons: others.toSpliced(place < 0 ? others.length : place, 0, name) };
    });
  }
</script>

{#if !detection || ownPanel}
  <div class="bar">
    <span class="grow muted">The check uses the panel's wiring{detection ? ', not this proposal' : ''}.</span>
    <button onclick={() => correct(() => ({}))}>Back to the grid</button>
  </div>
{/if}
{#if detection}
  {@const { summary, commons, doubts } = detection.proposal}
  <ul class="plain" aria-label="Doubts">
    {#if !session.glass.panel && !doubts.some(({ message }) => message === summary)}<li class="warning">
        {summary}.
      </li>{/if}
    {#each doubts.filter(({ severity }) => severity !== 'note') as { code, message, channels: pins, commons: instead } (message)}
      <li class="warning">
        <p><Message text={message} />.</p>
        {#if UNJUDGED.includes(code)}
          <button onclick={() => give('leftOut', pins)}>Leave {pins.length > 1 ? 'them' : 'it'} out</button>
          <button onclick={() => give('segmentPins', pins)}>
            Judge {pins.length > 1 ? 'them as segment pins' : 'it as a segment pin'}
          </button>
        {/if}
        {#if instead}
          <button onclick={() => correct(() => ({ commons: instead }))}>
            Use {formatList(instead, 4)} as {instead.length > 1 ? 'the commons' : 'the common'}
          </button>
        {/if}
        {#if instead && instead.join() !== commons.join()}
          <button onclick={() => correct(() => ({ commons }))}>Keep {formatList(commons, 4)}</button>
        {/if}
      </li>
    {/each}
  </ul>
  <table aria-label="Channels">
    <thead><tr><th>Channel</th><th>Role</th><th>Scan</th></tr></thead>
    <tbody>
      {#each channels as { name, role, reason }, index (name)}
        {#if reason !== channels[index - 1]?.reason}
          <tr><td class="muted why" colspan="3">{reason}:</td></tr>
        {/if}
        <tr aria-current={bench.selection.signal === name}>
          <th scope="row">
            <button class="quiet clip name" title={name} onclick={() => (bench.selection = { signal: name })}>
              {name}
            </button>
          </th>
          <td>
            <select
              aria-label="Role of {name}"
              value={role}
              disabled={ownPanel}
              onchange={(event) => setRole(name, event.currentTarget)}
            >
              <option value="common">Common</option>
              <option value="segment">Segment pin</option>
              <option value="none">Left out</option>
            </select>
          </td>
          <td class="scan">
            {#if role === 'common'}
              {@const title = name === commons[0] ? `Scan ${name} last` : `Scan ${name} earlier`}
              {commons.indexOf(name)}
              {#if commons.length > 1 && !ownPanel}
                <button class="quiet" aria-label={title} {title} onclick={() => scanEarlier(name)}>
                  {name === commons[0] ? '↓' : '↑'}
                </button>
              {/if}
            {/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  <ul class="plain muted" aria-label="Notes">
    {#each doubts.filter(({ severity }) => severity === 'note') as { message } (message)}<li>
        <Message text={message} />.
      </li>{/each}
  </ul>
  {#if corrected && !ownPanel}<div class="bar">
      <button onclick={() => correct(() => UNDONE)}>Undo my corrections</button>
    </div>{/if}
{/if}

<style>
  li {
    margin: 5px 8px;
    font-size: 12px;
    white-space: normal;
  }
  li button {
    margin: 3px 4px 0 0;
    color: var(--text);
  }
  tbody :is(th, td) {
    border: 0;
    padding-block: 1px;
  }
  tbody th {
    padding-inline: 0;
    font-weight: 400;
  }
  tbody :is(select, button) {
    min-height: 22px;
    padding-block: 0;
  }
  .name {
    max-width: 22ch;
    vertical-align: middle;
  }
  .scan {
    width: 100%;
    white-space: nowrap;
  }
  tbody .why {
    padding-top: 4px;
    font-size: 12px;
  }
</style>
