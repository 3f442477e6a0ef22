import type { Assets } from "./assets";
import {
  type Bytes,
  Cancelled,
  type FromWorker,
  Refusal,
  type Reply,
  type ToWorker,
  VERSION,
} from "./messages";
import type { Fault } from "./wire";

/** A module's memory never shrinks, so a worker that has grown past this is replaced when its task ends. */
const RETIRE_BYTES = 384 * 2 ** 20;

export interface Task {
  name: string;
  params: unknown;
  buffers: Bytes[];
  onProgress?(progress: unknown, buffers: Bytes[]): void;
  resolve(reply: Reply<unknown>): void;
  reject(error: unknown): void;
}

type Envelope = { value: unknown; failure?: { message: string; faults?: Fault[] } };

/** A phone ends a page, with no warning, long before its modules reach their own limit. */
function memoryAtHand(): number {
  const { deviceMemory = 8 } = navigator as { deviceMemory?: number };
  const isHandheld = matchMedia("(hover: none) and (pointer: coarse)").matches;
  return Math.min(deviceMemory / 2, isHandheld ? 1 : Infinity) * 2 ** 30;
}

function obituary(outOfMemory: boolean): Error {
  return new Error(
    outOfMemory
      ? "The solver ran out of memory. Try a lower degree, a sparser mode, or the corral command."
      : "The solver stopped unexpectedly. Your text is safe, and the next solve starts afresh.",
  );
}

/** One worker, doing one task at a time. It is started when first needed, and again after it has died. */
export class Lane {
  task: Task | null = null;
  private worker: Promise<Worker> | null = null;
  /** The worker, once it has been heard from. */
  private started: Worker | null = null;
  private readonly assets: Assets;
  private readonly onFree: () => void;

  constructor(assets: Assets, onFree: () => void) {
    this.assets = assets;
    this.onFree = onFree;
  }

  /** Starts the worker ahead of its first task. */
  warm(): Promise<Worker> {
    if (this.worker) return this.worker;
    const worker: Promise<Worker> = this.spawn((message, sender) => {
      if (this.worker !== worker) return;
      this.started = sender;
      this.receive(message);
    });
    this.worker = worker;
    worker.catch((error: unknown) => this.worker === worker && this.end(error));
    return worker;
  }

  begin(task: Task): void {
    this.task = task;
    const { name, params, buffers } = task;
    this.send({ type: "request", version: VERSION, name, params: JSON.stringify(params), buffers });
  }

  askToStop(): void {
    this.send({ type: "stop" });
  }

  /** Ends the worker, and fails its task. */
  end(reason: unknown = new Cancelled("Stopped")): void {
    this.discardWorker();
    this.release()?.reject(reason);
  }

  private async spawn(receive: (message: FromWorker, sender: Worker) => void): Promise<Worker> {
    const [url, module] = await Promise.all([
      this.assets.scriptUrl("worker.js"),
      this.assets.module("solver.wasm"),
    ]);
    const worker = new Worker(url, { name: "corral" });
    worker.onmessage = (event: MessageEvent<FromWorker>) => receive(event.data, worker);
    worker.onerror = (event) => {
      event.preventDefault();
      receive({ type: "died", outOfMemory: false }, worker);
    };
    worker.postMessage({ type: "start", module, memory: memoryAtHand() } satisfies ToWorker);
    return worker;
  }

  /** A worker that is running gets the message at once, and so works while the page redraws. */
  private send(message: ToWorker): void {
    if (this.started) this.started.postMessage(message);
    else this.withWorker(this.warm(), (worker) => worker.postMessage(message));
  }

  private discardWorker(): void {
    this.withWorker(this.worker, (worker) => worker.terminate());
    this.worker = null;
    this.started = null;
  }

  /** A worker that failed to start has been reported by warm. */
  private withWorker(worker: Promise<Worker> | null, action: (worker: Worker) => void): void {
    worker?.then(action, () => {});
  }

  private release(): Task | null {
    const task = this.task;
    this.task = null;
    this.onFree();
    return task;
  }

  private receive(message: FromWorker): void {
    if (message.type === "died") this.end(obituary(message.outOfMemory));
    else if (message.type === "progress") this.task?.onProgress?.(JSON.parse(message.json), message.buffers);
    else {
      if (message.memoryBytes > RETIRE_BYTES) this.discardWorker();
      const { value, failure } = JSON.parse(message.json) as Envelope;
      const task = this.release();
      if (failure) task?.reject(new Refusal(failure.message, failure.faults));
      else task?.resolve({ value, buffers: message.buffers });
    }
  }
}
