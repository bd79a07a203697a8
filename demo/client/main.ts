import { startArticleForm } from "./article-form.ts";
import { startFormatCheck } from "./format-check.ts";
import { confirmSave, sendWithoutLeaving, startPublishButton } from "./forms.ts";
import { startInPlaceEditing } from "./in-place.ts";
import { SERVER, startPlayground } from "./playground.ts";

function each<Found extends HTMLElement>(selector: string, start: (element: Found) => unknown): void {
  // Authors may write data attributes too, but only inside the rendered text.
  for (const element of document.querySelectorAll<Found>(`${selector}:not(.prose *)`)) start(element);
}

each("[data-playground]", () => startPlayground(SERVER));
each("[data-edit-in-place]", startInPlaceEditing);
each("[data-article-form]", startArticleForm);
each("[data-check]", startFormatCheck);
each("[data-send]", sendWithoutLeaving);
each("[data-publish]", startPublishButton);
confirmSave();
