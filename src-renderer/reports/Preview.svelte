<script lang="ts">
  import { Cancelled, messageOf } from '../../src-main/trace/errors.ts';
  import { plural } from '../../src-main/trace/units.ts';
  import type { ArgsOf } from '../../src-main/workbench/api.ts';
  import { call } from '../shell/host.ts';

  /** Without a request, as while a field is wrong, the last pages stay. */
  const { request }: { request: ArgsOf<'reportPreview'> | undefined } = $props();

  const SETTLE_MS = 150;
  const NOTES = {
    pdf: '',
    html: 'The HTML file has the same content on one scrolling page.',
    svg: 'The SVG file has the same content on one long sheet.',
  };

  let shown = $state.raw<{ urls: string[]; pages: number; warnings: string[] }>();
  let busy = $state(false);
  let failure = $state('');

  async function draw(asked: ArgsOf<'reportPreview'>, signal: AbortSignal): Promise<void> {
    try {
      const { images, ...rest } = await call('reportPreview', asked, { signal });
      if (signal.aborted) return;
      shown = {
        ...rest,
        urls: images.map((svg) => URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }))),
      };
      failure = '';
    } catch (error) {
      if (error instanceof Cancelled) return;
      failure = messageOf(error);
    }
    busy = false;
  }

  $effect(() => {
    const asked = request;
    busy = asked !== undefined;
    if (!asked) return;
    const controller = new AbortController();
    const timer = setTimeout(() => void draw(asked, controller.signal), SETTLE_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  });

  $effect(() => {
    const urls = shown?.urls ?? [];
    return () => urls.forEach((url) => URL.revokeObjectURL(url));
  });
</script>

<div class="column">
  <p class="bar muted" role="status" aria-label="Preview">
    {#if busy}
      Drawing the preview…
    {:else if shown}
      {plural(shown.pages, 'page')}{shown.urls.length < shown.pages
        ? `, the first ${shown.urls.length} shown`
        : ''}.
      {NOTES[request?.format ?? 'pdf']}
    {/if}
  </p>
  {#if failure}<p class="error" role="alert">{failure}</p>{/if}
  {#each shown?.warnings ?? [] as warning (warning)}<p class="warning">{warning}</p>{/each}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <div
    class="pages grow scroll"
    class:stale={busy || failure || !request}
    role="region"
    aria-label="Pages"
    aria-busy={busy}
    tabindex="0"
  >
    {#each shown?.urls ?? [] as url, index (index)}
      <img src={url} alt="Page {index + 1}" />
    {/each}
  </div>
</div>

<style>
  .bar {
    min-height: 29px;
    padding-inline: 14px;
    border-bottom: 1px solid var(--line);
  }
  .pages {
    padding: 0 16px;
    background: var(--bg);
  }
  img {
    display: block;
    width: 100%;
    max-width: 860px;
    margin: 16px auto;
    box-shadow: 0 1px 5px rgb(0 0 0 / 0.3);
  }
  .stale img {
    opacity: 0.55;
  }
</style>
