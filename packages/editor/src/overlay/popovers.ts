/** What every form and panel needs, and no keystroke does. `Overlay.withPart` waits for it. */

export { FORM_STYLES } from "./form-styles.ts";
export { spotBeside } from "./spot-beside.ts";
