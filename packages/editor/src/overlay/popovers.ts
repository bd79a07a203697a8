import { FORM_STYLES } from "./form-styles.ts";
import { addStyles } from "./styles.ts";

// What every form and panel needs, and no keystroke does. `Overlay.withPart` waits for it.

addStyles(FORM_STYLES);

export { spotBeside } from "./spot-beside.ts";
