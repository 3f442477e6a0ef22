import type { Frame, Scene, Viewport } from "./scene";
import type { Layer, View } from "./view";

/** What pictures need from the page around them. All the pictures of a page share one host. */
export interface PictureHost {
  /** Calls figure.Service.Answer in a worker, best one that no long solve keeps busy. */
  ask(request: object): Promise<unknown>;
  /** The compiled viewer module, and a URL from which a script element can load wasm_exec.js. */
  viewer(): Promise<{ module: WebAssembly.Module; runtimeURL: string }>;
}

/** A result, with its name among several. */
export interface Labelled {
  label: string;
  result: object;
}

export interface Slider {
  name: string;
  label: string;
  min: number;
  max: number;
  value: number;
}

/** What the user may change of a picture: figure.Controls. */
export interface Controls {
  states: { name: string; label: string }[] | null;
  axes: string[] | null;
  sliders?: Slider[];
  layers?: Layer[];
  hidden?: Layer[];
  sets?: boolean;
  timeline?: boolean;
  pointable?: boolean;
}

export interface Answers {
  scene: { scene: Scene; controls: Controls };
  probe: { text?: string };
  csv: { text: string };
  svg: { text: string; frame: Frame };
  tikz: { text: string };
}

type Subject = { results: Labelled[]; view: View; at?: number[] } | { scene: Scene; viewport: Viewport };

export function ask<Want extends keyof Answers>(
  host: PictureHost,
  want: Want,
  subject: Subject,
): Promise<Answers[Want]> {
  return host.ask({ want, ...subject }) as Promise<Answers[Want]>;
}

/**
 * Wraps work that reads the present state. Calls made while it runs are served by one more run,
 * so a fast hand never builds up a queue. Each call resolves once a run that began after it has ended.
 */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<unknown> = Promise.resolve();
  let next: Promise<void> | undefined;
  return () => {
    if (!next) {
      next = running.then(() => {
        next = undefined;
        return work();
      });
      running = next.catch(() => {});
    }
    return next;
  };
}
