import { randomUUID } from "node:crypto";
import { access, constants, open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

/** Writes beside the file and renames, so that it is always either the old or the new one, whole. */
export async function replaceFile(file: string, text: string): Promise<void> {
  // Following a link keeps it a link.
  const target = await realpath(file).catch(() => file);
  const old = await stat(target).catch(() => undefined);
  // A device or a pipe cannot be replaced.
  if (old && !old.isFile()) return writeFile(target, text);
  if (old) await access(target, constants.W_OK);
  const temporary = join(dirname(target), `.macrobridge-${randomUUID()}.tmp`);
  const handle = await open(temporary, "wx", old ? 0o600 : 0o666);
  try {
    try {
      await handle.writeFile(text);
      if (old) {
        // Only root may give a file away; for others it becomes theirs.
        await handle.chown(old.uid, old.gid).catch(() => undefined);
        await handle.chmod(old.mode);
      }
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
