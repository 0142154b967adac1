<script lang="ts">
  import { openAnotherCapture } from './solutions.ts';
  import Step from './Step.svelte';
</script>

<p class="empty">
  Record the glass's pins, or the bus of its controller, while the display shows about ten different values.
  Note or film what it showed.
</p>
<section class="column" aria-label="Result">
  <Step number={1}>
    Open a capture of the glass or of its bus.
    {#snippet actions()}<button class="primary" onclick={openAnotherCapture}>
        Open a capture…
      </button>{/snippet}
  </Step>
</section>

<style>
  section {
    border-left: 1px solid var(--line);
  }
</style>
