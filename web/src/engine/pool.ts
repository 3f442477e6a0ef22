import type { Assets } from "./assets";
import { Lane, type Task } from "./lane";
import { type Bytes, Cancelled, type Reply, type Request } from "./messages";

/** How long an abandoned job has to end by itself, which saves its worker. */
const GRACE_MS = 2000;

/** Long work in progress. */
export interface Job<Value> {
  /** Fails with Refusal, with Cancelled, or with an Error if the worker died. */
  readonly done: Promise<Reply<Value>>;
  /** Asks for the best result so far, however long the present iteration takes. */
  stop(): void;
  /** Stops a job whose result nobody waits for, and cancels it if it lingers. */
  abandon(): void;
  /** Ends the job at once, with its worker if it has begun. */
  cancel(): void;
}

export interface JobOptions<Progress> {
  buffers?: Bytes[];
  onProgress?(progress: Progress, buffers: Bytes[]): void;
}

/** Workers that share one queue, first come first served. */
class Crew {
  readonly lanes: Lane[];
  private queue: Task[] = [];

  constructor(assets: Assets, size: number) {
    this.lanes = Array.from({ length: size }, () => new Lane(assets, () => this.dispatch()));
  }

  submit<Value>(work: Omit<Task, "resolve" | "reject">): Job<Value> {
    let task: Task;
    const done = new Promise<Reply<unknown>>((resolve, reject) => {
      task = { ...work, resolve, reject };
      this.queue.push(task);
    }) as Promise<Reply<Value>>;
    this.dispatch();

    const laneOf = (): Lane | undefined => this.lanes.find((lane) => lane.task === task);
    const cancel = (): void => {
      this.queue = this.queue.filter((other) => other !== task);
      laneOf()?.end();
      task.reject(new Cancelled("Stopped"));
    };
    const stop = (): void => {
      const lane = laneOf();
      if (lane) lane.askToStop();
      else cancel();
    };
    const abandon = (): void => {
      stop();
      setTimeout(cancel, GRACE_MS);
    };
    return { done, stop, abandon, cancel };
  }

  close(): void {
    for (const task of this.queue.splice(0)) task.reject(new Cancelled("Stopped"));
    for (const lane of this.lanes) lane.end();
  }

  private dispatch(): void {
    for (const lane of this.lanes) {
      const task = lane.task ? undefined : this.queue.shift();
      if (task) lane.begin(task);
    }
  }
}

/** The workers of a page. One is kept for quick requests, so that reading and drawing go on during solves. */
export class Pool {
  /** How many long jobs run at once. */
  readonly size: number;
  private readonly light: Crew;
  private readonly heavy: Crew;

  constructor(assets: Assets, size = Math.min(4, Math.max(2, (navigator.hardwareConcurrency || 2) - 1))) {
    this.size = size;
    this.light = new Crew(assets, 1);
    this.heavy = new Crew(assets, size);
  }

  /** Loads the solver and starts the first workers, ahead of need. */
  warm(): void {
    this.light.lanes[0]?.warm();
    this.heavy.lanes[0]?.warm();
  }

  /** Ends every worker, and cancels all that is pending. */
  close(): void {
    this.light.close();
    this.heavy.close();
  }

  /** Sends a quick request. These are answered in order. The buffers are copied. */
  ask<Params, Value>(
    request: Request<Params, Value>,
    params: Params,
    buffers: Bytes[] = [],
  ): Promise<Reply<Value>> {
    return this.light.submit<Value>({ name: request.name, params, buffers }).done;
  }

  /** Queues a long job, such as a solve or a check. */
  run<Params, Value, Progress>(
    request: Request<Params, Value, Progress>,
    params: Params,
    { buffers = [], onProgress }: JobOptions<Progress> = {},
  ): Job<Value> {
    return this.heavy.submit<Value>({ name: request.name, params, buffers, onProgress });
  }
}
