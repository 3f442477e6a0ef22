import { type FromWorker, type ToWorker, VERSION } from "../src/engine/messages";
import { readRequest, solveRequest } from "../src/engine/requests";
import { assetPath, openBlank, type Tab } from "./tab";

interface Request {
  text: string;
  repeats: number;
  repeatSeconds: number;
}

/** A measure.BrowserSolve. */
interface Solve {
  seconds: number;
  firstAnswer: number;
  bytes: number;
  result: unknown;
}

/** Times the site's worker from the request to the reply. It speaks to it directly, as only replies give its memory. */
export async function timeSolve(tab: Tab, request: Request): Promise<Solve> {
  await openBlank(tab);
  const given = {
    ...request,
    script: assetPath("worker.js"),
    solver: assetPath("solver.wasm"),
    names: { read: readRequest.name, solve: solveRequest.name },
    version: VERSION,
  };
  return tab.page.evaluate(async ({ text, repeats, repeatSeconds, script, solver, names, version }) => {
    const worker = new Worker(script);
    const post = (message: ToWorker): void => worker.postMessage(message);
    const ask = (name: string, params: object): Promise<Solve> =>
      new Promise((resolve, reject) => {
        const began = performance.now();
        let firstAnswer: number | undefined;
        worker.onerror = () => reject(new Error("The worker failed."));
        worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
          if (data.type === "died") reject(new Error(`The worker died. Out of memory: ${data.outOfMemory}`));
          const seconds = (performance.now() - began) / 1000;
          if (data.type === "progress" && JSON.parse(data.json).improved) firstAnswer ??= seconds;
          if (data.type !== "reply") return;
          const { value, failure } = JSON.parse(data.json);
          if (failure) reject(new Error(failure.message));
          else
            resolve({ seconds, firstAnswer: firstAnswer ?? seconds, bytes: data.memoryBytes, result: value });
        };
        post({ type: "request", version, name, params: JSON.stringify(params), buffers: [] });
      });

    post({ type: "start", module: await WebAssembly.compileStreaming(fetch(solver)), memory: 2 ** 32 });
    await ask(names.read, { text: "" }); // the page, too, starts its worker ahead of need
    const first = await ask(names.solve, { text });
    let best = first;
    const mayBeCompiling = first.seconds < 30;
    for (let runs = 0, spent = 0; mayBeCompiling && runs < repeats && spent < repeatSeconds; runs++) {
      const next = await ask(names.solve, { text });
      if (next.seconds < best.seconds) best = next;
      spent += next.seconds;
    }
    return { ...best, bytes: first.bytes };
  }, given);
}
