// Gives each [tabs] its strip of buttons, on the published page and in the editor. Without it, all panes are shown.
{
  const panesOf = (tabs) => [...tabs.querySelectorAll(".tab")].filter((pane) => pane.closest(".tabs") === tabs);
  const stripOf = (tabs) => tabs.querySelector(".tabs-strip");

  function select(tabs, chosen) {
    panesOf(tabs).forEach((pane, index) => {
      pane.toggleAttribute("data-open", pane === chosen);
      stripOf(tabs).children[index]?.setAttribute("aria-pressed", pane === chosen);
    });
  }

  function draw(tabs) {
    if (!tabs?.isConnected) return;
    const panes = panesOf(tabs);
    const buttons = panes.map((pane, index) => {
      const button = Object.assign(document.createElement("button"), { type: "button" });
      button.textContent = pane.querySelector(".tab-title").textContent || `Tab ${index + 1}`;
      button.addEventListener("click", () => select(tabs, pane));
      return button;
    });
    stripOf(tabs).replaceChildren(...buttons);
    // The editor leaves clicks here to this script.
    stripOf(tabs).setAttribute("data-mb-interactive", "");
    const caret = getSelection().anchorNode;
    select(
      tabs,
      panes.find((pane) => pane.contains(caret)) ?? panes.find((pane) => pane.matches("[data-open]")) ?? panes[0],
    );
  }

  const drawAll = () => document.querySelectorAll(".tabs").forEach(draw);
  drawAll();
  document.addEventListener("site:rendered", drawAll);

  document.addEventListener("macrobridge:preview", ({ detail: { element, macro, signal } }) => {
    if (macro !== "shortcode:tabs" && macro !== "shortcode:tab") return;
    const tabs = element.closest(".tabs") ?? element.querySelector(".tabs");
    draw(tabs);
    signal.addEventListener("abort", () => queueMicrotask(() => draw(tabs)));
  });
  document.addEventListener("macrobridge:reveal", ({ target }) => {
    if (target.matches(".tabs .tab")) select(target.closest(".tabs"), target);
  });
}
