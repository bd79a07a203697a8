import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readlinkSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { findOnPath } from "../../../scripts/tools.ts";
import { findPhp, findWordPress, installPackages, unpackPackage } from "../../../scripts/wordpress/install.ts";

/** A real WordPress with a database of its own in a temporary folder, on loopback. It reaches no other host. */

export const PASSWORD = "macrobridge";
export const ZIP = resolve(import.meta.dirname, "../../../build/macrobridge.zip");
const THEME = "twentytwentyone";

export interface Site {
  url: string;
  /** Runs PHP inside WordPress, where `$input` is `input`, and gives what it returns. */
  run<Result>(code: string, input?: unknown): Result;
  stop(): Promise<void>;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as { port: number };
  await new Promise((closed) => server.close(closed));
  return port;
}

async function waitFor(what: string, isReady: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 60_000; !(await isReady()); await setTimeout(100))
    if (Date.now() > deadline) throw new Error(`${what} did not start.`);
}

function copyWordPress(root: string): void {
  cpSync(findWordPress(), root, { recursive: true, verbatimSymlinks: true });
  // Debian's package links to libraries that other packages install.
  if (!existsSync("/usr/share/javascript/underscore")) installPackages("libjs-underscore", "php-getid3");
  for (const entry of readdirSync(root, { recursive: true, withFileTypes: true }).filter((one) =>
    one.isSymbolicLink(),
  )) {
    const link = join(entry.parentPath, entry.name);
    const target = resolve(dirname(link).replace(root, "/usr/share/wordpress"), readlinkSync(link));
    rmSync(link);
    if (existsSync(target)) symlinkSync(target, link);
  }
  const theme = unpackPackage(`wordpress-theme-${THEME}`, `usr/share/wordpress/wp-content/themes/${THEME}`);
  cpSync(theme, join(root, "wp-content/themes", THEME), { recursive: true });
  cpSync(join(import.meta.dirname, "mu-plugins"), join(root, "wp-content/mu-plugins"), { recursive: true });
}

function writeConfig(root: string, url: string, socket: string): void {
  const constants = {
    ...{
      DB_NAME: "wordpress",
      DB_USER: "root",
      DB_PASSWORD: "",
      DB_HOST: `localhost:${socket}`,
      DB_CHARSET: "utf8mb4",
    },
    ...{ WP_HOME: url, WP_SITEURL: url, WP_DEFAULT_THEME: THEME, FS_METHOD: "direct" },
    ...{ WP_HTTP_BLOCK_EXTERNAL: true, DISABLE_WP_CRON: true, AUTOMATIC_UPDATER_DISABLED: true },
  };
  const lines = Object.entries(constants).map(([name, value]) => `define('${name}', ${JSON.stringify(value)});`);
  writeFileSync(
    join(root, "wp-config.php"),
    `<?php\n${lines.join("\n")}\n$table_prefix = 'wp_';\nrequire ABSPATH . 'wp-settings.php';\n`,
  );
}

/** Its users are `admin`, `editor` and `contributor`. The plugin is not installed yet. */
export async function startWordPress(): Promise<Site> {
  const php = findPhp("mysql", "gd", "xml");
  if (!findOnPath("mariadb-install-db")) installPackages("mariadb-server");
  const folder = mkdtempSync(join(tmpdir(), "macrobridge-wordpress-"));
  const [root, socket] = [join(folder, "site"), join(folder, "mysql.sock")];
  const url = `http://127.0.0.1:${await freePort()}`;
  const children: ChildProcess[] = [];
  const stop = async (): Promise<void> => {
    const running = children.filter(({ exitCode, signalCode }) => exitCode === null && signalCode === null);
    // PHP's server has workers, so each whole group is ended.
    for (const { pid } of running) process.kill(-(pid as number));
    await Promise.all(running.map((child) => once(child, "exit")));
    rmSync(folder, { recursive: true });
  };
  const run = <Result>(code: string, input: unknown = null, before = ""): Result => {
    const script = `${before} require '${root}/wp-load.php'; $input = json_decode(stream_get_contents(STDIN), true);
      echo json_encode((function () use ($input) { ${code} })());`;
    const options = { input: JSON.stringify(input), encoding: "utf8", maxBuffer: 1e8, stdio: "pipe" } as const;
    return JSON.parse(execFileSync(php, ["-d", "display_errors=stderr", "-r", script], options));
  };
  try {
    copyWordPress(root);
    writeConfig(root, url, socket);
    const database = ["--no-defaults", `--datadir=${join(folder, "data")}`, `--user=${userInfo().username}`];
    execFileSync("mariadb-install-db", [...database, "--auth-root-authentication-method=normal", "--skip-test-db"], {
      stdio: "pipe",
    });
    const alone = { stdio: "ignore", detached: true } as const;
    const server = findOnPath("mariadbd") ?? "/usr/sbin/mariadbd";
    children.push(
      spawn(
        server,
        [...database, `--socket=${socket}`, "--skip-networking", "--innodb-flush-log-at-trx-commit=0"],
        alone,
      ),
    );
    await waitFor("MariaDB", () => existsSync(socket));
    const install = `require ABSPATH . 'wp-admin/includes/upgrade.php';
      wp_install('Harbour Post', 'admin', 'admin@example.org', false, '', $input);
      foreach (['editor', 'contributor'] as $role) wp_insert_user(['user_login' => $role, 'user_pass' => $input, 'role' => $role]);`;
    const prepare = `define('WP_INSTALLING', true); function wp_new_blog_notification() {}
      (new mysqli('localhost', 'root', '', '', 0, '${socket}'))->query('CREATE DATABASE wordpress');`;
    run(install, PASSWORD, prepare);
    const settings = ["opcache.enable_cli=1", "upload_max_filesize=20M", "post_max_size=20M"].flatMap((setting) => [
      "-d",
      setting,
    ]);
    const env = { ...process.env, PHP_CLI_SERVER_WORKERS: "4" };
    children.push(spawn(php, [...settings, "-S", new URL(url).host, "-t", root], { ...alone, env }));
    await waitFor("PHP's server", () => fetch(`${url}/wp-login.php`).catch(() => false));
  } catch (error) {
    await stop();
    throw error;
  }
  return { url, run, stop };
}

export const addPost = (site: Site, source: string, fields: object = {}): number =>
  site.run("kses_remove_filters(); return wp_insert_post(wp_slash($input));", {
    ...{ post_title: "A day at the harbour", post_status: "publish", post_author: 1, post_content: source },
    ...fields,
  });
