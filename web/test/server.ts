import { readFile } from "node:fs/promises";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Site {
  /** The address of the folder, with its final slash. */
  url: string;
  /** Files to serve before those of the folder, by their path in it. */
  overlay: Map<string, string | Uint8Array>;
  /** The path in the folder of every request so far. */
  requests: string[];
  /** Sent with every file. */
  headers?: Record<string, string>;
  /** While set, it answers every request in place of the folder. */
  intercept?: (response: ServerResponse) => void;
  close(): void;
}

/** Serves a folder on loopback as the plainest static host would: from a subfolder, with no special headers. */
export async function serve(folder: string): Promise<Site> {
  const prefix = "/some/folder/";
  const overlay: Site["overlay"] = new Map();
  const requests: string[] = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://127.0.0.1");
    const path = pathname.slice(prefix.length).replace(/(^|\/)$/, "$1index.html");
    requests.push(path);
    if (site.intercept) return site.intercept(response);
    const body = overlay.get(path) ?? (await readFile(join(folder, path)).catch(() => undefined));
    if (body === undefined || !pathname.startsWith(prefix)) response.writeHead(404).end();
    else
      response
        .writeHead(200, { ...site.headers, "Content-Type": TYPES[extname(path)] ?? "text/plain" })
        .end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = (): void => {
    server.close();
    server.closeAllConnections();
  };
  const site: Site = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${prefix}`,
    overlay,
    requests,
    close,
  };
  return site;
}
