// The single file is template.html, with each <!--pack NAME PATH--> replaced by an element that holds
// that file, gzipped and in base 64. cmd/corral/page.go fills the same template.
import { type Assets, createAssets } from "../engine/assets";
import type { Bytes } from "../engine/messages";
import type { View } from "../session/state";
import { asView } from "./address";
import { type Opening, readLimited } from "./open";

const TEMPLATE = "template.html";
const RESULT = "result.json";
const VIEW = "view.json";

function packedText(name: string): string | undefined {
  return document.querySelector(`script[data-packed="${name}"]`)?.textContent ?? undefined;
}

export function isSingleFile(): boolean {
  return document.documentElement.hasAttribute("data-single");
}

async function unpack(name: string): Promise<Bytes> {
  const { body } = await fetch(`data:application/gzip;base64,${packedText(name)}`).catch(() => ({
    body: null,
  }));
  if (!body) throw new Error(`This page is incomplete: ${name} is cut off or missing.`);
  return readLimited(body.pipeThrough(new DecompressionStream("gzip")));
}

async function pack(content: Blob): Promise<string> {
  const gzipped = await new Response(content.stream().pipeThrough(new CompressionStream("gzip"))).blob();
  const reader = new FileReader();
  await new Promise((resolve, reject) => {
    reader.onload = resolve;
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(gzipped);
  });
  return `${reader.result}`.replace(/^.*?,/, "");
}

/** The assets that the single file holds. */
export function packedAssets(): Assets {
  return createAssets(async (name) => new Response(await unpack(name)));
}

/** The result that the single file holds. */
export async function packedResult(): Promise<Opening> {
  const view = asView(JSON.parse(new TextDecoder().decode(await unpack(VIEW))));
  return { result: await unpack(RESULT), view };
}

async function fromSite(path: string): Promise<Blob> {
  const response = await fetch(path).catch(() => null);
  if (!response?.ok) throw new Error("The page could not be saved. Check the connection, and try again.");
  return response.blob();
}

/** Makes the single file for a result, from the site or from the single file that is running. */
export async function singleFile(result: Bytes, view: View): Promise<Blob> {
  const template = isSingleFile() ? new Blob([await unpack(TEMPLATE)]) : await fromSite(TEMPLATE);
  const own: Record<string, Blob> = {
    [TEMPLATE]: template,
    [RESULT]: new Blob([result]),
    [VIEW]: new Blob([JSON.stringify(view)]),
  };
  const fill = async (marker: string): Promise<string> => {
    const [name = "", path = ""] = marker.split(" ");
    const given = own[name];
    const packed = given ? await pack(given) : (packedText(name) ?? (await pack(await fromSite(path))));
    return `<script type="application/gzip" data-packed="${name}">${packed}</script>`;
  };
  // This script is in the template, so it must not spell out the start of a comment.
  const parts = (await template.text()).split(/<!-{2}pack (.+?)-->/);
  const filled = await Promise.all(parts.map((part, i) => (i % 2 ? fill(part) : part)));
  return new Blob(filled, { type: "text/html" });
}
