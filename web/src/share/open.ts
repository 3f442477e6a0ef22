// Opens what a stranger sent: an address or a file.
import type { Bytes } from "../engine/messages";
import type { App } from "../page/app";
import { h } from "../parts/dom";
import type { View } from "../session/state";
import { type Address, asView, viewOf } from "./address";
import { decodeRequest, unpackRequest } from "./requests";

/** The engine's limit on a result file, applied here before the bytes are read. */
const MAX_FILE_MIB = 256;
const TOO_LARGE = `This file is larger than the limit of ${MAX_FILE_MIB} MiB.`;

/** A problem or a result, ready to be shown. */
export type Opening = { view: View } & ({ text: string } | { result: Bytes; text?: string });

export async function show({ session }: Pick<App, "session">, opening: Opening): Promise<void> {
  document.querySelector(".toast.fault")?.remove(); // it was about what came before
  if ("result" in opening) await session.openResult(opening.result, opening.view, opening.text);
  else session.open(opening.text, opening.view);
}

/** Reads a stream, and gives up as soon as it passes the limit. */
export async function readLimited(stream: ReadableStream<Bytes>): Promise<Bytes> {
  const reader = stream.getReader();
  const chunks: Bytes[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_FILE_MIB * 2 ** 20) {
      await reader.cancel();
      throw new Error(TOO_LARGE);
    }
    chunks.push(next.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

async function fetchResult(path: string): Promise<Bytes> {
  const url = h("a", { href: path }); // unlike URL, it does not throw on nonsense
  if (url.origin !== location.origin || !url.protocol.startsWith("http")) {
    throw new Error(
      "A link can open only a result that lies on the same site. Download the file, and open it.",
    );
  }
  // In this mode a redirect to another origin fails before that origin is asked for anything.
  const response = await fetch(url.href, { mode: "same-origin" }).catch(() => null);
  if (!response?.ok || !response.body) {
    throw new Error(`The result ${url.pathname} could not be loaded from this site.`);
  }
  if (Number(response.headers.get("Content-Length")) > MAX_FILE_MIB * 2 ** 20) {
    await response.body.cancel();
    throw new Error(TOO_LARGE);
  }
  return readLimited(response.body);
}

export async function fromAddress({ pool }: Pick<App, "pool">, address: Address): Promise<Opening> {
  const { source, value, options } = address;
  if (source === "problem") return { text: value, view: viewOf(options) };
  if (source === "result") return { result: await fetchResult(value), view: viewOf(options) };
  const { text, view } = (await pool.ask(unpackRequest, { code: value })).value;
  return { text, view: viewOf(options, asView(view)) };
}

export async function fromFile({ pool }: Pick<App, "pool">, file: File): Promise<Opening> {
  if (file.size > MAX_FILE_MIB * 2 ** 20) throw new Error(TOO_LARGE);
  const bytes = await readLimited(file.stream());
  const start = await file.slice(0, 256).text();
  if (/^\s*<!doctype html/i.test(start)) throw new Error("This is a page. Open it in a tab of its own.");
  if (/\.json$/i.test(file.name) || /^\s*\{\s*"/.test(start)) return { result: bytes, view: {} };
  return { text: (await pool.ask(decodeRequest, null, [bytes])).value, view: {} };
}
