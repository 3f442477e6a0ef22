// The service worker. It keeps one whole release, so that the site works with no network.
//
// Releases cannot mix: a file in assets/ is named by its content, and the few other files name the assets
// that they need. Those come from the network when it answers, so a new release shows at the next visit.
// Its worker takes over, and deletes the old files, once no tab uses them.

/** Set by the build. */
declare const RELEASE: {
  id: string;
  /** The integrity hash of each asset, by its path. */
  assets: Record<string, string>;
  /** The other files, by their path, each with the paths of the assets that it names. */
  pages: Record<string, string[]>;
};

// TypeScript cannot load its types for workers beside those for pages.
interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
const worker = self as unknown as {
  clients: { claim(): Promise<void> };
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

/** How long a connection may hang before the kept page is shown. */
const PATIENCE_MS = 4000;

const ROOT = new URL("./", location.href).href;
/** One origin may hold several copies of the site. */
const PREFIX = `corral ${ROOT} `;
const CACHE = PREFIX + RELEASE.id;

async function download(path: string, options: RequestInit): Promise<Response> {
  const response = await fetch(path, { mode: "same-origin", ...options });
  if (!response.ok) throw new Error(`${path}: status ${response.status}`);
  return response;
}

async function keepAsset(cache: Cache, path: string, integrity: string): Promise<void> {
  const response =
    (await caches.match(path)) ??
    (await download(path, { integrity, cache: "force-cache" }).catch(() =>
      download(path, { integrity, cache: "reload" }),
    ));
  await cache.put(path, response);
}

/** Some hosts rewrite HTML, so a page is known by the assets that it names, and not by its hash. */
async function keepPage(cache: Cache, path: string, assets: string[]): Promise<void> {
  const text = await (await download(path, { cache: "no-cache" })).text();
  if (!assets.every((asset) => text.includes(asset))) throw new Error(`${path} is of another release`);
  const type = path.endsWith(".js") ? "text/javascript" : "text/html";
  // A new response, since a browser refuses a kept one that came by a redirect.
  await cache.put(path, new Response(text, { headers: { "Content-Type": `${type}; charset=utf-8` } }));
}

/** Fails unless every file is there, as it does in the middle of an upload. The old release then stays. */
async function install(): Promise<void> {
  const cache = await caches.open(CACHE);
  await Promise.all([
    ...Object.entries(RELEASE.assets).map(([path, integrity]) => keepAsset(cache, path, integrity)),
    ...Object.entries(RELEASE.pages).map(([path, assets]) => keepPage(cache, path, assets)),
  ]);
}

async function activate(): Promise<void> {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function keptFirst(request: Request): Promise<Response> {
  return (await caches.match(request, { ignoreVary: true }).catch(() => undefined)) ?? fetch(request);
}

async function networkFirst(request: Request, path: string): Promise<Response> {
  const fresh = fetch(request, { cache: "no-cache" });
  const timeout = new Promise<null>((resolve) => setTimeout(resolve, PATIENCE_MS, null));
  const response = await Promise.race([fresh.catch(() => null), timeout]);
  if (response && response.status < 400) return response;
  return (await caches.match(path, { cacheName: CACHE })) ?? fresh;
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const [address, query] = request.url.replace(/#.*/s, "").split(/(?=\?)/);
  if (`${address}/` === ROOT) event.respondWith(Promise.resolve(Response.redirect(ROOT + (query ?? ""))));
  if (request.method !== "GET" || !request.url.startsWith(ROOT)) return;
  const path = request.url
    .slice(ROOT.length)
    .replace(/[?#].*/s, "")
    .replace(/(^|\/)$/, "$1index.html");
  if (path.startsWith("assets/")) event.respondWith(keptFirst(request));
  else if (Object.hasOwn(RELEASE.pages, path)) event.respondWith(networkFirst(request, path));
});

export {};
