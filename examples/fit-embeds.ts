import { fitEmbeds } from "macrobridge/embeds";

fitEmbeds();
