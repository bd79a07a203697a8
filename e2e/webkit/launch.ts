import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as pause } from "node:timers/promises";

const START_MS = 30_000;
/** WebDriver's code points for keys that type nothing. */
const KEYS = {
  Backspace: "\ue003",
  Tab: "\ue004",
  Enter: "\ue006",
  "\n": "\ue006",
  Shift: "\ue008",
  Control: "\ue009",
  Alt: "\ue00a",
  Escape: "\ue00c",
  End: "\ue010",
  Home: "\ue011",
  ArrowLeft: "\ue012",
  ArrowUp: "\ue013",
  ArrowRight: "\ue014",
  ArrowDown: "\ue015",
  Delete: "\ue017",
};

async function listen() {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

/** The part of Puppeteer's page that the shared tests use, over W3C WebDriver. */
function pageFor(command) {
  const keys = (...actions) => command("actions", { actions: [{ type: "key", id: "keyboard", actions }] });
  const down = (key) => ({ type: "keyDown", value: KEYS[key] ?? key });
  const up = (key) => ({ type: "keyUp", value: KEYS[key] ?? key });
  return {
    goto: (url) => command("url", { url }),
    evaluate(code, argument = null) {
      const script = typeof code === "string" ? `return ${code}` : `return (${code})(arguments[0])`;
      return command("execute/sync", { script, args: [argument] });
    },
    keyboard: {
      down: (key) => keys(down(key)),
      up: (key) => keys(up(key)),
      press: (key) => keys(down(key), up(key)),
      async type(text) {
        for (const key of text) await keys(down(key), up(key));
      },
    },
    mouse: {
      click(x, y) {
        const actions = [
          { type: "pointerMove", x: Math.round(x), y: Math.round(y) },
          { type: "pointerDown", button: 0 },
          { type: "pointerUp", button: 0 },
        ];
        return command("actions", { actions: [{ type: "pointer", id: "mouse", actions }] });
      },
    },
  };
}

/** Starts WebKitGTK through its WebDriver server. It needs a display, such as that of `xvfb-run`. */
export async function launchWebKit() {
  const spare = await listen();
  const { port } = spare.address();
  await once(spare.close(), "close");
  const driver = spawn(process.env.WEBKIT_DRIVER_PATH ?? "WebKitWebDriver", [`--port=${port}`], { stdio: "ignore" });
  await once(driver, "spawn").catch(() => {
    throw new Error("WebKitWebDriver was not found. Install webkit2gtk-driver, or set WEBKIT_DRIVER_PATH.");
  });
  const send = async (path, body, method = body ? "POST" : "GET") => {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  };
  // All but loopback goes to a proxy that hangs up.
  const deadEnd = await listen();
  const address = `127.0.0.1:${deadEnd.address().port}`;
  const proxy = { proxyType: "manual", httpProxy: address, sslProxy: address, noProxy: ["127.0.0.1"] };
  const stop = () => {
    driver.kill();
    deadEnd.close();
  };
  try {
    const deadline = Date.now() + START_MS;
    while (!(await send("status").catch(() => false)) && Date.now() < deadline) await pause(50);
    const { sessionId } = await send("session", { capabilities: { alwaysMatch: { proxy } } });
    const command = (path, body) => send(`session/${sessionId}/${path}`, body);
    await command("window/rect", { width: 1200, height: 900 });
    return { page: pageFor(command), close: () => send(`session/${sessionId}`, undefined, "DELETE").finally(stop) };
  } catch (error) {
    stop();
    throw error;
  }
}
