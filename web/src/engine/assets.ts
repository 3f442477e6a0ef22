/** The files that the page loads late, by their plain names, such as "solver.wasm". Each is loaded once. */
export interface Assets {
  blob(name: string): Promise<Blob>;
  /** A compiled module, which can be posted to a worker or to a frame of the same origin. */
  module(name: string): Promise<WebAssembly.Module>;
  /** A blob: address of a script, which a worker or a frame can run on any origin, and from disk. */
  scriptUrl(name: string): Promise<string>;
}

/** Makes a function remember its successes. A failure is forgotten, so that it can be tried again. */
function remembering<T>(make: (name: string) => Promise<T>): (name: string) => Promise<T> {
  const made = new Map<string, Promise<T>>();
  return (name) => {
    let promise = made.get(name);
    if (!promise) {
      promise = make(name);
      made.set(name, promise);
      promise.catch(() => made.delete(name));
    }
    return promise;
  };
}

/** A browser keeps the code of a module for later visits only if it is compiled from the host's own response. */
function compile(response: Response): Promise<WebAssembly.Module> {
  const headers = { "Content-Type": "application/wasm" };
  const isTyped = response.headers.get("Content-Type") === headers["Content-Type"];
  return WebAssembly.compileStreaming(isTyped ? response : new Response(response.body, { headers }));
}

/** Assets from any source of bytes. */
export function createAssets(load: (name: string) => Promise<Response>): Assets {
  const blob = remembering(async (name) => (await load(name)).blob());
  return {
    blob,
    module: remembering(async (name) => compile(await load(name))),
    scriptUrl: remembering(async (name) =>
      URL.createObjectURL(new Blob([await blob(name)], { type: "text/javascript" })),
    ),
  };
}

/** The assets of the site whose index.html lies at or in root. */
export function siteAssets(root: string | URL): Assets {
  return createAssets(async (name) => {
    const response = await fetch(new URL(ASSET_PATHS[name] ?? name, root)).catch(() => null);
    if (!response?.ok) throw new Error(`${name} could not be loaded. Check the connection, and try again.`);
    return response;
  });
}
