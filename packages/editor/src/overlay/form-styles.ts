/** Forms, lists and pickers. See `CONTROL_STYLES` for the selector. */
export const FORM_STYLES = `
.mb-ui:not(#_) {
.mb-form, .mb-insert, .mb-entries[popover] { width: 330px; }
.mb-form { padding: 14px 14px 0; scroll-padding-bottom: 60px; }
.mb-library { width: 480px; padding: 10px; }
.mb-insert { display: flex; flex-direction: column; gap: 4px; padding: 6px; }
.mb-insert .mb-help:not(:empty) { padding: 8px; }
.mb-entries { height: fit-content; max-block-size: 300px; overflow: auto; }
.mb-choices { max-block-size: 180px; margin-top: 4px; }
.mb-entries[popover] { max-height: min(300px, 45vh) !important; }
[role=option] { display: grid; grid-template-columns: 1fr auto; align-items: baseline; gap: 0 8px; padding: 6px 8px; border-radius: 6px; cursor: pointer; }
[role=option] b, .mb-title { font-weight: 600; }
[role=option] code { font: 11.5px ui-monospace, monospace; color: var(--mb-muted); }
[role=option] small { grid-column: 1 / -1; }
[role=option] > *, .mb-name, .mb-tile > span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.mb-value { color: var(--mb-text); font-style: italic; }
.mb-title, .mb-problem:not(:empty) { margin-bottom: 10px; }
.mb-field { display: grid; grid-template-columns: minmax(0, 1fr); margin-bottom: 10px; }
.mb-field > :not(:first-child, p:empty) { margin-top: 3px; }
label { font-weight: 500; }
:is(input, select, textarea):where(:not([type=checkbox], [type=radio], [type=color], [type=range])), .mb-rich { width: 100%; min-width: 0; min-height: 32px; padding: 5px 8px; font: inherit; color: inherit;
background: var(--mb-surface); border: 1px solid color-mix(in srgb, var(--mb-muted) 70%, var(--mb-surface)); border-radius: 6px; resize: vertical; }
::placeholder { color: var(--mb-muted); }
[aria-invalid=true]:not(#_) { border-color: var(--mb-danger); outline-color: var(--mb-danger); }
textarea[name=source] { font-family: ui-monospace, monospace; direction: ltr; }
.mb-field-boolean:has(> input) { grid-template-columns: auto 1fr; align-items: center; column-gap: 8px;
> input { grid-area: 1 / 1; width: 18px; height: 18px; margin: 3px 0 !important; accent-color: var(--mb-accent); }
> label { font: inherit; color: inherit; }
> p { grid-column: 2; } }
.mb-row, .mb-rich-field, .mb-one { display: flex; align-items: center; gap: 4px; }
.mb-row > :is(.mb-name, .mb-help) { flex: 1; }
.mb-row > small { flex: none; }
.mb-rich-field { gap: 0; align-items: start; }
.mb-rich-field > :is(.mb-rich, textarea) { margin-inline-end: 4px; white-space: pre-wrap; overflow-wrap: anywhere; }
.mb-rich a { color: var(--mb-accent); text-decoration: underline; }
.mb-actions { position: sticky; bottom: 0; flex-wrap: wrap; display: flex; gap: 6px; justify-content: end; margin: 0 -14px; padding: 10px 14px; background: var(--mb-surface); border-top: 1px solid var(--mb-border); }
.mb-button { flex: none; min-height: 32px; padding: 0 10px; font-weight: 500; border: 1px solid var(--mb-border); }
.mb-button:hover { background: var(--mb-surface-raised); }
.mb-button.mb-primary { color: var(--mb-on-accent); background: var(--mb-accent); border-color: transparent; outline-offset: 2px; }
.mb-danger { margin-inline: -6px auto; padding: 0 6px; color: var(--mb-danger); border-color: transparent; }
.mb-one { flex-wrap: wrap; }
.mb-one > ol:not(:empty) { flex: 1; min-width: 0; }
.mb-many li { margin-bottom: 4px; }
.mb-name { padding: 0 4px; }
.mb-thumbnail { display: grid; flex: none; place-items: center; width: 44px; aspect-ratio: 4 / 3; overflow: hidden; color: var(--mb-muted); background: var(--mb-surface-raised); border-radius: 4px; }
.mb-thumbnail img { width: 100%; aspect-ratio: inherit; object-fit: cover; }
.mb-picker { display: grid; grid-template-columns: minmax(0, 1fr); gap: 4px; width: 100%; border-radius: 6px; }
.mb-field .mb-picker { margin-top: 4px; }
.mb-dropping { outline: 2px dashed var(--mb-accent); outline-offset: 2px; }
.mb-grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(84px, 1fr)); grid-auto-rows: max-content; height: 200px; overflow: auto; }
.mb-library .mb-grid { height: min(310px, 45vh); }
.mb-grid > p { grid-column: 1 / -1; padding: 24px 0; text-align: center; }
.mb-grid[aria-busy=true] img { opacity: .5; }
.mb-tile { display: grid; grid-template-columns: minmax(0, 1fr); gap: 2px; padding: 4px; font-size: 12px; }
.mb-tile .mb-thumbnail { width: 100%; }
@media (pointer: coarse) { .mb-button { min-height: 40px; } input, select, textarea, .mb-rich { font-size: 16px !important; } }
}
`;
