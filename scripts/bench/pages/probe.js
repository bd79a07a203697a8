/* Takes the times inside the page, where the test driver's own delays do not count. */

const textOf = (id) => document.getElementById(id)?.textContent;

/** `open` makes an editor, and resolves to a function that gives its text. */
export function probe(open) {
  const editable = () => document.querySelector("[contenteditable=true]");
  const bench = {
    /** From each key's event to the end of the layout that it causes, in ms since the navigation began. */
    keys: [],
    /** Resolves to the time until the editor is painted. */
    async start() {
      const began = performance.now();
      const source = JSON.parse(textOf("source") ?? "null") ?? undefined;
      bench.read = await open(document.getElementById("editor"), source, textOf("opened"));
      await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
      return performance.now() - began;
    },
  };
  window.bench = bench;

  let from = 0;
  addEventListener("keydown", () => (from = performance.now()), true);
  const afterInput = () => {
    let isDone = false;
    const finish = () => {
      if (isDone) return;
      isDone = true;
      editable().getBoundingClientRect();
      bench.keys.push({ from, to: performance.now() });
    };
    // The first of these comes once the editor has handled the input, and before the page is painted.
    requestAnimationFrame(finish);
    scheduler.postTask(finish, { priority: "user-blocking" });
  };
  addEventListener("beforeinput", afterInput, true);
  if (location.search === "?start") bench.ready = bench.start().then(() => editable().focus());
}
