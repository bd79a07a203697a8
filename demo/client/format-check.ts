import { api } from "./api.ts";
import { byId, create, debounce } from "./page.ts";

/** Shows what the settings in the form would lead to, before they are saved. */
export function startFormatCheck(form: HTMLFormElement): void {
  const verdict = byId("verdict");
  let latest = 0;
  async function check(): Promise<void> {
    const turn = ++latest;
    try {
      const { html } = await api<{ html: string }>("POST", form.dataset.check ?? "", new FormData(form));
      if (turn === latest) verdict.innerHTML = html;
    } catch (error) {
      if (turn === latest)
        verdict.replaceChildren(create("p", { className: "notice error" }, (error as Error).message));
    }
  }
  form.addEventListener("input", debounce(check, 200));
}
