<script lang="ts">
  import { help } from './help.svelte.ts';
  import { CONTENTS, htmlOf, placeOf, search, titleOf } from './manual.ts';

  const { takesFocus }: { takesFocus: boolean } = $props();

  const MAX_RESULTS = 40;

  let query = $state('');
  let article = $state<HTMLElement>();
  const topic = $derived(help.history.at(-1) ?? '');
  const place = $derived(topic === '' ? undefined : placeOf(topic));
  const page = $derived(place?.page);
  const results = $derived(query.trim() === '' ? undefined : search(query).slice(0, MAX_RESULTS));

  // A topic that is asked for takes the place of search results, even if it is the one that was shown before them.
  $effect.pre(() => {
    void help.history;
    query = '';
  });

  $effect(() => {
    if (!article || !place) return undefined;
    const heading = article.querySelector<HTMLElement>(
      place.anchor ? `[data-anchor="${CSS.escape(place.anchor)}"]` : 'h2',
    );
    const mention = [...article.querySelectorAll('code')].find(
      (code) =>
        code.textContent === place.code &&
        heading &&
        heading.compareDocumentPosition(code) & Node.DOCUMENT_POSITION_FOLLOWING,
    );
    const entry = mention?.closest('tr, li, p');
    if (takesFocus) heading?.focus({ preventScroll: true });
    (entry ?? heading)?.scrollIntoView({ block: entry ? 'center' : 'start' });
    entry?.setAttribute('aria-current', 'true');
    return () => entry?.removeAttribute('aria-current');
  });

  function follow(event: MouseEvent): void {
    const target = (event.target as HTMLElement).closest('a')?.dataset.topic;
    if (target === undefined) return;
    event.preventDefault();
    help.show(target.startsWith('#') ? page + target : target);
  }

  /** Keys that scroll stay with the page, and Escape closes it rather than a dialog around it. */
  function keydown(event: KeyboardEvent): void {
    if (event.key === 'Escape') {
      event.preventDefault();
      help.close();
    }
    if (/^(Escape|Arrow(Up|Down)|Page|Home|End| )/.test(event.key)) event.stopPropagation();
  }

  function returnFocus(): () => void {
    const opener = document.activeElement;
    return () => opener instanceof HTMLElement && opener.focus();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (the keys and clicks are those of the links and fields inside) -->
<aside class="column" aria-label="Help" onkeydown={keydown} onclick={follow} {@attach returnFocus}>
  <div class="bar">
    <button
      class="quiet"
      aria-label="Back"
      title="Back"
      disabled={help.history.join() === ''}
      onclick={() => help.back()}
    >
      ←
    </button>
    <button class="quiet" onclick={() => help.show()}>Contents</button>
    <button class="quiet" onclick={() => help.show('glossary')}>Glossary</button>
    <input
      class="grow"
      type="search"
      aria-label="Search the manual"
      placeholder="Search"
      bind:value={query}
    />
    <button class="quiet" aria-label="Close the help" onclick={() => help.close()}>✕</button>
  </div>
  {#if results}
    <ul class="plain grow scroll" aria-label="Search results">
      {#each results as section (section)}
        <li>
          <button class="item" onclick={() => help.show(`${section.page}#${section.anchor}`)}>
            {section.title}
            {#if section.title !== titleOf(section.page)}<span class="muted">
                · {titleOf(section.page)}
              </span>{/if}
          </button>
        </li>
      {:else}
        <li class="empty">No page has all of those words.</li>
      {/each}
    </ul>
  {:else if page}
    <!-- eslint-disable-next-line svelte/no-at-html-tags -- Our own docs, with their raw HTML escaped. -->
    <article class="grow scroll" bind:this={article}>{@html htmlOf(page)}</article>
  {:else}
    {#if topic}<p class="warning">The manual has no entry for “{topic}”.</p>{/if}
    <ul class="plain grow scroll" aria-label="Contents">
      {#each CONTENTS as name (name)}
        <li><button class="item" onclick={() => help.show(name)}>{titleOf(name)}</button></li>
      {/each}
    </ul>
  {/if}
</aside>

<style>
  aside {
    border-right: 1px solid var(--line);
    background: var(--surface);
  }
  .bar {
    flex-wrap: nowrap;
    gap: 0;
    padding: 4px;
    border-bottom: 1px solid var(--line);
  }
  .bar button {
    padding-inline: 6px;
  }
  button.item {
    padding: 4px 14px;
  }
  article {
    padding: 0 14px 40vh;
    line-height: 1.5;
    overflow-wrap: break-word;
  }
  article :global {
    :is(h2, h3, h4) {
      padding-top: 14px;
      outline: 0;
      color: var(--text);
      font-size: 14px;
      letter-spacing: 0;
      text-transform: none;
    }
    h2 {
      font-size: 17px;
    }
    :is(p, ul, ol, pre, table) {
      margin-block: 8px;
    }
    :is(ul, ol) {
      padding-left: 22px;
    }
    li + li {
      margin-top: 5px;
    }
    a {
      color: var(--accent);
    }
    :is(pre, table) {
      display: block;
      overflow-x: auto;
      font-size: 12px;
    }
    pre {
      padding: 8px;
      border-radius: 4px;
      background: var(--raised);
      white-space: pre-wrap;
    }
    :is(th, td) {
      position: static;
      padding-inline: 4px;
      vertical-align: top;
    }
    /* The column is too narrow for three cells side by side, so the last, which is mostly the longest, goes below. */
    tr:has(> :nth-child(3)) {
      display: flex;
      flex-wrap: wrap;
      padding-block: 2px;
      border-bottom: 1px solid var(--line);
      > * {
        padding-block: 0;
        border: 0;
        background: none;
      }
      > :first-child {
        font-weight: 600;
      }
      > :last-child {
        flex-basis: 100%;
      }
    }
    table:has(tr > :nth-child(3)) > * {
      display: block;
    }
    /* The figures are drawn for a white page. */
    img {
      max-width: 100%;
      border-radius: 4px;
      background: #fff;
    }
    [aria-current] {
      background: var(--accent-soft);
    }
  }
</style>
