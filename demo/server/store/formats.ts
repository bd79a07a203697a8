import { type FormatSettings, parseFormats, stringifyFormats } from "macrobridge/server";
import { atomically, type Database } from "./database.ts";

export interface SiteFormats {
  /** The site's own formats, and the built-in ones that it has changed. */
  formats: Readonly<Record<string, FormatSettings>>;
  /** Names of the formats in which only administrators may write. */
  reserved: string[];
}

export class Formats {
  constructor(private readonly database: Database) {}

  private setting(name: string): string {
    return (this.database.prepare("SELECT json FROM settings WHERE name = ?").get(name) as { json: string }).json;
  }

  /** The library's versioned JSON. */
  json(): string {
    return this.setting("formats");
  }

  reserved(): string[] {
    return JSON.parse(this.setting("reserved_formats"));
  }

  read(): SiteFormats {
    return { formats: parseFormats(this.json()), reserved: this.reserved() };
  }

  write({ formats, reserved }: SiteFormats): void {
    atomically(this.database, () => {
      const replace = this.database.prepare("REPLACE INTO settings VALUES (?, ?)");
      replace.run("formats", stringifyFormats(formats));
      replace.run("reserved_formats", JSON.stringify(reserved));
    });
  }
}
