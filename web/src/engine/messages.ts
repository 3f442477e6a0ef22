// The messages between the page and a worker. The other end is internal/bridge.

import type { Fault } from "./wire";

/** Equal to bridge.Version. */
export const VERSION = 1;

export type Bytes = Uint8Array<ArrayBuffer>;

export interface RequestMessage {
  type: "request";
  version: number;
  name: string;
  params: string;
  buffers: Bytes[];
}

export type ToWorker =
  /** The memory is the bytes that a solve may need on this device. */
  { type: "start"; module: WebAssembly.Module; memory: number } | RequestMessage | { type: "stop" };

export type FromWorker =
  | { type: "progress"; json: string; buffers: Bytes[] }
  | { type: "reply"; json: string; buffers: Bytes[]; memoryBytes: number }
  | { type: "died"; outOfMemory: boolean };

/** A request that internal/bridge serves, with the types of its parameters, its value and its progress. */
export interface Request<Params, Value, Progress = never> {
  readonly name: string;
  /** Never set: it only carries the types. */
  readonly types?: [Params, Value, Progress];
}

export interface Reply<Value> {
  value: Value;
  buffers: Bytes[];
}

/** The engine refused a request. The faults have places where the text was the cause. */
export class Refusal extends Error {
  readonly faults: Fault[];

  constructor(message: string, faults: Fault[] = []) {
    super(message);
    this.faults = faults;
  }
}

/** A job was ended before it had an answer. */
export class Cancelled extends Error {
  override readonly name = "Cancelled";
}

/** Goes by name, because the pool may belong to another frame, whose classes are not ours. */
export function isCancelled(error: unknown): boolean {
  return (error as Error | undefined)?.name === "Cancelled";
}

/** What to tell the user of anything that was thrown. */
export function explain(error: unknown): string {
  const message = (error as Error | undefined)?.message?.trim() ?? String(error);
  return message.charAt(0).toUpperCase() + message.slice(1) + (/[.?!]$/.test(message) ? "" : ".");
}
