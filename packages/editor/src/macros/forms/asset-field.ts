import type { AssetPage, AssetSummary } from "../../../../shared/src/protocol.ts";
import { button, h, hasFocusIn, iconButton, setChildren, tabStops } from "../../base/dom.ts";
import { fill } from "../../base/strings.ts";
import type { FieldProps } from "../../connection/options.ts";
import type { MacroContext } from "../context.ts";
import { assetPicker, thumbnail } from "./asset-picker.ts";

const LOOKUP_SIZE = 100;

/** One asset or an ordered list, with a picker that unfolds under it. Undefined if the host offers nothing to pick. */
export function assetField({ field, value, id, onChange }: FieldProps, context: MacroContext): HTMLElement | undefined {
  const { session, overlay } = context;
  const { strings, catalog } = session;
  if (!catalog?.assets.search && !catalog?.assets.upload) return undefined;
  const isList = field.type === "assets";
  const keyName = field.assetKey ?? "id";
  const known = new Map<string, AssetSummary>();
  const remember = (asset: AssetSummary): string => {
    const key = asset[keyName] ?? asset.id;
    known.set(key, asset);
    return key;
  };
  let keys = String(value ?? "")
    .split(",")
    .map((key) => key.trim())
    .filter(Boolean);
  const list = h("ol", { class: "mb-assets" });
  let picker: HTMLElement | undefined;

  function change(next: string[]): void {
    keys = next;
    draw();
    onChange(keys.length === 0 ? null : isList ? keys : keys[0]);
  }

  function draw(): void {
    const rows = keys.map((key, index) => {
      const name = known.get(key)?.title ?? key;
      const move = (direction: "up" | "down", to: number): HTMLElement => {
        const fits = to >= 0 && to < keys.length;
        const control = iconButton(
          direction,
          fill(direction === "up" ? strings.moveUp : strings.moveDown, { name }),
          () => {
            if (!fits) return;
            change(keys.toSpliced(index, 1).toSpliced(to, 0, key));
            list.children[to]?.querySelectorAll("button")[direction === "up" ? 0 : 1]?.focus();
          },
        );
        control.ariaDisabled = String(!fits);
        return control;
      };
      const remove = (): void => {
        opener.focus();
        change(keys.toSpliced(index, 1));
      };
      return h(
        "li",
        { class: "mb-row" },
        thumbnail(known.get(key) ?? {}),
        h("span", { class: "mb-name" }, name),
        isList && move("up", index - 1),
        isList && move("down", index + 1),
        (isList || !field.required) && iconButton("remove", fill(strings.removeItem, { name }), remove),
      );
    });
    setChildren(list, ...rows);
  }

  function pick(assets: AssetSummary[]): void {
    const picked = assets.map(remember);
    change(isList ? [...new Set([...keys, ...picked])] : picked.slice(0, 1));
    overlay.announce(fill(strings.inserted, { name: assets.map(({ title }) => title).join(", ") }));
    if (!isList) toggle();
  }

  function toggle(): void {
    picker?.remove();
    picker = picker ? undefined : dom.appendChild(assetPicker(context, field.assetType, pick));
    opener.ariaExpanded = String(!!picker);
    (picker ? tabStops(picker)[0] : opener)?.focus();
  }

  const opener = button(isList ? strings.add : strings.choose, toggle, { "aria-expanded": "false" });
  const dom = h(
    "div",
    { id, role: "group", "aria-labelledby": `${id}-label`, class: isList ? "mb-many" : "mb-one" },
    list,
    opener,
  );
  draw();
  // Once the form is on show, so that the search can take the focus.
  if (keys.length === 0 && (field.required || isList)) queueMicrotask(toggle);
  for (let start = 0; start < keys.length; start += LOOKUP_SIZE) {
    session.post<AssetPage>("assets", { [`${keyName}s`]: keys.slice(start, start + LOOKUP_SIZE) }).then(
      ({ assets }) => {
        assets.forEach(remember);
        const index = tabStops(list).findIndex(hasFocusIn);
        draw();
        tabStops(list)[index]?.focus();
      },
      () => {},
    );
  }
  return dom;
}
