import { api } from "./api.ts";
import { tell, warn } from "./toast.ts";

/** For `data-send="METHOD /path"`. A refusal leaves the form as it was filled in. */
export function sendWithoutLeaving(form: HTMLFormElement): void {
  const [method = "", path = ""] = form.dataset.send?.split(" ") ?? [];
  let sending = false;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (sending || (form.dataset.confirm && !confirm(form.dataset.confirm))) return;
    sending = true;
    await api<{ location: string }>(method, path, new FormData(form)).then(
      (reply) => location.assign(reply.location),
      warn,
    );
    sending = false;
  });
}

export function startPublishButton(button: HTMLButtonElement): void {
  const { article, publish = "" } = button.dataset;
  button.addEventListener("click", () =>
    api("PUT", `/api/articles/${article}`, JSON.parse(publish)).then(
      () => location.assign(`/articles/${article}?saved`),
      warn,
    ),
  );
}

/** A save that leads to another page is confirmed there, once. */
export function confirmSave(): void {
  if (location.search !== "?saved") return;
  history.replaceState(null, "", location.pathname);
  tell("Saved.");
}
