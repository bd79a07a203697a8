/** The editor's own controls. */
export const CONTROL_STYLES = `
:where(:root, :host) {
  --mb-accent: #1d5fd1; --mb-on-accent: #fff; --mb-danger: #b42318; --mb-warning: #9a5b00;
  --mb-surface: #fff; --mb-surface-raised: #f4f5f7; --mb-text: #1b1f27; --mb-muted: #596273; --mb-border: #cfd4dc;
}
.mb-ui { font: 14px/1.4 system-ui, sans-serif; color: var(--mb-text); }
.mb-ui, .mb-ui * { box-sizing: border-box; }
.mb-overlay { display: contents; }
.mb-ui [popover] { position: fixed; inset: auto; margin: 0; }
.mb-popover { width: 320px; max-width: calc(100vw - 16px); max-height: calc(100vh - 16px); overflow: auto; padding: 14px;
  color: inherit; background: var(--mb-surface); border: 1px solid var(--mb-border); border-radius: 10px; box-shadow: 0 10px 32px #0003; }
.mb-ui .mb-title { margin: 0 0 10px; font-weight: 600; }
.mb-field { display: grid; gap: 3px; margin-bottom: 10px; }
.mb-field label { font-size: 12.5px; font-weight: 500; color: var(--mb-muted); }
.mb-field :is(input, select, textarea) { width: 100%; padding: 6px 8px; font: inherit; color: inherit; background: var(--mb-surface);
  border: 1px solid var(--mb-border); border-radius: 6px; }
.mb-ui :is(.mb-help, .mb-error) { margin: 0; font-size: 12.5px; color: var(--mb-muted); }
.mb-ui .mb-error { color: var(--mb-danger); }
.mb-actions { display: flex; gap: 8px; justify-content: flex-end; }
.mb-button { padding: 6px 12px; font: inherit; color: inherit; background: var(--mb-surface); border: 1px solid var(--mb-border); border-radius: 6px; cursor: pointer; }
.mb-primary { color: var(--mb-on-accent); background: var(--mb-accent); border-color: transparent; }
.mb-danger { margin-inline-end: auto; color: var(--mb-danger); border-color: transparent; }
.mb-status { position: fixed; z-index: 1000; inset: auto 16px 16px; width: fit-content; margin: auto; }
.mb-status:not(:empty) { padding: 10px 14px; color: var(--mb-surface); background: var(--mb-text); border-radius: 8px; }
.mb-panes:has(.mb-preview) { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 280px), 1fr)); gap: 16px; }
`;
