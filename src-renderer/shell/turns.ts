/**
 * Makes a queue whose pieces of work run one after another, whether or not the earlier ones fail. Each caller gets a
 * promise of its own, so that an error which it does not catch still shows as a notice.
 */
export function takeTurns(): (work: () => Promise<void> | undefined) => Promise<void> {
  let last: Promise<unknown> = Promise.resolve();
  return async (work) => {
    const turn = last.then(work);
    last = turn.catch(() => {});
    await turn;
  };
}
