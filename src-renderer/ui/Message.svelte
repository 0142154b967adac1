<script lang="ts">
  const { text }: { text: string } = $props();

  /** A flag, or a number with its unit. A browser would end a line after the dashes or before the unit. */
  const UNBROKEN = /((?<![\w-])--?[A-Za-z][\w-]{0,24}|[−±+]?\d[\d.]{0,16} [nµmkM]?(?:V|s|Hz|Ω)(?!\w))/;
</script>

{#each text.split(UNBROKEN) as part, index (index)}{#if index % 2}<span>{part}</span>{:else}{part}{/if}{/each}

<style>
  span {
    white-space: nowrap;
  }
</style>
