// The main job, the Certificate tab, a link, an embed and the single file in Firefox, driven over its
// Marionette protocol. FIREFOX names the program: build.sh finds it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { connect } from "node:net";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { pathToFileURL } from "node:url";
import { corral, scratch, solved } from "./command";
import { until } from "./harness";
import { RADIAL } from "./problems";
import { serve } from "./server";

type Send = <T>(command: string, params?: object) => Promise<T>;

/** A message is its length, a colon and JSON. A reply is [1, id, error, result]. */
function marionette(port: number): Promise<Send> {
  const socket = connect(port, "127.0.0.1").on("error", () => {});
  const waiting: ((reply: unknown[]) => void)[] = [];
  const send: Send = (command, params = {}) =>
    new Promise((resolve, reject) => {
      const json = JSON.stringify([0, waiting.length, `WebDriver:${command}`, params]);
      waiting.push(([, , error, result]) =>
        error ? reject(new Error(JSON.stringify(error))) : resolve((result as { value: never })?.value),
      );
      socket.write(`${Buffer.byteLength(json)}:${json}`);
    });
  let unread = Buffer.alloc(0);
  return new Promise((greeted) => {
    socket.on("data", (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      for (let colon = unread.indexOf(":"); colon > 0; colon = unread.indexOf(":")) {
        const end = colon + 1 + Number(unread.subarray(0, colon));
        if (unread.length < end) return;
        const message = JSON.parse(unread.subarray(colon + 1, end).toString());
        unread = unread.subarray(end);
        if (Array.isArray(message)) waiting[message[1]]?.(message);
        else greeted(send);
      }
    });
  });
}

async function startFirefox(t: TestContext, program: string): Promise<Send> {
  // Whatever Firefox would ask of other hosts goes to a proxy that has nothing.
  const proxy = await serve(scratch);
  const { hostname, port: proxyPort } = new URL(proxy.url);
  const preferences = {
    "marionette.port": 0,
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(proxyPort),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(proxyPort),
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.connectivity-service.enabled": false,
    "network.captive-portal-service.enabled": false,
    "network.trr.mode": 5,
  };
  const profile = mkdtempSync(join(scratch, "profile-"));
  const lines = Object.entries(preferences).map(
    (pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`,
  );
  writeFileSync(join(profile, "user.js"), lines.join(""));
  const firefox = spawn(program, ["--headless", "--marionette", "--no-remote", "--profile", profile], {
    stdio: "ignore",
  });
  t.after(async () => {
    firefox.kill();
    await once(firefox, "exit");
    proxy.close();
  });
  const port = await until("Marionette", () =>
    readFile(join(profile, "MarionetteActivePort"), "utf8").catch(() => ""),
  );
  const send = await marionette(Number(port));
  await send("NewSession");
  return send;
}

const program = process.env.FIREFOX ?? "";
const skip = !program && !process.env.CI && "Firefox is not installed";

test("Firefox solves, and opens a link, an embed and the single file", { skip }, async (t) => {
  const [site, notes] = [await serve("dist"), await serve(scratch)];
  t.after(() => [site, notes].map((server) => server.close()));
  const send = await startFirefox(t, program);
  const wait = <T>(what: string, expression: string): Promise<NonNullable<T>> =>
    until(what, () => send<T>("ExecuteScript", { script: `return ${expression}`, args: [] }));
  const visit = async (url: string): Promise<void> => {
    await send("Navigate", { url: "about:blank" });
    await send("Navigate", { url });
  };
  const bound = async (): Promise<number> => {
    const picture = 'document.querySelector("corral-picture")?.shadowRoot.querySelector("corral-stage")';
    await wait("a picture", `${picture}?.dataset.renderer`);
    return Number(
      await wait("a proof", `document.querySelector("#bound[data-status=proved]")?.dataset.value`),
    );
  };
  const result = solved(RADIAL);
  const assertBound = async (): Promise<void> =>
    assert.ok(Math.abs((await bound()) - JSON.parse(result).bound) < 1e-4);

  await visit(site.url);
  assert.ok((await bound()) > 0);
  await wait("the service worker", "!!navigator.serviceWorker.controller");

  const find = async (value: string): Promise<string | undefined> =>
    Object.values(await send<Record<string, string>>("FindElement", { using: "css selector", value }))[0];
  await send("ElementClick", { id: await find(".cm-content") });
  const control = process.platform === "darwin" ? "\ue03d" : "\ue009";
  const [down, up] = ["keyDown", "keyUp"].map((type) => (value: string) => ({ type, value }));
  const press = (keys: string): unknown[] => [...keys].flatMap((key) => [down?.(key), up?.(key)]);
  const actions = [
    down?.(control),
    ...press("a"),
    up?.(control),
    ...press(RADIAL.replaceAll("\n", "\ue006")),
  ];
  await send("PerformActions", { actions: [{ type: "key", id: "keyboard", actions }] });
  await wait(
    "the typed system",
    '/For r = 0.5,/.test(document.querySelector("#bound[data-status]")?.textContent)',
  );
  await assertBound();
  await send("Refresh");
  await assertBound();

  await send("ElementClick", { id: await find("#tab-certificate") });
  const heights = await wait<number[]>(
    "the theorem",
    `document.querySelector(".theorem[data-kind=proved]") &&
      [...document.querySelectorAll(".certificate math")].map((math) => math.getBoundingClientRect().height)`,
  );
  assert.ok(heights.length > 5 && heights.every((height) => height > 8), `${heights}`);
  await wait("no fault in the formulas", '!document.querySelector(".temml-error")');

  await visit(corral(["link", "-", "--base", site.url], RADIAL).trim());
  await assertBound();

  const demo = `<corral-demo>${RADIAL}</corral-demo>`;
  notes.overlay.set("index.html", `<!doctype html><script src="${site.url}embed.js"></script>${demo}${demo}`);
  await visit(notes.url.replace("127.0.0.1", "localhost"));
  await wait("two frames", "window.length === 2");
  for (const id of [0, 1]) {
    await send("SwitchToFrame", { id });
    await assertBound();
    await send("SwitchToParentFrame");
  }

  writeFileSync(join(scratch, "single.html"), corral(["page", "-"], result));
  await visit(pathToFileURL(join(scratch, "single.html")).href);
  await assertBound();
});
