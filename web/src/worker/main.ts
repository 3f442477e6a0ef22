// The script of a Web Worker: it runs wasm/solver, and carries its messages.
import "go-runtime";
import type { Bytes, FromWorker, RequestMessage, ToWorker } from "../engine/messages";

const waiting: RequestMessage[] = [];
let serve: ((request: RequestMessage) => void) | null = null;
let stopAsked = false;
let memory: WebAssembly.Memory | undefined;
let outOfMemory = false;

function post(message: FromWorker, given: Bytes[] = []): void {
  postMessage(message, { transfer: given.map((bytes) => bytes.buffer) });
}

// A message to oneself lets the event loop turn once; a timer would be held back by 4 ms or more.
const turn = new MessageChannel();
function afterOneTurn(action: () => void): void {
  turn.port1.onmessage = action;
  turn.port2.postMessage(null);
}

function deliver(): void {
  const receiver = serve;
  const request = receiver && waiting.shift();
  if (!request) return;
  serve = null;
  receiver(request);
}

const corralHost = {
  next(resume: (request: RequestMessage) => void): void {
    serve = resume;
    queueMicrotask(deliver);
  },
  report(json: string, buffers: Bytes[], resume: (proceed: boolean) => void): void {
    post({ type: "progress", json, buffers }, buffers);
    afterOneTurn(() => resume(!stopAsked));
  },
  reply(json: string, buffers: Bytes[]): void {
    const memoryBytes = memory?.buffer.byteLength ?? 0;
    post({ type: "reply", json, buffers, memoryBytes }, buffers);
  },
};

/** Go's runtime names the cause of a fatal error only on the console. */
function watchConsole(): void {
  const log = console.log;
  console.log = (line: unknown): void => {
    outOfMemory ||= String(line).includes("out of memory");
    log(line);
  };
}

async function run(module: WebAssembly.Module, atHand: number): Promise<void> {
  Object.assign(globalThis, { corralHost: { ...corralHost, memory: atHand } });
  watchConsole();
  const go = new Go();
  const instance = await WebAssembly.instantiate(module, go.importObject);
  memory = instance.exports.mem as WebAssembly.Memory;
  await go.run(instance);
}

function died(error?: unknown): void {
  post({ type: "died", outOfMemory: outOfMemory || error instanceof RangeError });
}

addEventListener("unhandledrejection", (event) => died(event.reason));
addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === "start") run(data.module, data.memory).then(died, died);
  else if (data.type === "stop") stopAsked = true;
  else {
    stopAsked = false;
    waiting.push(data);
    deliver();
  }
});
