import { SAMPLE_POST } from "./sample-post.ts";
import { addPost, PASSWORD, startWordPress, ZIP } from "./site.ts";

/** Starts WordPress with the plugin, sample shortcodes and a post, until Ctrl+C. Nothing is kept. */

const site = await startWordPress();
for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => void site.stop());
site.run(
  `require ABSPATH . 'wp-admin/includes/admin.php'; WP_Filesystem(); unzip_file($input, WP_PLUGIN_DIR);
   activate_plugin('macrobridge/macrobridge.php');`,
  ZIP,
);
const id = addPost(site, SAMPLE_POST);
console.log(`Open ${site.url}/wp-admin/post.php?post=${id}&action=edit&macrobridge=1`);
console.log(`Log in as admin, with the password ${PASSWORD}. Ctrl+C stops the site and removes it.`);
